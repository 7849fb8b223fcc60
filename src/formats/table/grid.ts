import { type Cell, type Column, headerIn, withUnitRow } from "./columns";

/** The cells of one row of a file, trimmed, with the line on which it starts. */
export interface Line {
  readonly number: number;
  readonly cells: readonly Cell[];
}

/** A table that can be read more than once without being held in memory. */
export interface Grid {
  (visit: (line: Line) => void, limit?: number): void;
  /** Semicolons part its columns, as they do where 1.500 may mean 1500. */
  readonly semicolons?: boolean;
}

/** A header lies within this many rows of the top. */
const PREAMBLE_ROWS = 200;

export const isEmpty = ({ cells }: Line): boolean => cells.every((cell) => cell === "");

const looksNumeric = (cell: Cell): boolean =>
  typeof cell === "number" || /^[-+\u2212]?[\d.,]+(e[-+]?\d+)?$/i.test(cell);

export const isData = ({ cells }: Line): boolean => cells.filter(looksNumeric).length >= 2;

export interface Layout {
  /** The line of the header, or the one before the data where there is none. */
  readonly after: number;
  readonly width: number;
  readonly columns?: readonly Column[];
  /** The row above the data, where it was not understood as a header. */
  readonly unread?: readonly Cell[];
}

const filledWidth = ({ cells }: Line): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** Where the data start. Of several rows that could be the header, it is the last before the first row of numbers. */
export function layoutOf(grid: Grid): Layout | undefined {
  const top: Line[] = [];
  grid((line) => void (isEmpty(line) || top.push(line)), PREAMBLE_ROWS);
  let layout: Layout | undefined;
  for (const [i, line] of top.entries()) {
    const withUnits = i + 1 < top.length ? withUnitRow(line.cells, top[i + 1].cells) : undefined;
    const columns = headerIn(withUnits ?? line.cells);
    if (columns) layout = { after: top[withUnits ? i + 1 : i].number, width: filledWidth(line), columns };
    else if (layout && isData(line)) break;
  }
  const first = top.findIndex(isData);
  if (layout || first < 0) return layout;
  const above = first > 0 && filledWidth(top[first - 1]) > 1 ? top[first - 1].cells : undefined;
  return { after: top[first].number - 1, width: filledWidth(top[first]), unread: above };
}
