import type { Catalog } from "./catalog";
import type { Field, Fields } from "./fields";

// The runtime's messages name fields and choices as programs do. For people they read as the dialogs do.

const labelOf = (field: Field, option: string): string =>
  "options" in field && Object.hasOwn(field.options, option) ? field.options[option] : option;

function withLabels(text: string, fields: Fields): string {
  const known = (name: string): Field | undefined => (Object.hasOwn(fields, name) ? fields[name] : undefined);
  const opening = known(/^(\w+):/.exec(text)?.[1] ?? "");
  return text
    .replace(/when (\w+) is ([\w.-]*\w(?: or [\w.-]*\w)*)/g, (whole, name: string, options: string) => {
      const field = known(name);
      return field
        ? `when “${field.label}” is ${options
            .split(" or ")
            .map((option) => labelOf(field, option))
            .join(" or ")}`
        : whole;
    })
    .replace(/(?<=Choose from |one or more of |The nearest is )[\w.-]*\w(?:, [\w.-]*\w)*/g, (list) =>
      opening
        ? list
            .split(", ")
            .map((option) => labelOf(opening, option))
            .join(", ")
        : list,
    )
    .replace(/^\w+(?=:)/, (name) => opening?.label ?? name)
    .replace(/(?<![\w."])[a-z]+[A-Z]\w*/g, (name) => (known(name) ? `“${fields[name].label}”` : name));
}

/** `fields` are those of the node that the message is about, where that is known. */
export function inPlainWords(text: string, catalog: Catalog, fields: Fields = {}): string {
  const named: Fields[] = [];
  const spelled = text.replace(/\b([a-zA-Z]+)\.(\w+)\b/g, (whole, stage: string, name: string) => {
    if (!Object.hasOwn(catalog, stage) || !Object.hasOwn(catalog[stage].fields, name)) return whole;
    named.push(catalog[stage].fields);
    return `“${catalog[stage].fields[name].label}” (${catalog[stage].title})`;
  });
  const all = [...Object.values(catalog).map((stage) => stage.fields), ...named, fields];
  return withLabels(spelled, Object.assign({}, ...all) as Fields);
}

/** The same for "node: reason". */
export const failureInWords = (text: string, catalog: Catalog): string =>
  text.replace(/(?<=: ).*/s, (reason) => inPlainWords(reason, catalog));
