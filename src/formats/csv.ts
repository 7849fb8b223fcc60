import { unparse } from "papaparse";
import { spend } from "../base/effort";

/** CSV in which no text can become a spreadsheet's formula. Numbers stay numbers, negative ones too. */
export const csvOf = (rows: readonly (readonly unknown[])[]): string =>
  `${unparse(rows as unknown[][], { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/, newline: "\n" })}\n`;

/** Every column that any row has, in the order in which they first come. */
export function columnsOf(rows: readonly object[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) columns.add(name);
  return [...columns];
}

export function rowsCsv(rows: readonly Readonly<Record<string, unknown>>[]): string {
  spend(1000 * rows.length * Object.keys(rows[0] ?? {}).length);
  // A line of no trials has few columns, and must not decide their order.
  const columns = columnsOf([...rows.filter(({ trials }) => trials !== 0), ...rows]);
  return csvOf([columns, ...rows.map((row) => columns.map((name) => row[name]))]);
}
