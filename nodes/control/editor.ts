import { refusalOf } from "../../src/base/errors";
import type { Field } from "../../src/params/fields";
import { isEnvironmentReference, parseField, parseParams } from "../../src/params/parse";
import type { Extension } from "../editor/extension";
import { fieldNamed, optionsOf, showUnitOfTarget } from "../editor/inputs";
import { readOr } from "../editor/problems";
import { element } from "../editor/red";
import { CONTROL_FIELDS, controlOf } from "./fields";

const RANGE = ["min", "max", "step"];
const AS_IN_NODE = "As in the node that it sets";

/** The option that a saved text names. Any other text, such as a ${VARIABLE}, is returned unchanged. */
const optionTyped = (field: Field, typed: string): string =>
  readOr(typed, () => String(parseField("value", field, typed)));

export const extension: Extension = {
  label: ({ param }, catalog) =>
    fieldNamed(catalog, param)?.label.replace(/^[A-Z](?=[a-z]{2})/, (initial) => initial.toLowerCase()),

  problem(name, values, catalog) {
    if (Object.keys(CONTROL_FIELDS).some((field) => isEnvironmentReference(values[field]))) return undefined;
    const refusal = refusalOf(() => controlOf(catalog, parseParams(CONTROL_FIELDS, values)));
    return refusal?.startsWith(`${name}:`) ? refusal : undefined;
  },

  prepare(dialog) {
    showUnitOfTarget(dialog, "param", ["value", ...RANGE]);
    const input = dialog.input("value").attr("placeholder", AS_IN_NODE);
    const list = element("select", "wban-start").attr("aria-label", "Starts at").insertAfter(input);
    list.on("input change", () => void input.val(String(list.val())));
    // When the user chooses another field, clear the values that were typed for the old one.
    let param = dialog.input("param").val();
    dialog.input("param").on("input change", () => {
      if (param !== (param = dialog.input("param").val()))
        for (const name of ["value", ...RANGE]) dialog.input(name).val("");
    });
    let listed: Field | undefined;
    dialog.onChange(() => {
      const field = fieldNamed(dialog.catalog, param);
      const options = optionsOf(field);
      for (const name of RANGE) dialog.row(name).toggle(field?.kind === "number");
      input.toggle(!options);
      list.toggle(Boolean(options));
      if (listed === (listed = field) || !field || !options) return;
      const start = optionTyped(field, String(input.val()));
      const entries = new Map([[start, start], ["", AS_IN_NODE], ...Object.entries(options)]);
      const order = new Set(["", ...Object.keys(options), start]);
      list
        .empty()
        .append([...order].map((option) => element("option", "", entries.get(option)).val(option)))
        .val(start);
    });
  },
};
