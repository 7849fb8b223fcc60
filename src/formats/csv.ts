import { unparse } from "papaparse";
import { spend } from "../base/effort";

/** CSV with text such as "=A1" escaped, so that no spreadsheet runs it as a formula. Numbers are not escaped. */
export const csvOf = (rows: readonly (readonly unknown[])[]): string =>
  `${unparse(rows as unknown[][], { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/, newline: "\n" })}\n`;

/** The columns of all rows, in order of first appearance. */
export function columnsOf(rows: readonly object[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) columns.add(name);
  return [...columns];
}

export function rowsCsv(rows: readonly Readonly<Record<string, unknown>>[]): string {
  spend(1000 * rows.length * Object.keys(rows[0] ?? {}).length);
  // A row with no trials, such as a gap, has few columns, so it must not decide the order of the columns.
  const columns = columnsOf([...rows.filter(({ trials }) => trials !== 0), ...rows]);
  return csvOf([columns, ...rows.map((row) => columns.map((name) => row[name]))]);
}
