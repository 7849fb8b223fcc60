// Errors and notes name fields and choices by their names in code. This file replaces those with the dialogs' labels.
//
// A text may name a field as `distanceMm` or `topology.mode`, at its start (`band: …`), or in `set band to …` and `when
// mode is …`. It may name a choice after its field (`model "measured"`), or after "Choose" for the first field.
import type { Catalog } from "./catalog";
import type { Field, Fields } from "./fields";

const OPTION = String.raw`"?[\w.-]*\w"?`;
const OPTIONS = `${OPTION}(?:(?:, | or )${OPTION})*`;
const SETTING = new RegExp(String.raw`\b(when|[Ss]et|and) ([\w.]+) (is|to) (${OPTIONS})`, "g");
const CHOICES = new RegExp(`(?<=Choose from |Choose (?!from )|one or more of |The nearest is )${OPTIONS}`, "g");
/** An unquoted choice must contain a digit. Nothing else distinguishes it from the next word of the sentence. */
const AFTER_FIELD = /\b(\w+)(:? )("[\w.-]+"|[a-z-]+\d[\w.-]*\b)/g;
/** A text that starts like this is about message properties, which have no labels. */
const ABOUT_CODE = /^(msg|payload|recipe)[.[]/;

const quoted = (label: string): string => `“${label}”`;

const fieldIn = (fields: Fields | undefined, name: string): Field[] =>
  fields && Object.hasOwn(fields, name) ? [fields[name]] : [];

const labelIn = (field: Field | undefined, option: string): string | undefined =>
  field && "options" in field && Object.hasOwn(field.options, option) ? field.options[option] : undefined;

const bare = (option: string): string => option.replaceAll('"', "");

const withLabels = (list: string, field: Field | undefined, write = quoted): string =>
  list.replace(new RegExp(OPTION, "g"), (option) => {
    const label = labelIn(field, bare(option));
    return label === undefined ? option : write(label);
  });

/** Replaces names with labels. `fields` are the fields of the node that the text is about, if that node is known. */
export function inPlainWords(text: string, catalog: Catalog, fields: Fields = {}): string {
  if (ABOUT_CODE.test(text)) return text;
  const stages = new Map(Object.entries(catalog));
  const named = [...text.matchAll(/\b([a-zA-Z]+)\.\w/g)].map(([, stage]) => stages.get(stage)?.fields);
  const likeliestFirst = [fields, ...named, ...[...stages.values()].map((stage) => stage.fields)];
  /** Several nodes have a field such as `model`, so the option decides which of those fields is meant. */
  function find(param: string, option = ""): Field | undefined {
    const [stage, name] = param.split(".");
    if (name) return fieldIn(stages.get(stage)?.fields, name)[0];
    const all = likeliestFirst.flatMap((some) => fieldIn(some, param));
    return all.find((field) => labelIn(field, option) !== undefined) ?? all[0];
  }
  function labelOf(param: string): string {
    const field = find(param);
    const title = param.includes(".") ? stages.get(param.split(".")[0])?.title : undefined;
    return field ? quoted(field.label) + (title ? ` (${title})` : "") : param;
  }

  const [, first = "", value] = /^(\w+):(?: "([^"]*)")?/.exec(text) ?? [];
  const opening = fieldIn(fields, first)[0] ?? find(first, value);
  return text
    .replace(SETTING, (whole, before: string, param: string, verb: string, list: string) => {
      const field = find(param, bare(list.split(/,? /)[0]));
      if (!field) return whole;
      const name = param.includes(".") ? param : quoted(field.label);
      return `${before} ${name} ${verb} ${withLabels(list, field, verb === "is" ? String : quoted)}`;
    })
    .replace(CHOICES, (list) => withLabels(list, opening))
    .replace(
      AFTER_FIELD,
      (_, name: string, colon: string, option: string) => name + colon + withLabels(option, find(name, bare(option))),
    )
    .replace(/^\w+(?=:)/, (name) => opening?.label ?? name)
    .replace(/(?<![\w."{])(?:[a-zA-Z]+\.\w+|[a-z]+[A-Z]\w*)/g, labelOf);
}

/** Like inPlainWords, for a text of the form "node: reason". */
export function failureInWords(text: string, catalog: Catalog): string {
  const node = Object.values(catalog).find(({ title }) => text.startsWith(`${title}: `));
  return text.replace(/(?<=: ).*/s, (reason) => inPlainWords(reason, catalog, node?.fields));
}
