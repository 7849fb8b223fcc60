// Doubts on rows that a spreadsheet has changed, but that can still be read.
import { quote } from "../../base/errors";
import { counted } from "../../base/units";
import type { Warn } from "../text";
import type { SweptValue } from "./axes";
import { isResultColumn, rowColumnsOf } from "./columns";
import type { ReadRow } from "./lines";

interface Damage {
  /** The column in which a row shows this damage, if it does. */
  readonly find: (read: ReadRow, place: number) => string | undefined;
  readonly advice: string;
}

/** A spreadsheet keeps this many digits of a number, and writes zeros for the rest. */
const KEPT_DIGITS = 15;
const digitsOf = (number: unknown): number =>
  Math.abs(Number(number))
    .toExponential()
    .replace(/\.|e.*/g, "").length;

function hasRoundedSeed({ row: { seed }, cellOf }: ReadRow, keptAll: boolean): boolean {
  const mantissa = /^([\d.,]+)e/i.exec(String(cellOf("seed")))?.[1];
  if (mantissa) return mantissa.replace(/\D/g, "").length < String(seed).length;
  return !keptAll && String(seed).length > KEPT_DIGITS && digitsOf(seed) <= KEPT_DIGITS;
}

/** Each rate, with the counts that are its numerator and denominator. */
const RATES = [
  ["ber", "bitErrors", "bits"],
  ["per", "packetErrors", "packets"],
  ["outage", "outages", "trials"],
] as const;
/** A rate that was rounded to three digits has a smaller relative error than this. */
const ROUNDING = 0.01;

/** Text in another alphabet, read as Windows-1252, gives runs of accented letters such as "èñòèíà". */
const GARBLED = /[\u00a1-\u00ff]{3}|\uFFFD/;

function damagesOf(all: readonly ReadRow[], swept: readonly (readonly SweptValue[])[]): Damage[] {
  const columns = rowColumnsOf([...new Set(all.flatMap(({ row }) => Object.keys(row)))]);
  const named = (kind: string): string[] => columns.flatMap((column) => (column.kind === kind ? column.name : []));
  const [shares, texts] = [named("share"), named("text")];
  const keptAll = Object.values(all[0].row).some((value) => typeof value === "number" && digitsOf(value) > KEPT_DIGITS);
  return [
    {
      find: (read) => (hasRoundedSeed(read, keptAll) ? "seed" : undefined),
      advice:
        "The seed was rounded by a spreadsheet, and may no longer repeat the run. Take it from the exported file.",
    },
    {
      find: ({ row }) => shares.find((name) => Number(row[name]) < 0 || Number(row[name]) > 1 + ROUNDING),
      advice: "A share lies between 0 and 1. If this is a percentage, add its % sign.",
    },
    {
      find: ({ row }) =>
        RATES.find(([rate, errors, tries]) => {
          const quotient = Number(row[errors]) / Number(row[tries]);
          return Math.abs(Number(row[rate]) - quotient) > ROUNDING * quotient;
        })?.[0],
      advice:
        "The row's counts give another rate, so a spreadsheet may have rounded it. Show more digits, or save the sheet as xlsx.",
    },
    {
      find: ({ row }, place) =>
        swept[place].find(({ column, value }) => !isResultColumn(column) && row[column] !== value)?.column,
      advice: "The column of that setting has another value, which was taken. Make the two equal.",
    },
    {
      find: ({ row }) => texts.find((name) => GARBLED.test(String(row[name]))),
      advice: "Its letters seem to be in another code page. Save the sheet as xlsx, or as CSV in UTF-8.",
    },
  ];
}

/** The doubts of each row. Each kind of damage is reported once, naming the first cell that shows it. */
export function doubtsOn(all: readonly ReadRow[], swept: readonly (readonly SweptValue[])[], warn: Warn): string[][] {
  const doubts = all.map((): string[] => []);
  for (const { find, advice } of damagesOf(all, swept)) {
    const found = all.flatMap((read, place) => {
      const name = find(read, place);
      return name ? { read, place, name } : [];
    });
    if (found.length === 0) continue;
    const [{ read, name }] = found;
    const others = found.length > 1 ? `, with the like in ${counted(found.length - 1, "more row")}` : "";
    const sentence = `${read.placeOf(name)} is ${quote(read.cellOf(name))}${others}. ${advice}`;
    warn(sentence);
    for (const { place } of found) doubts[place].push(sentence);
  }
  return doubts;
}
