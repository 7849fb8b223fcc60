import { messageOf } from "../../src/base/errors";
import type { Note } from "../../src/base/notes";
import type { Chart } from "../../src/charts/chart";
import { SOURCES, type Parameters } from "../../src/propagation/models/provenance";
import { paramsName } from "../../src/params/names";
import type { Dialog } from "./extension";
import { pictureUrl } from "./pictures";
import { element } from "./red";
import { inPlainWords } from "../../src/params/words";

export interface ModelCard {
  readonly equation: string;
  readonly parameters: Parameters;
  readonly notes: readonly Note[];
  readonly preview?: Chart;
}

const PREVIEW = { width: 440, height: 230 };

function contentOf({ equation, parameters, notes, preview }: ModelCard): JQuery[] {
  const table = element("div", "wban-parameters");
  for (const [name, { value, mark, source }] of Object.entries(parameters)) {
    const shown = Math.abs(value) >= 1e6 ? value.toExponential() : String(value).replace("-", "−");
    element("div")
      .attr("title", SOURCES[source])
      .append(element("span", "", `${name} = ${shown}`), element("span", `wban-mark wban-mark-${mark}`, mark))
      .appendTo(table);
  }
  const sources = new Set(
    Object.values(parameters).flatMap(({ source }) =>
      source === "user" || source === "none" ? [] : [SOURCES[source]],
    ),
  );
  return [
    element("div", "wban-equation", equation),
    table,
    ...(preview
      ? [element("img", "wban-preview").attr({ src: pictureUrl(preview, PREVIEW), alt: preview.title })]
      : []),
    ...[...sources].map((source) => element("div", "wban-source", `Source: ${source}`)),
    ...notes.map(({ kind, text }) => element("div", `wban-note wban-${kind}`, text)),
  ];
}

/**
 * Shows the chosen model under a dialog's form, or the reason why it is refused. If another node may replace the
 * model, the card is folded away under a title that says so.
 */
export function showModelCard(dialog: Dialog, describe: () => ModelCard): void {
  const card = element("div");
  const title = element("summary", "", "The model as typed here, which another node may replace");
  dialog.extra.append(dialog.overrides.has("model") ? element("details").append(title, card) : card);
  dialog.onChange(() => {
    card.empty();
    try {
      card.append(contentOf(describe()));
    } catch (error) {
      const { catalog, node } = dialog;
      const reason = inPlainWords(messageOf(error), catalog, catalog[paramsName(node.type)].fields);
      card.append(element("div", "wban-problem", reason));
    }
  });
}
