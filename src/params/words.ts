// The runtime's messages name fields and choices as programs do. For people they read as the dialogs do.
//
// A message may name a field as `distanceMm` or `topology.mode`, as its opening (`band: …`), or in `set band to …` and
// `when mode is …`. It may name a choice after its field (`model "measured"`), or after "Choose" for the opening's field.
import type { Catalog } from "./catalog";
import type { Field, Fields } from "./fields";

const OPTION = String.raw`"?[\w.-]*\w"?`;
const OPTIONS = `${OPTION}(?:(?:, | or )${OPTION})*`;
const SETTING = new RegExp(String.raw`\b(when|[Ss]et|and) ([\w.]+) (is|to) (${OPTIONS})`, "g");
const CHOICES = new RegExp(`(?<=Choose from |Choose (?!from )|one or more of |The nearest is )${OPTIONS}`, "g");
/** Without quotation marks, only a digit tells a choice from the sentence's next word. */
const AFTER_FIELD = /\b(\w+)(:? )("[\w.-]+"|[a-z-]+\d[\w.-]*\b)/g;
/** Such a message is about a program's own names, which no label can stand for. */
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

/** `fields` are those of the node that the message is about, where that is known. */
export function inPlainWords(text: string, catalog: Catalog, fields: Fields = {}): string {
  if (ABOUT_CODE.test(text)) return text;
  const stages = new Map(Object.entries(catalog));
  const named = [...text.matchAll(/\b([a-zA-Z]+)\.\w/g)].map(([, stage]) => stages.get(stage)?.fields);
  const likeliestFirst = [fields, ...named, ...[...stages.values()].map((stage) => stage.fields)];
  /** Nodes share names such as `model`, and a choice tells which is meant. */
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
      (_, name: string, gap: string, option: string) => name + gap + withLabels(option, find(name, bare(option))),
    )
    .replace(/^\w+(?=:)/, (name) => opening?.label ?? name)
    .replace(/(?<![\w."{])(?:[a-zA-Z]+\.\w+|[a-z]+[A-Z]\w*)/g, labelOf);
}

/** The same for "node: reason". */
export function failureInWords(text: string, catalog: Catalog): string {
  const node = Object.values(catalog).find(({ title }) => text.startsWith(`${title}: `));
  return text.replace(/(?<=: ).*/s, (reason) => inPlainWords(reason, catalog, node?.fields));
}
