// Formats the figures of a row for people to read.
import { short } from "../base/units";
import type { Row } from "../experiment/rows/row";
import { labelOf, quantityText } from "./fields";

const MOST_DIGITS = 6;
/** The significant digits of a figure that has no confidence interval. */
const DEFAULT_DIGITS = 3;

/** Rounds to `digits` significant figures, and keeps trailing zeros. */
export function figureText(value: number, digits = DEFAULT_DIGITS): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0) return "0";
  const plain = size >= 10 ** digits ? String(rounded) : rounded.toPrecision(digits);
  return (size < 1e-2 || size >= 1e7 ? rounded.toExponential(digits - 1) : plain).replace(/^-/, "−");
}

/**
 * "27.6 (27.1 to 28.2)". All three numbers end at the first digit of the interval's half-width, or at the second digit
 * if the first is a 1. A value below `ceiling` is never rounded up to it, so that 100% means all.
 */
export function estimateText(value: number, low?: number, high?: number, ceiling?: number): string {
  const half = ((high ?? value) - (low ?? value)) / 2;
  const known = half > 1e-9 * Math.abs(value);
  function write(figure: number): string {
    if (figure === ceiling) return String(ceiling);
    const justified = Math.floor(Math.log10(Math.abs(figure) || 1)) - Math.floor(Math.log10(half / 2)) + 1;
    let digits = known ? Math.max(1, Math.min(ceiling ? MOST_DIGITS : DEFAULT_DIGITS + 1, justified)) : DEFAULT_DIGITS;
    while (digits < 15 && Number(figure.toPrecision(digits)) === ceiling) digits++;
    return figureText(figure, digits);
  }
  const [text, from, to] = [value, low ?? value, high ?? value].map(write);
  return known && from !== to ? `${text} (${from} to ${to})` : text;
}

export const numberIn = (row: Row, name: string): number | undefined =>
  Number.isFinite(row[name]) ? (row[name] as number) : undefined;

/** No error rate below this is drawn or printed: no model is valid there, and no experiment could count it. */
export const LOWEST_RATE = 1e-15;

/** The upper bound to show in place of a rate that is zero or too small to mean anything. */
export const boundFor = (rate: number, high: number | undefined): number | undefined =>
  rate >= 0 && rate < LOWEST_RATE && (rate || high) ? Math.max(high ?? 0, LOWEST_RATE) : undefined;

/** A unit for display, and its size in the values' own unit. */
export interface Scale {
  readonly unit: string;
  readonly size: number;
}

/** Each unit is a thousand times the one before. */
const LADDERS = [
  ["b/s", "kb/s", "Mb/s", "Gb/s"],
  ["Hz", "kHz", "MHz", "GHz"],
  ["ns", "µs", "ms", "s"],
  ["nA", "µA", "mA", "A"],
];

/** The unit in which the median of the values lies between 1 and 1000. */
export function scaleFor(unit: string, values: readonly number[]): Scale {
  const sizes = values.flatMap((value) => Math.abs(value) || []).sort((a, b) => a - b);
  const middle = sizes.at(Math.floor((sizes.length - 1) / 2)) ?? 1;
  if (unit === "days" && sizes.length && (middle < 2 || middle >= 730))
    return middle < 2 ? { unit: "hours", size: 1 / 24 } : { unit: "years", size: 365.25 };
  const ladder = LADDERS.find((units) => units.includes(unit)) ?? [unit];
  const own = ladder.indexOf(unit);
  const step = Math.max(0, Math.min(ladder.length - 1, own + Math.floor(Math.log10(middle) / 3)));
  return { unit: ladder[step], size: 1000 ** (step - own) };
}

const SEARCHED: Readonly<Record<string, string | undefined>> = {
  ber: "BER",
  per: "PER",
  outage: "outage",
  loss: "loss",
  late: "loss or lateness",
};

/** A search's goal, such as "PER ≤ 1%". A row from an earlier release does not record its target. */
export function goalOf({ search, searchTarget }: Row): string {
  const target = Number(searchTarget);
  const figure = SEARCHED[String(search)];
  return figure ? `${figure} ≤ ${search === "ber" ? short(target) : `${short(100 * target)}%`}` : "the target";
}

/** What a search found, with the field's own name and unit. */
export function answerOf(row: Row): string {
  const param = String(row.searchParam);
  const field = labelOf(param).replace(/^[A-Z](?=[a-z]{2})/, (letter) => letter.toLowerCase());
  const [value, low, high] = ["searchValue", "searchLow", "searchHigh"].map((name) => numberIn(row, name));
  if (value === undefined || row.found === "turns")
    return String(row.answer)
      .replace(`${row.search} at most ${row.searchTarget}`, goalOf(row))
      .replace(new RegExp(`(?<=No |Every |turns: )\\w+`), field);
  const [, unit = ""] = / (.*)/.exec(quantityText(param, value)) ?? [];
  const { size } = scaleFor(/Hz|b\/s/.exec(unit)?.[0] ?? "", [value]);
  const estimate = estimateText(value / size, low && low / size, high && high / size);
  return `The ${row.found} ${field} with ${goalOf(row)} is ${estimate.replace(/( \(|$)/, unit ? ` ${unit}$1` : "$1")}.`;
}

/** Whether the row comes from a search that found no single value. */
export const isUnanswered = (row: Row): boolean => "searchParam" in row && !("searchValue" in row);
