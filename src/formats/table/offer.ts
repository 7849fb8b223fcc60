import { extent } from "../../base/lists";
import { plainNumber } from "../text";
import { clockSeconds } from "./clock";
import { topOf, type Cell, type Line, type Table } from "./grid";
import { unitsOf, type Column } from "./roles";

/** Good enough to tell a size or a sign. */
export const roughly = (cell: Cell | undefined): number => plainNumber(String(cell).replace(",", "."));

const firstValues = (top: readonly Line[], index: number): number[] =>
  top.map(({ cells }) => roughly(cells[index])).filter(Number.isFinite);

const isClock = (top: readonly Line[], index: number): boolean =>
  top.some(({ cells }) => clockSeconds(String(cells[index])) !== undefined);

/** Numbers that neither keep one value nor count the rows. */
function looksMeasured(top: readonly Line[], index: number): boolean {
  const values = firstValues(top, index);
  const steps = (size: number): boolean => values.every((value, i) => value === values[0] + size * i);
  return values.length > 0 && (values.length < 3 || !(steps(0) || steps(1)));
}

/** The column to offer as the level: one that looks measured, in a level's unit, and not a part or an extreme of another. */
export function likeliestLevel({ rows }: Table, columns: readonly Column[]): Column | undefined {
  const top = topOf(rows, 20);
  const merit = ({ index, role, unit, title }: Column): number =>
    8 * Number(looksMeasured(top, index)) +
    4 * Number(unit !== undefined || role === "rssi") +
    2 * Number(/path|mean|average|avg/i.test(title)) +
    Number(!/min|max/i.test(title));
  const merits = columns.map(merit);
  return columns.at(merits.indexOf(extent(merits)[1]));
}

/** The column to offer as the key, where no title names one, with its entry of `columns`. It mostly precedes the level. */
export function offerForKey({ rows }: Table, all: readonly Column[], level?: Column): { index: number; entry: string } {
  const top = topOf(rows, 20);
  const last = (level ?? all.findLast((one) => looksMeasured(top, one.index)))?.index ?? all.length;
  const columns = all.filter((one) => (last > 0 ? one.index < last : one.index > 0));
  const [first] = columns as (Column | undefined)[];
  const { index = 1 } = columns.find((one) => isClock(top, one.index) || looksMeasured(top, one.index)) ?? first ?? {};
  const [start, next] = firstValues(top, index);
  // Large numbers in small steps are a computer's clock.
  const counts = start >= 1e9 && Math.abs(next - start) < 1e3;
  const kind = isClock(top, index) || counts ? "time" : start >= 1e6 ? "frequency Hz" : "distance cm";
  return { index, entry: `${index + 1}=${kind}` };
}

/** The entry of `columns` that would most likely read this column rightly as the level. */
export function offerFor({ rows }: Table, { index, role, unit = "" }: Column): string {
  const values = firstValues(topOf(rows, 20), index);
  const received = role === "rssi" || unitsOf("rssi").includes(unit);
  const ratio = unit !== "dB" && values.every((value) => value >= 0 && value <= 1);
  const kind = received ? "rssi" : ratio ? "amplitude" : values[0] < 0 ? "gain dB" : "loss dB";
  return `${index + 1}=${kind}`;
}
