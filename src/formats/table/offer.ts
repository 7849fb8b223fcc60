import { commonest, extent, rankedAt } from "../../base/lists";
import { plainNumber } from "../text";
import { clockSeconds, epochUnit } from "./clock";
import { filledWidth, isComment, numberCount, topOf, type Cell, type Line, type Table } from "./grid";
import { isKeyRole, unitsOf, type Column } from "./roles";
import { isUnrelated } from "./titles";

// Guesses the entries of `columns` that a refusal offers as its remedy. It is better to offer none than a wrong one.

/** A cell's number by a quick reading, which is good enough to tell its size or sign. */
export const quickNumber = (cell: Cell | undefined): number =>
  plainNumber(String(cell).replace(",", ".").replace("\u2212", "-"));

/** The first rows that have the commonest width. In a log with several kinds of record, they are of one kind. */
function sampleOf({ rows }: Table): Line[] {
  const top = topOf(rows, 200).filter((line) => !isComment(line) && numberCount(line) > 0);
  const width = commonest(top.map(filledWidth));
  return top.filter((line) => filledWidth(line) === width);
}

const valuesIn = (top: readonly Line[], index: number): number[] =>
  top.map(({ cells }) => quickNumber(String(cells[index]).replace(/(?<=\d) ?dbm?$/i, ""))).filter(Number.isFinite);

const isClock = (top: readonly Line[], index: number): boolean =>
  top.some(({ cells }) => clockSeconds(String(cells[index])) !== undefined);

export const differencesOf = (values: readonly number[]): number[] =>
  values.slice(1).map((value, i) => value - values[i]);

/** Whether the numbers are neither constant nor a row counter (1, 2, 3, …). */
const vary = (values: readonly number[]): boolean =>
  values.length < 3 || ![0, 1].some((size) => differencesOf(values).every((step) => step === size));

/** Whether a column is a latitude or longitude: nearly constant, and with many decimals or beside another such. */
function isPosition(top: readonly Line[], index: number): boolean {
  function isStill(values: readonly number[], within: number): boolean {
    const [least, most] = extent(values);
    const size = Math.max(most, -least);
    return (
      values.length > 1 && !values.every(Number.isInteger) && size <= 180 && most - least < Math.min(within, size / 50)
    );
  }
  const values = valuesIn(top, index);
  const fine = values.some((value) => Math.abs(1e3 * value - Math.round(1e3 * value)) > 1e-6);
  const paired = [index - 1, index + 1].some((other) => isStill(valuesIn(top, other), 0.5));
  return (paired && isStill(values, 0.5)) || (fine && isStill(values, 0.05));
}

/** A score for how likely a column is to be the level; 0 if it cannot be. */
function levelScore(top: readonly Line[], { index, role, unit, title, rank }: Column): number {
  const values = valuesIn(top, index);
  const said = role !== "ignore" && (unit !== undefined || rank > -2);
  if (values.length === 0) return Number(said);
  const [low, middle, high] = [0.1, 0.5, 0.9].map((share) => rankedAt(values, share));
  const inDb = Math.abs(middle) >= 10 && Math.abs(middle) < 200 && low * high > 0;
  const ratio = low >= 0 && high < 1 && high > 0;
  if (!said && (isUnrelated(title) || isPosition(top, index) || !(inDb || ratio))) return 0;
  return (
    1 +
    32 * Number(vary(values)) +
    16 * Number(unit !== undefined || role === "rssi") +
    8 * Number(/path|mean|average|avg/i.test(title)) +
    4 * Number(!/min|max/i.test(title)) +
    2 * Number(said || (inDb && middle < 0)) +
    Number(said || inDb)
  );
}

/** The column to offer as the level. It should vary, have a level's unit, and be no minimum or maximum. */
export function likeliestLevel(table: Table, columns: readonly Column[], hasKey = true): Column | undefined {
  const top = sampleOf(table);
  const scores = columns.map((column) => levelScore(top, column));
  const [, best] = extent(scores);
  // Where no title names the key, it is likely the first column that varies.
  const key = hasKey ? -1 : columns.findIndex(({ index }) => vary(valuesIn(top, index)));
  const place = scores.findIndex((score, i) => score === best && i !== key);
  return best > 0 ? columns[place < 0 ? scores.indexOf(best) : place] : undefined;
}

/** Whether these are a spreadsheet's dates, in days since 1900, such as 45720.42708 with very small steps. */
export function countsDays(values: readonly number[]): boolean {
  const step = rankedAt(differencesOf(values).filter(Boolean), 0.5);
  return values[0] > 36_500 && values[0] < 73_000 && step > 0 && step < 9e-4;
}

