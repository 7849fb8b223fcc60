import { plainNumber } from "../text";
import { topOf, type Cell, type Table } from "./grid";
import { unitsOf, type Column } from "./roles";

/** Good enough to tell a size or a sign. */
export const roughly = (cell: Cell | undefined): number => plainNumber(String(cell).replace(",", "."));

/** The entry of `columns` that would most likely read this column rightly as the level. */
export function offerFor({ rows }: Table, { index, role, unit = "" }: Column): string {
  const values = topOf(rows, 20)
    .map(({ cells }) => roughly(cells[index]))
    .filter(Number.isFinite);
  const received = role === "rssi" || unitsOf("rssi").includes(unit);
  const ratio = unit !== "dB" && values.every((value) => value >= 0 && value <= 1);
  const kind = received ? "rssi" : ratio ? "amplitude" : values[0] < 0 ? "gain dB" : "loss dB";
  return `${index + 1}=${kind}`;
}
