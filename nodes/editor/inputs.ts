import { type Catalog, type Target, targetsOf } from "../../src/params/catalog";
import type { Options } from "../../src/params/choices";
import type { ChoicesField, Field } from "../../src/params/fields";
import { unitSymbol } from "../../src/params/units";
import type { Chain } from "../../src/link/settings/unread";
import type { Dialog } from "./extension";
import { element } from "./red";
import { typeOfName } from "../../src/params/names";
import { flowOnCanvas } from "./places";
import { TickBoxes } from "./tick-boxes";

const VARIABLE = "${…}";

/** Fills a list with the stages' fields. An unknown saved name stays in the list, so that saving does not change it. */
export function offerFields(select: JQuery, catalog: Catalog, value: string, numbersOnly = false): void {
  // Offer the fields of a network node only if such a node is on the canvas, or if the field is already chosen.
  const placed = new Set(flowOnCanvas().map(({ type }) => type));
  const isOffered = ({ stage, param }: Target): boolean =>
    !catalog[stage].network || param === value || placed.has(typeOfName(stage));
  const targets = targetsOf(catalog).filter(
    (target) => isOffered(target) && (!numbersOnly || target.field.kind === "number"),
  );
  if (!targets.some(({ param }) => param === value))
    element("option", "", value || "Choose a field…")
      .val(value)
      .appendTo(select);
  for (const [stage, { title }] of Object.entries(catalog)) {
    const group = element("optgroup").attr("label", title);
    for (const { param, field } of targets.filter((target) => target.stage === stage)) {
      element("option", "", `${title}: ${field.label}`).val(param).appendTo(group);
    }
    if (group.children().length) group.appendTo(select);
  }
  select.val(value);
}

function asText(input: JQuery, value: string): JQuery {
  const text = element("input")
    .attr({ type: "text", id: input.attr("id") ?? "" })
    .val(value);
  input.replaceWith(text);
  return text;
}

/** The sites from which a chain's links start. Empty if the topology has no body. */
function sensorsIn({ topology }: Chain): readonly string[] {
  if (topology?.mode === "network") return topology.sensors.filter((site) => site !== topology.rx);
  return topology?.mode === "sites" ? [topology.tx] : [];
}

function addCheckboxes(input: JQuery, field: ChoicesField, chosen: readonly string[], chains: readonly Chain[]): void {
  const boxes = new TickBoxes(field.options, (ticked) => void input.val(ticked.join(",")).trigger("change"));
  boxes.tick(chosen);
  const sensors = field.amongSensors ? chains.flatMap(sensorsIn) : [];
  if (sensors.length) boxes.prefer(sensors, "Sites with no sensor…");
  boxes.element.insertAfter(input);
}

/** Fills a field's input with its value. A checkbox cannot hold a value such as "${BAND}", so it becomes a text box. */
export function fillInput(
  input: JQuery,
  field: Field,
  saved: unknown,
  catalog: Catalog,
  chains: readonly Chain[],
): void {
  const value = saved ?? field.default;
  const text = String(value);
  if (field.kind === "text" && field.offers) {
    offerFields(input, catalog, text, field.offers === "numbers");
  } else if (field.kind === "flag") {
    if (typeof value === "boolean") input.prop("checked", value);
    else asText(input, text);
  } else if (field.kind === "choice") {
    if (!Object.hasOwn(field.options, text)) element("option", "", text).val(text).appendTo(input);
    element("option", "", "An environment variable…").val(VARIABLE).appendTo(input);
    input
      .val(text)
      .on(
        "change",
        () => void (input.val() === VARIABLE && asText(input, "${NAME}").trigger("focus").trigger("input")),
      );
  } else if (field.kind === "choices") {
    const chosen = text.split(",").filter(Boolean);
    if (chosen.every((option) => Object.hasOwn(field.options, option)))
      addCheckboxes(input.val(text), field, chosen, chains);
    else asText(input, text);
  } else {
    input.val(text);
  }
}

/** The options of a field that has a list of them, or is a switch. */
export function optionsOf(field: Field | undefined): Options | undefined {
  return field?.kind === "choice" ? field.options : field?.kind === "flag" ? { false: "Off", true: "On" } : undefined;
}

export const fieldNamed = (catalog: Catalog, param: unknown): Field | undefined =>
  targetsOf(catalog).find((target) => target.param === param)?.field;

/** Shows the unit of the field that is chosen in `chooser` beside the inputs `names`. */
export function showUnitOfTarget(dialog: Dialog, chooser: string, names: readonly string[]): void {
  dialog.onChange(() => {
    const field = fieldNamed(dialog.catalog, dialog.input(chooser).val());
    for (const name of names)
      dialog
        .row(name)
        .find(".wban-unit")
        .text(field?.kind === "number" ? unitSymbol(field.unit) : "");
  });
}
