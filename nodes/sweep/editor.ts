import { messageOf } from "../../src/base/errors";
import { isRecord } from "../../src/base/objects";
import { counted } from "../../src/base/units";
import { parseAxes, pointCount } from "../../src/experiment/grid";
import { targetsOf, type Catalog } from "../../src/params/catalog";
import { typeOfName } from "../../src/params/names";
import { isEnvironmentReference } from "../../src/params/parse";
import { unitSymbol } from "../../src/params/units";
import { propose } from "../bench/tab";
import type { Dialog, Extension } from "../editor/extension";
import { offerFields } from "../editor/inputs";
import { nodesConnected } from "../editor/places";
import { readable } from "../editor/problems";
import { button, element } from "../editor/red";

type SavedAxis = Record<string, unknown>;

/** The part of the editor's list widget that is used here. */
interface EditableList {
  editableList(options: object): void;
  editableList(method: "addItems", items: readonly SavedAxis[]): void;
  editableList(method: "insertItemAt", item: SavedAxis, index: number): void;
  editableList(method: "items"): JQuery;
}

/** The axes but for those whose values are a ${VARIABLE}, which only the runtime can read. */
const knownAxes = (axes: unknown): unknown =>
  Array.isArray(axes) ? axes.filter((axis) => !(isRecord(axis) && isEnvironmentReference(axis.values))) : axes;

/** What the typed values come to, or for a list of choices, which there are. */
function explain(catalog: Catalog, axis: SavedAxis): string {
  try {
    const [{ values, field }] = parseAxes(catalog, [axis]);
    const shown = values.length > 7 ? [...values.slice(0, 5), "…", values.at(-1)] : values;
    return `${counted(values.length, "value")}: ${shown.join(", ")} ${field.kind === "number" ? unitSymbol(field.unit) : ""}`;
  } catch {
    return "";
  }
}

/** The settings of the nearest node of each stage around the sweep, under those that its other axes fix. */
function chainAround({ node, catalog, data }: Dialog): Record<string, Record<string, unknown>> {
  const nodes = [...nodesConnected(node, "downstream"), ...nodesConnected(node, "upstream")];
  const chain: Record<string, Record<string, unknown>> = {};
  for (const [stage, { fields }] of Object.entries(catalog)) {
    const found = nodes.find(({ type }) => type === typeOfName(stage));
    if (found) chain[stage] = readable(fields, found);
  }
  for (const axis of Array.isArray(data.axes) ? data.axes : []) {
    try {
      const [{ stage, name, values }] = parseAxes(catalog, [axis]);
      if (stage in chain) chain[stage][name] = values[0];
    } catch {
      // An axis that is still being typed fixes nothing.
    }
  }
  return chain;
}

/**
 * Offers the values over which the link goes from many errors to few. They arrive late, so they fill an empty input only
 * if the user has not been there in the meantime.
 */
async function offerRange(dialog: Dialog, axis: SavedAxis, input: JQuery, offer: JQuery): Promise<void> {
  const param = String(axis.param);
  offer.empty();
  let touched = input.is(":focus");
  input.one("focus input", () => void (touched = true));
  const values = await propose(chainAround(dialog), param);
  if (!values || axis.param !== param) return;
  const use = (): void => void input.val(values).trigger("change");
  if (!touched && input.val() === "") use();
  offer
    .empty()
    .append(`By the link budget, errors come and go over ${values}. `, button("Use this", use, "red-ui-button-small"));
}

/** `add` puts another axis in the list. */
function addAxis(dialog: Dialog, container: JQuery, axis: SavedAxis, add: (axis: SavedAxis) => void): void {
  const { catalog } = dialog;
  const [select, input, note] = [
    element("select", "wban-axis-param"),
    element("input", "wban-axis-values"),
    element("div", "wban-note"),
  ];
  const offer = element("div", "wban-note wban-offer");
  element("div", "wban-axis").append(select, input, note, offer).appendTo(container);
  offerFields(select, catalog, typeof axis.param === "string" ? axis.param : "");
  input
    .attr({ type: "text", placeholder: "0:2:10, or 1, 2, 5" })
    .val(([axis.values ?? ""].flat() as string[]).join("; "));
  note.text(explain(catalog, axis));
  if (axis.param) void offerRange(dialog, axis, input, offer);
  select.on("change", () => {
    axis.param = select.val();
    const listed = targetsOf(catalog).some(({ param, field }) => param === axis.param && field.kind !== "number");
    // The values of another field mean nothing here.
    input.val((axis.values = listed ? "all" : ""));
    note.text("");
    // Thermal noise has no Eb/N0 to set, so the sweep switches the noise node too.
    if (axis.param === "noise.levelDb" && chainAround(dialog).noise?.mode === "thermal")
      add({ param: "noise.mode", values: "ebn0" });
    if (listed) note.text(explain(catalog, axis));
    else void offerRange(dialog, axis, input, offer);
  });
  input.on("input change", () => {
    axis.values = input.val();
    note.text(explain(catalog, axis));
  });
}

function prepare(dialog: Dialog): void {
  const saved = Array.isArray(dialog.data.axes) ? dialog.data.axes.filter(isRecord) : [];
  const list = element("ol").appendTo(
    dialog.row("axes").addClass("wban-row-wide").find(".wban-input"),
  ) as unknown as EditableList;
  const collect = (): void => {
    dialog.data.axes = list
      .editableList("items")
      .toArray()
      .map((item) => $(item).data("data") as SavedAxis);
    dialog.refresh();
  };
  list.editableList({
    addButton: "add an axis",
    removable: true,
    sortable: true,
    height: "auto",
    addItem(container: JQuery, _index: number, axis: SavedAxis) {
      addAxis(dialog, container, axis, (other) => list.editableList("insertItemAt", other, 0));
      if (!saved.includes(axis)) collect();
    },
    removeItem: collect,
    sortItems: collect,
  });
  list.editableList("addItems", saved);

  const total = element("div", "wban-distance").appendTo(dialog.extra);
  dialog.onChange(() => {
    const valid = problem("axes", dialog.values(), dialog.catalog) === undefined;
    const points = valid ? pointCount(parseAxes(dialog.catalog, knownAxes(dialog.data.axes))) : 0;
    total.text(
      valid
        ? `${counted(points, "point")}, ${counted(points * dialog.params<{ trials: number }>().trials, "message")}`
        : "",
    );
  });
}

const problem: NonNullable<Extension["problem"]> = (name, values, catalog) => {
  try {
    if (name === "axes") parseAxes(catalog, knownAxes(values.axes));
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
};

export const extension: Extension = { prepare, problem };
