import { clockSeconds } from "./clock";

export type Cell = string | number;

/** The cells of one row of a file, trimmed, with the line on which it starts. */
export interface Line {
  readonly number: number;
  readonly cells: readonly Cell[];
  /** The line number of each cell, where blocks of a file have been set side by side. */
  readonly numbers?: readonly number[];
}

/** Visits rows, as often as needed, without holding them in memory. With `limit` it visits only the first ones. */
export interface Grid {
  (visit: (line: Line) => void, limit?: number): void;
  /** The delimiter, if the rows come from text. Between semicolons, 1.500 may mean 1500. */
  readonly delimiter?: string;
}

/** A table as it was found in a file, before its columns are interpreted. */
export interface Table {
  /** The name of its layout, such as "Keysight PNA" or "table". */
  readonly layout: string;
  /** One for each column, empty if it has none. A layout's reader puts the maker's shorthand into words. */
  readonly titles: readonly string[];
  /** The rows under the header. */
  readonly rows: Grid;
  /** The lines above the header. */
  readonly preamble: readonly string[];
  /** The layout shows that it is an analyzer's trace, but no title says what was measured. */
  readonly anyTrace?: boolean;
  /** A doubt from finding the table, such as on rows that were skipped. */
  readonly doubt?: string;
}

/** A header lies within this many rows of the top. */
const PREAMBLE_ROWS = 1000;

export const isEmpty = ({ cells }: Line): boolean => cells.every((cell) => cell === "");

/** A comment starts with #, ! or %. A spreadsheet's error, such as #N/A or #DIV/0!, is no comment. */
export const isComment = ({ cells: [first] }: Line): boolean =>
  typeof first === "string" && /^[#!%]/.test(first) && !/^#[A-Z/0]+[!?]?$/.test(first);

/** True for a number with a short unit or none (−61,5 dBm), a complex number (0.1-0.2i) and a time stamp. */
export const looksNumeric = (cell: Cell): boolean =>
  typeof cell === "number" ||
  (cell.length < 60 &&
    (/^[-+\u2212]?[\d.,]*\d\.?(e[-+]?\d+)?( ?[a-z°µ]{1,3})?$/i.test(cell) ||
      /^\(?[-+]?[\d.][\d.e +-]*\d[ij]\)?$/i.test(cell) ||
      clockSeconds(cell) !== undefined));

export const numberCount = ({ cells }: Line): number => cells.filter(looksNumeric).length;

export const isData = (line: Line): boolean => numberCount(line) >= 2 && !isComment(line);

export const filledWidth = ({ cells }: Line): number => cells.findLastIndex((cell) => cell !== "") + 1;

const columnLetters = (index: number): string =>
  (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** A cell as a spreadsheet names it: "D7". */
export const cellName = ({ number }: Line, index: number): string => `${columnLetters(index)}${number}`;

/** A line's cells joined by commas, whatever its delimiter was. */
export const textOfLine = (line: Line): string => line.cells.slice(0, filledWidth(line)).join(",");

export function topOf(grid: Grid, limit = PREAMBLE_ROWS): Line[] {
  const top: Line[] = [];
  grid((line) => void (isEmpty(line) || top.push(line)), limit);
  return top;
}

/** The rows of a grid that follow a line, without the empty ones. */
export function rowsAfter(grid: Grid, after: number): Grid {
  const rows: Grid = (visit, limit = Infinity) =>
    grid((line) => void (line.number > after && !isEmpty(line) && visit(line)), after + limit);
  return Object.assign(rows, { delimiter: grid.delimiter });
}