/** Guesses from a column's numbers which key it is: a role, perhaps with a unit, such as "frequency MHz". */
function kindOfKey(top: readonly Line[], { index, title }: Column): string | undefined {
  if (isClock(top, index)) return "time";
  const values = valuesIn(top, index);
  const [start] = values;
  if (values.length === 0 || isUnrelated(title) || extent(values)[0] < 0) return undefined;
  const steps = differencesOf(values);
  const [least, most] = extent(steps);
  if (steps.length > 1 && least === 0 && most === 0 && !epochUnit(start)) return undefined;
  const even = least > 0 && most < 1.02 * least;
  // A sweep starts at a round number of hertz, and steps by kilohertz or more.
  const swept = start < 1e11 && least >= 1e4 && (start % 1e3 === 0 || least >= 1e5);
  if (epochUnit(start) && !swept) return "time";
  if (countsDays(values)) return "time day";
  if (start >= 1e5) return swept ? "frequency Hz" : least >= 0 ? "time ms" : undefined;
  if (even && least < start / 50 && start >= 400) return start < 11_000 ? "frequency MHz" : "time ms";
  if (even && least < start / 50 && start < 11 && least >= 1e-4 && steps.length > 5) return "frequency GHz";
  if (isPosition(top, index)) return undefined;
  // A column that starts at 0, or that rises in each of over 50 rows, is not a distance.
  if (least > 0 && (start === 0 || values.length > 50))
    return least >= 10 ? "time ms" : vary(values) ? "time s" : "row";
  return "distance cm";
}

export const ROW_TIME = "row=time 20 ms";
export const ROW_DELAY = "row=delay 1 ns";

/** The entry for the key, if no title names one. Time stamps may be anywhere; other keys precede the level. */
export function offerForKey(table: Table, all: readonly Column[], level: Column): string {
  const top = sampleOf(table);
  const open = all.filter(
    ({ index, role, foreign }) =>
      index !== level.index && index >= 0 && !foreign && (role === "ignore" || isKeyRole(role)),
  );
  const kinds = open.flatMap((column) => {
    const kind = kindOfKey(top, column);
    const near = level.index === 0 || column.index < level.index;
    return kind && kind !== "row" && (near || kind === "time") ? { kind, index: column.index } : [];
  });
  const best = kinds.find(({ kind, index }) => kind === "time" || vary(valuesIn(top, index))) ?? kinds.at(0);
  return best ? `${best.index + 1}=${best.kind}` : level.role === "re" ? ROW_DELAY : ROW_TIME;
}

/** The likeliest entry to read this column as the level. A typed transmit power suggests that it is an RSSI. */
export function offerFor(table: Table, { index, role, unit = "" }: Column, hasPower = false): string {
  const values = valuesIn(sampleOf(table), index);
  const received = role === "rssi" || unitsOf("rssi").includes(unit);
  const ratio = unit !== "dB" && values.every((value) => value >= 0 && value <= 1);
  const negative = hasPower && role !== "gain" ? "rssi" : "gain dB";
  const kind = received ? "rssi" : ratio ? "amplitude" : rankedAt(values, 0.5) < 0 ? negative : "loss dB";
  return `${index + 1}=${kind}`;
}

/** The entries for two neighbouring columns that both swing about 0, as a real and an imaginary part do. */
export function offerForParts(table: Table, columns: readonly Column[]): [re: Column, entries: string] | undefined {
  const top = sampleOf(table);
  function swings({ index, title }: Column): boolean {
    const values = valuesIn(top, index);
    return values.length >= 8 && !isUnrelated(title) && rankedAt(values, 0.2) < 0 && rankedAt(values, 0.8) > 0;
  }
  const parts = columns.filter(swings);
  if (parts.length !== 2 || parts[1].index !== parts[0].index + 1) return undefined;
  return [{ ...parts[0], role: "re" }, `${parts[0].index + 1}=re, ${parts[1].index + 1}=im`];
}

/** One entry, such as "2-3=rssi", for adjacent columns whose titles differ only in a number: "RSSI 1", "RSSI 2". */
export function offerForRepeats(table: Table, columns: readonly Column[], hasPower = false): string | undefined {
  const stem = ({ title, parameter }: Column): string => `${title.replace(/\d+/, "")} ${parameter}`;
  const [first, last] = [columns[0], columns[columns.length - 1]];
  if (
    first === last ||
    !first.title ||
    !columns.every((column, i) => stem(column) === stem(first) && column.index === first.index + i)
  )
    return undefined;
  return offerFor(table, first, hasPower).replace("=", `-${last.index + 1}=`);
}
