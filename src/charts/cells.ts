import { short } from "../base/units";
import type { Table } from "./chart";

/**
 * A table as people read it: whole numbers in full, others to four figures, and no column that is empty. A gap has its
 * reason in `reasons`, which takes the place of all its cells after the keys.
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
