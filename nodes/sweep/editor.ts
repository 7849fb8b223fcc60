import { refusalOf } from "../../src/base/errors";
import { isRecord } from "../../src/base/objects";
import { counted } from "../../src/base/units";
import { parseAxes, pointCount } from "../../src/experiment/sweep/grid";
import type { Catalog } from "../../src/params/catalog";
import type { Field } from "../../src/params/fields";
import { typeOfName } from "../../src/params/names";
import { isEnvironmentReference } from "../../src/params/parse";
import { unitSymbol } from "../../src/params/units";
import type { Value } from "../../src/params/values";
import { propose } from "../editor/bench/tab";
import type { Dialog, Extension } from "../editor/extension";
import { fieldNamed, offerFields, optionsOf } from "../editor/inputs";
import { nodesConnected } from "../editor/places";
import { readable, readOr } from "../editor/problems";
import { element, smallButton } from "../editor/red";
import { TickBoxes } from "../editor/tick-boxes";
import { settingsBy } from "../editor/upstream";

type SavedAxis = Record<string, unknown>;

/** The part of the editor's list widget that is used here. */
interface EditableList {
  editableList(options: object): void;
  editableList(method: "addItems", items: readonly SavedAxis[]): void;
  editableList(method: "insertItemAt", item: SavedAxis, index: number): void;
  editableList(method: "items"): JQuery;
}

/** The axes, except those whose values are a ${VARIABLE}, which only the runtime can read. */
const knownAxes = (axes: unknown): unknown =>
  Array.isArray(axes) ? axes.filter((axis) => !(isRecord(axis) && isEnvironmentReference(axis.values))) : axes;

/** An axis's values, or none while they cannot be read. */
const valuesOf = (catalog: Catalog, axis: SavedAxis): readonly Value[] =>
  readOr([], () => parseAxes(catalog, [axis])[0].values);

/** A summary of the parsed values. Choices are only counted, because the tick boxes show them. */
function explain(field: Field | undefined, values: readonly Value[]): string {
  if (values.length === 0) return "";
  if (field?.kind !== "number") return counted(values.length, "value");
  const shown = values.length > 7 ? [...values.slice(0, 5), "…", values.at(-1)] : values;
  return `${counted(values.length, "value")}: ${shown.join(", ")} ${unitSymbol(field.unit)}`;
}

/** The settings of the nearest node of each stage around the sweep, with the first value of each of its axes. */
function chainAround({ node, catalog, data }: Dialog): Record<string, Record<string, unknown>> {
  const nodes = [...nodesConnected(node, "downstream"), ...nodesConnected(node, "upstream")];
  const swept = settingsBy(catalog, { type: node.type, axes: data.axes });
  const chain: Record<string, Record<string, unknown>> = {};
  for (const [stage, { fields }] of Object.entries(catalog)) {
    const found = nodes.find(({ type }) => type === typeOfName(stage));
    const firsts = swept.filter((axis) => axis.stage === stage).map(({ name, values }) => [name, values[0]] as const);
    if (found) chain[stage] = readable(fields, { ...found, ...Object.fromEntries(firsts) });
  }
  return chain;
}

/**
 * Offers the range over which the link goes from many errors to few. It asks again when another axis changes the
 * radio or model. The answer arrives late, so it fills an empty input only if the user has not touched that input.
 */
function offerRange(dialog: Dialog, axis: SavedAxis, input: JQuery, offer: JQuery): void {
  let [asked, field, touched] = ["", "", false];
  input.on("focus input", () => void (touched = true));
  async function ask(): Promise<void> {
    const { catalog, data, node } = dialog;
    const param = String(axis.param);
    const choices = settingsBy(catalog, { type: node.type, axes: data.axes })
      .map(({ values }) => values[0])
      .filter((value) => typeof value !== "number");
    const question = JSON.stringify([param, choices]);
    if (asked === (asked = question)) return;
    // Hide an outdated offer but keep its space, so that the boxes below do not move while the user clicks them.
    offer.css("visibility", "hidden");
    if (field !== (field = param)) {
      offer.empty();
      touched = input.is(":focus");
    }
    if (fieldNamed(catalog, param)?.kind !== "number") return;
    const values = await propose(chainAround(dialog), param);
    if (!values || asked !== question) return;
    const use = (): void => void input.val(values).trigger("change");
    if (!touched && input.val() === "") use();
    const basis = `By the link budget${choices.length ? " at the first value of each other axis" : ""}`;
    offer
      .empty()
      .css("visibility", "")
      .append(`${basis}, errors come and go over ${values}. `, smallButton("Use this", use));
  }
  dialog.onChange(() => void ask());
}

/** `add` puts another axis in the list. */
function addAxis(dialog: Dialog, container: JQuery, axis: SavedAxis, add: (axis: SavedAxis) => void): void {
  const { catalog } = dialog;
  const [select, input] = [element("select", "wban-axis-param"), element("input", "wban-axis-values")];
  const [list, note, offer] = ["wban-axis-list", "wban-note", "wban-note wban-offer"].map((name) =>
    element("div", name),
  );
  element("div", "wban-axis").append(select, input, list, note, offer).appendTo(container);
  offerFields(select, catalog, typeof axis.param === "string" ? axis.param : "");
  input.attr("type", "text").val(([axis.values ?? ""].flat() as string[]).join("; "));

  let boxes: TickBoxes | undefined;
  function showValues(): void {
    const values = valuesOf(catalog, axis);
    note.text(explain(fieldNamed(catalog, axis.param), values));
    boxes?.tick(values.map(String));
  }
  function showField(): void {
    const options = optionsOf(fieldNamed(catalog, axis.param));
    boxes = options && new TickBoxes(options, (ticked) => void input.val(ticked.join(", ")).trigger("change"));
    list.empty().append(boxes?.element ?? []);
    input.attr("placeholder", options ? "Tick below, or type" : "0:2:10, or 1, 2, 5");
    showValues();
  }
  showField();
  offerRange(dialog, axis, input, offer);
  select.on("change", () => {
    axis.param = select.val();
    // The values that were typed for the old field do not suit the new one.
    input.val((axis.values = optionsOf(fieldNamed(catalog, axis.param)) ? "all" : ""));
    showField();
    // Thermal noise has no Eb/N0 to set, so the sweep switches the noise node too.
    if (axis.param === "noise.levelDb" && chainAround(dialog).noise?.mode === "thermal")
      add({ param: "noise.mode", values: "ebn0" });
  });
  input.on("input change", () => {
    axis.values = input.val();
    showValues();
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

const problem: NonNullable<Extension["problem"]> = (name, values, catalog) =>
  name === "axes" ? refusalOf(() => parseAxes(catalog, knownAxes(values.axes))) : undefined;

export const extension: Extension = { prepare, problem };
