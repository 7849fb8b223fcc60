import { short } from "../base/units";
import type { Table } from "./chart";

/**
 * Formats a table: whole numbers in full, other numbers to four significant figures, and no empty columns. A gap's
 * reason is in `reasons`, and is shown in place of all the gap's cells after the key columns.
 */
export function writtenTable({ columns, rows, keys = 0, gaps }: Table): {
  columns: string[];
  rows: string[][];
  reasons: Map<number, string>;
} {
  const write = (cell: string | number): string =>
    typeof cell === "number" ? (Number.isInteger(cell) ? String(cell) : short(cell, 4)).replace(/^-/, "−") : cell;
  const reasons = new Map(gaps?.map((line) => [line, String(rows[line].at(-1))]));
  const filled = [...columns.keys()].filter(
    (column) => (column <= keys && reasons.size) || rows.some((row, line) => row[column] !== "" && !reasons.has(line)),
  );
  return {
    columns: filled.map((column) => columns[column]),
    rows: rows.map((row) => filled.map((column) => write(row[column]))),
    reasons,
  };
}
