import { short } from "../../base/units";
import { paramLabel } from "../../results/fields";
import { LOWEST_RATE } from "../../results/numbers";
import type { HeatChart } from "../chart";
import type { View } from "../view";
import { countOf, inOrder, methodNotes, noResults, ofRows, onOneAxis, gapsOn, valuesOf, type State } from "./entries";

export const heatmapView: View<State> = {
  ...ofRows,
  expects: "rows of results from a sweep with two axes",
  collect: (state, input, options) =>
    Object.keys(input.envelope.sweep?.values ?? {}).length === 2 ? ofRows.collect(state, input, options) : undefined,

  /** Several branches are stacked one above the other. */
  draw(all, _options, _latest, gaps) {
    const { params, noiseMode } = all[0].state;
    const { quantity, traces } = onOneAxis(
      all.filter(({ state }) => params.every((one) => state.params.includes(one))),
    );
    const entries = traces.flatMap(({ state }) => inOrder(state));
    if (!quantity) return noResults(entries);
    const [columns, lines] = params.map((param) => valuesOf([...entries, ...gapsOn(gaps, params)], param));
    const cells = traces.flatMap(({ state }, nth) =>
      inOrder(state).flatMap(({ values, value, high, bound }): HeatChart["cells"] => {
        const found = bound ? high : value;
        const shown = quantity.axis.log && found !== undefined ? Math.max(LOWEST_RATE, found) : found;
        const line = nth * lines.swept.length + lines.swept.indexOf(values[params[1]]);
        return shown === undefined ? [] : [[columns.swept.indexOf(values[params[0]]), line, shown, bound ? 1 : 0]];
      }),
    );
    const notes = [
      quantity.target === undefined ? "" : `the red line is at ${short(100 * quantity.target)}%`,
      ...methodNotes(entries, "by the fast method"),
      cells.some((cell) => cell[3]) ? "< means that no error was seen" : "",
      cells.length < entries.length ? `${entries.length - cells.length} with no value` : "",
    ];
    if (cells.length === 0) return noResults(entries, quantity);
    const categories = traces.flatMap(({ name }) =>
      lines.categories.map((text) => [name, text].filter(Boolean).join(", ")),
    );
    return {
      kind: "heat",
      title: quantity.axis.log || quantity.searched ? quantity.title : quantity.axis.label,
      subtitle: notes.filter(Boolean).join("; ") || undefined,
      x: { label: paramLabel(params[0], noiseMode), categories: columns.categories },
      y: { label: paramLabel(params[1], noiseMode), categories },
      value: quantity.axis,
      target: quantity.target,
      cells,
      rowsDrawn: countOf(entries),
    };
  },
};
