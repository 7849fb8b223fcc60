import { unparse } from "papaparse";

/** CSV in which no text can become a spreadsheet's formula. Numbers stay numbers, negative ones too. */
export const csvOf = (rows: readonly (readonly unknown[])[]): string =>
  `${unparse(rows as unknown[][], { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/, newline: "\n" })}\n`;
