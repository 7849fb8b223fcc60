import { spend } from "../../base/effort";
import { WbanError, quote } from "../../base/errors";
import { counted } from "../../base/units";
import { isGapRow, type Row } from "../../experiment/rows/row";
import { cellName, filledWidth, type Cell, type Line, type Table } from "../table/grid";
import type { Warn } from "../text";
import { rowColumnsOf } from "./columns";
import { spellingOf } from "./header";
import { JSON_LAYOUT } from "./json";
import { OPEN_AGAIN, Values } from "./values";

const MAX_ROWS = 10_000;

/** A row of results, with the cell that each value came from. */
export interface ReadRow {
  readonly row: Row;
  cellOf(name: string): Cell;
  /** A cell's name in a refusal or a doubt, such as "Cell D7 (trials)". */
  placeOf(name: string): string;
}

/** Refuses a line that was cut off, or that has more cells than titles, so that its values may be shifted. */
function checkWidth(line: Line, { titles, rows }: Table, cellOf: ReadRow["cellOf"]): void {
  if (!rows.delimiter) return;
  // A spreadsheet may leave out the empty cells at the end of a line.
  const whole = cellOf("version") || isGapRow({ stop: String(cellOf("stop")).toLowerCase() });
  const short = !whole && cellOf("trials") && line.cells.length < titles.findLastIndex(Boolean) + 1;
  if (short || filledWidth(line) > titles.length)
    throw new WbanError(
      `Line ${line.number} has ${line.cells.length} values, and the header has ${titles.length}, so cell ${cellName(line, Math.min(line.cells.length, titles.length))} ${short ? "is missing" : "has no title"}. Mend or delete the line.`,
    );
}

/** Reads the lines under the header. A line that is no row is left out with a doubt; a bad cell is refused. */
export function rowsIn(table: Table, warn: Warn): ReadRow[] {
  const columns = rowColumnsOf(table.titles);
  const indexOf = (name: string): number => columns.find((column) => column.name === name)?.index ?? -1;
  const placeIn = (line: Line, index: number, name: string): string =>
    `${table.layout === JSON_LAYOUT ? `Row ${line.number}` : `Cell ${cellName(line, index)}`} (${name})`;
  const values = new Values(table, columns);
  const read: ReadRow[] = [];
  const leftOut: string[] = [];

  table.rows((line) => {
    spend(10_000 * columns.length);
    const cellOf = (name: string): Cell => line.cells[indexOf(name)] ?? "";
    const placeOf = (name: string): string => placeIn(line, indexOf(name), name);
    if (spellingOf(String(cellOf("stop"))) === "stop") return;
    checkWidth(line, table, cellOf);
    // A line that a user added, such as a note or a sum, has no word in the column `stop`.
    if (!/\p{L}/u.test(String(cellOf("stop")))) return void leftOut.push(placeOf("stop"));
    if (cellOf("trials") === "") throw new WbanError(`${placeOf("trials")} is empty. Fill it in, or delete the row.`);
    const row = new Map<string, Row[string]>();
    for (const column of columns) {
      const cell = line.cells[column.index] ?? "";
      if (cell === "") continue;
      const place = placeIn(line, column.index, column.name);
      const value = values.of(cell, column, place);
      if (row.has(column.name) && row.get(column.name) !== value)
        throw new WbanError(`${place} is ${quote(cell)}, and another column has the same title. Rename one of them.`);
      row.set(column.name, value);
    }
    if (read.push({ row: Object.fromEntries(row), cellOf, placeOf }) > MAX_ROWS)
      throw new WbanError(`The file has over ${MAX_ROWS} rows of results, the most that are read. Split it.`);
  });

  const why = leftOut.length ? `${leftOut[0]} does not say how a run ended` : "";
  if (read.length === 0) throw new WbanError(`The file has no rows of results${why && `. ${why}`}. Export them again.`);
  if (why)
    warn(`${why}, so its line is no row of results. In all, ${counted(leftOut.length, "line")} had to be left out.`);
  const { mixed } = values.numbers;
  if (mixed)
    warn(
      `Cell ${mixed.comma} has a decimal comma, and cell ${mixed.point} a decimal point. A spreadsheet may have misread other numbers. ${OPEN_AGAIN}`,
    );
  return read;
}
