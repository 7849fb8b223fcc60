import { WbanError } from "../../base/errors";
import { withComplexSplit } from "./complex";
import { filledWidth, isComment, isData, numberCount, topOf, type Grid, type Line, type Table } from "./grid";
import { anritsuBench, anritsuHandheld } from "./layouts/anritsu";
import type { Layout } from "./layouts/blocks";
import { citi } from "./layouts/citi";
import { cst } from "./layouts/cst";
import { hfss } from "./layouts/hfss";
import { beginAndEnd, formattedData } from "./layouts/keysight";
import { namedValues } from "./layouts/named-values";
import { plainTable } from "./layouts/plain";
import { rohdeSchwarz, rohdeSchwarzSpectrum } from "./layouts/rohde-schwarz";
import { isHeader } from "./titles";

const LAYOUTS: readonly Layout[] = [
  citi,
  beginAndEnd,
  formattedData,
  rohdeSchwarz,
  rohdeSchwarzSpectrum,
  anritsuBench,
  anritsuHandheld,
  hfss,
  cst,
];

/** One way to read a file as a table, such as with one delimiter. */
export interface Candidate {
  /** 0 for no table; from 1 for numbers; from 2 for a header that is understood; from 4 for a maker's layout. */
  readonly score: number;
  read(): Table | undefined;
  /** The same lines as a log of named values, if they are one. `delimited` is the best table of plain columns. */
  named?(delimited: Table | undefined): Table | undefined;
}

/** The share of the cells that are numbers, in the rows that have a number and another cell. */
function numericShare(lines: readonly Line[]): number {
  const data = lines.filter((line) => numberCount(line) > 0 && filledWidth(line) > 1 && !isComment(line));
  const cells = data.reduce((sum, line) => sum + filledWidth(line), 0);
  return cells && data.reduce((sum, line) => sum + numberCount(line), 0) / cells;
}

/** Whether tabs or semicolons split all rows evenly. They then beat spaces, which may find numbers in notes. */
const isTabulated = ({ delimiter }: Grid, rows: readonly Line[]): boolean =>
  (delimiter === "\t" || delimiter === ";") &&
  rows.length > 0 &&
  rows.every(
    (line) =>
      isData(line) &&
      line.cells.length === rows[0].cells.length &&
      !line.cells.some((cell) => /^[-+\d.,e]+ +[-+\d]/.test(String(cell))),
  );

/** `tail` is the end of the file, for a layout whose numbers start late. */
export function candidateOf(grid: Grid, tail?: Grid): Candidate {
  const top = topOf(grid);
  const layout = LAYOUTS.find((one) => one.fits(top));
  if (layout) {
    const share = numericShare([...top, ...(tail ? topOf(tail) : [])]);
    return { score: share ? 4 + share : 1.9, read: () => layout.read(grid, top) };
  }
  const table = plainTable(grid, top);
  const named = (delimited: Table | undefined): Table | undefined => namedValues(grid, top, delimited);
  if (!table) return { score: 0, read: () => undefined, named };
  const rows = topOf(table.rows, 20).filter((line) => !isComment(line));
  const fitting = rows.some((line) => numberCount(line) > 0 && filledWidth(line) === table.titles.length);
  // Known titles do not count as a header if this delimiter leaves the rows with no number, or with cells like "12,".
  const isSplit = (line: Line): boolean => numberCount(line) > 0 && !/\d[,;]$/.test(String(line.cells[0]));
  const headed = isHeader(table.titles) && (rows.length === 0 || rows.some(isSplit));
  const score = headed ? 2 + Number(fitting) : 1 + (isTabulated(grid, rows) ? 1 : numericShare(rows)) / 2;
  return { score, read: () => withComplexSplit(table), named };
}

/** The table of the candidate with the highest score. The first wins a tie. */
export function bestTable(candidates: readonly Candidate[]): Table {
  const best = candidates.reduce((best, one) => (one.score > best.score ? one : best));
  const delimited = best.read();
  // Named values need no delimiter, so the last candidate serves as well as any.
  const table = (best.named && candidates.at(-1)?.named?.(delimited)) ?? delimited;
  if (table) return table;
  throw new WbanError(
    'The file is not one that can be read: Touchstone, SigMF, a Castalia map, or a table with a header such as "Distance (cm), Path loss (dB)".',
  );
}
