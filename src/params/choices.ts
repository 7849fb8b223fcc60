// A choice is typed as its name or as its label in the dialog.
import { WbanError, quote } from "../base/errors";
import { eitherOf } from "../base/units";
import { nearestName } from "../vendor/nearest";
import { tidy } from "./quantity";

/** The label of each option. */
export type Options = Readonly<Record<string, string>>;

/** The most characters that a refusal spends on labels, and how many near labels it lists if not all fit. */
const [LISTED_LENGTH, NEAREST] = [130, 3];
/** The most comma-separated parts that any label has. */
const MOST_PARTS = 5;

/** Normalises a spelling: "Left Wrist", "left_wrist" and "leftWrist" become equal, as do "2,4 GHz" and "2400 MHz". */
function spelling(option: string): string {
  const bare = tidy(option)
    .replace(/(?<=\d),(?=\d)/g, ".")
    .replace(/[ _°()"“”-]/g, "")
    .replaceAll("π", "pi")
    .replace(/[µμ]/g, "u");
  const frequency = /^([\d.]+)([mg])hz$/.exec(bare);
  return frequency ? `${Number(`${frequency[1]}e${frequency[2] === "g" ? 3 : 0}`)}mhz` : bare;
}

/** Every sequence of neighbouring comma-separated parts of a label, with and without the label's final brackets. */
const shortForms = (label: string): string[] =>
  [label, label.replace(/ \(.*\)$/, "")].flatMap((form) =>
    form
      .split(", ")
      .flatMap((_, from, parts) => parts.slice(from).map((_, more) => parts.slice(from, from + more + 1).join(", "))),
  );

const spellings = new WeakMap<Options, ReadonlyMap<string, readonly string[]>>();

/** The options that a typed text may mean. A matching name wins over a label, and a label over a short form. */
function optionsMeant(options: Options, typed: string): readonly string[] {
  if (!spellings.has(options)) {
    const [entries, meant] = [Object.entries(options), new Map<string, string[]>()];
    for (const [option, label] of entries)
      for (const form of new Set(shortForms(label).map(spelling)))
        meant.set(form, [...(meant.get(form) ?? []), option]);
    for (const [option, label] of entries.toReversed()) meant.set(spelling(label), [option]);
    for (const [option] of entries.toReversed()) meant.set(spelling(option), [option]);
    spellings.set(options, meant);
  }
  return spellings.get(options)?.get(spelling(typed)) ?? [];
}

const wordsOf = (text: string): string[] => tidy(text).match(/\p{L}+|\d+(\.\d+)*/gu) ?? [];

/** Takes the options that share the most words with the typed text, and returns those with the closest spelling. */
function nearestOptions(options: Options, typed: string): string[] {
  const words = wordsOf(typed.slice(0, 100));
  const shared = Object.entries(options).map(([option, label]) => {
    const own = wordsOf(`${option} ${label}`);
    return { option, letters: words.filter((word) => own.includes(word)).join("").length };
  });
  const most = Math.max(...shared.map(({ letters }) => letters));
  const left = shared.filter(({ letters }) => letters === most).map(({ option }) => option);
  const nearest: string[] = [];
  while (left.length && nearest.length < NEAREST) {
    const place = [...left, ...left.map((option) => options[option])];
    nearest.push(...left.splice(place.indexOf(nearestName(typed, place)) % left.length, 1));
  }
  return nearest;
}

function adviceOn(options: Options, typed: string): string {
  const fit = (labels: readonly string[]): boolean => labels.join(", ").length <= LISTED_LENGTH;
  const labelsOf = (some: readonly string[]): string[] => some.map((option) => `“${options[option]}”`);
  const few = fit(labelsOf(Object.keys(options)));
  const labels = labelsOf(few ? Object.keys(options) : nearestOptions(options, typed));
  while (labels.length > 1 && !fit(labels)) labels.pop();
  const list = eitherOf(labels);
  return few ? `Choose ${list}.` : `Choose one from the list, such as ${list}.`;
}

export function parseChoice(name: string, options: Options, value: unknown): string {
  if (typeof value === "string" && Object.hasOwn(options, value)) return value;
  const typed = typeof value === "string" || typeof value === "number" ? String(value) : "";
  const meant = optionsMeant(options, typed);
  if (meant.length === 1) return meant[0];
  const fault = meant.length ? `fits ${meant.length} of the choices` : "is not one of the choices";
  throw new WbanError(`${name}: ${quote(value)} ${fault}. ${adviceOn(options, typed)}`);
}

/** The items of a typed list of choices. A comma separates two items, unless the comma is part of a label. */
export function choiceItems(options: Options, typed: string): string[] {
  const items: string[] = [];
  for (const parts of typed.split(";").map((list) => list.split(",").filter((part) => part.trim() !== ""))) {
    for (let from = 0, count; from < parts.length; from += count) {
      const joined = (length: number): string => parts.slice(from, from + length).join(",");
      count = Math.min(MOST_PARTS, parts.length - from);
      while (count > 1 && optionsMeant(options, joined(count)).length === 0) count--;
      items.push(joined(count).trim());
    }
  }
  return items;
}
