import { clockSeconds } from "./clock";

export type Cell = string | number;

/** The cells of one row of a file, trimmed, with the line on which it starts. */
export interface Line {
  readonly number: number;
  readonly cells: readonly Cell[];
  /** The line of each cell, where blocks of a file have been set side by side. */
  readonly numbers?: readonly number[];
}

/** Rows that can be read more than once without being held in memory. With a limit, it is only a look at the top. */
export interface Grid {
  (visit: (line: Line) => void, limit?: number): void;
  /** What parts the columns of a text. Between semicolons, 1.500 may mean 1500. */
  readonly delimiter?: string;
}

/** A table as it was found in a file, before anything is known of its meaning. */
export interface Table {
  /** Whose layout it has. */
  readonly layout: string;
  /** One for each column, and empty where it has none. A layout's reader puts its maker's shorthand into words. */
  readonly titles: readonly string[];
  /** The rows under the header. */
  readonly rows: Grid;
  /** The lines above it. */
  readonly preamble: readonly string[];
  /** Its titles say nothing, but its layout holds an analyzer's trace. */
  readonly anyTrace?: boolean;
  /** What was passed over in finding it. */
  readonly doubt?: string;
}

/** A header lies within this many rows of the top. */
const PREAMBLE_ROWS = 1000;

export const isEmpty = ({ cells }: Line): boolean => cells.every((cell) => cell === "");

export const isComment = ({ cells: [first] }: Line): boolean =>
  typeof first === "string" && /^[#!%]/.test(first) && !/^#[A-Z/0]+[!?]?$/.test(first);

export const looksNumeric = (cell: Cell): boolean =>
  typeof cell === "number" ||
  (cell.length < 60 &&
    (/^[-+\u2212]?[\d.,]*\d\.?(e[-+]?\d+)?( ?[a-z°µ]{1,3})?$/i.test(cell) ||
      /^\(?[-+]?[\d.][\d.e +-]*\d[ij]\)?$/i.test(cell) ||
      clockSeconds(cell) !== undefined));

export const numbersIn = ({ cells }: Line): number => cells.filter(looksNumeric).length;

export const isData = (line: Line): boolean => numbersIn(line) >= 2 && !isComment(line);

export const filledWidth = ({ cells }: Line): number => cells.findLastIndex((cell) => cell !== "") + 1;

const lettersOf = (index: number): string =>
  (index < 26 ? "" : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** A cell as a spreadsheet names it: "D7". */
export const cellName = ({ number }: Line, index: number): string => `${lettersOf(index)}${number}`;

/** A line as text, whatever has parted it into cells. */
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
