import { quote } from "../../base/errors";
import { commonest } from "../../base/lists";
import { refuseLine, type Warn } from "../text";
import { isComment, looksNumeric, topOf, type Line, type Table } from "./grid";
import { NOTHING } from "./left-out";
import { withRows } from "./records";
import type { Column } from "./roles";
import { refuse } from "./wording";

// Blocks of the levels between all nodes, one block for each time. A block has a row and a column for each node.

export interface Matrix {
  readonly nodes: number;
  /** The number of columns before the first node's. */
  readonly offset: number;
  /** What stands where a node's row meets its own column, unless only empty lines mark the blocks. */
  readonly filler?: string;
}

const MOST_OFFSET = 3;

const textAt = ({ cells }: Line, index: number): string => String(cells[index] ?? "");

/** Text between the blocks is no row of one. */
function isRowOf({ nodes, offset }: Matrix, line: Line): boolean {
  const cells = line.cells.slice(offset, offset + nodes);
  const isValue = (cell: Line["cells"][number]): boolean => looksNumeric(cell) || NOTHING.test(String(cell));
  return !isComment(line) && cells.length === nodes && cells.every(isValue) && line.cells.slice(offset).some(Boolean);
}

function shapedAs(shape: Matrix, top: readonly Line[]): Matrix | undefined {
  const { nodes, offset } = shape;
  const rows = top.filter((line) => isRowOf(shape, line));
  if (nodes < 2 || rows.length <= nodes) return undefined;
  const apart = rows.every(({ number }, i) => i === 0 || number > rows[i - 1].number + 1 === (i % nodes === 0));
  const filler = textAt(rows[0], offset);
  const diagonal = rows.slice(0, 2 * nodes).every((line, i) => textAt(line, offset + (i % nodes)) === filler);
  const fillers = rows.flatMap(({ cells }) => cells.slice(offset, offset + nodes).filter((c) => String(c) === filler));
  if (diagonal && fillers.length < 0.9 * nodes * rows.length && (apart || nodes > 2 || (offset === 0 && filler !== "")))
    return { ...shape, filler };
  const levels = rows.every(({ cells }) => cells.slice(offset, offset + nodes).every((c) => !String(c).includes(":")));
  const counts = rows.every((line, i) => i === 0 || Number(textAt(line, 0)) > Number(textAt(rows[i - 1], 0)));
  return apart && levels && offset === 0 && nodes > 2 && !counts ? shape : undefined;
}

export function matrixIn({ rows }: Table): Matrix | undefined {
  const top = topOf(rows, 400);
  const width = commonest(top.map(({ cells }) => cells.length)) ?? 0;
  // A line may end in a delimiter.
  const filled = top.some(({ cells }) => (cells[width - 1] ?? "") !== "") ? width : width - 1;
  for (let offset = 0; offset <= MOST_OFFSET; offset++) {
    const matrix = shapedAs({ nodes: filled - offset, offset }, top);
    if (matrix) return matrix;
  }
  return undefined;
}

/** The row and the column of a link, each from 0. Without `link` it is the first row that has a level in that column. */
function placeOf(link: string, column: number, nodes: number): [row: number, column: number] {
  if (link === "") return [column === 0 ? 1 : 0, column];
  const [from, to] = (/^\s*(\d+)\s*>\s*(\d+)\s*$/.exec(link) ?? [0, 0, 0]).slice(1).map(Number);
  if (from === to || Math.min(from, to) < 1 || Math.max(from, to) > nodes)
    refuse(
      `link: ${quote(link)} is no link of these ${nodes} nodes.`,
      `Type a block's row and another column, each from 1 to ${nodes}, such as "1>2".`,
    );
  return [from - 1, to - 1];
}

/** The readings of one link, if the level's column is one of a matrix. */
export function oneLinkOf<Meaning extends Record<"key" | "first", Column>>(
  table: Table,
  meaning: Meaning,
  link: string,
  warn: Warn,
): [Table, Meaning] | undefined {
  const matrix = matrixIn(table);
  if (!matrix || meaning.first.index < matrix.offset || meaning.key.index >= matrix.offset) return undefined;
  const { nodes, offset, filler } = matrix;
  const [row, column] = placeOf(link, meaning.first.index - offset, nodes);
  const wanted = new Set<number>();
  let [count, last] = [0, NaN];
  table.rows((line) => {
    if (!isRowOf(matrix, line)) return;
    const place = count++ % nodes;
    if (filler === undefined ? place > 0 && line.number > last + 1 : textAt(line, offset + place) !== filler)
      refuseLine(
        line.number,
        `this is not row ${place + 1} of a block of ${nodes} nodes. A row before it is missing or damaged: mend that block, or delete it.`,
      );
    if (place === row) wanted.add(line.number);
    last = line.number;
  });
  if (link === "")
    warn(
      `The table has blocks of the levels between ${nodes} nodes. One link was read: row ${row + 1} and column ${column + 1} of each block. To choose, type its row and column as “Link” in the import node, such as "${row + 1}>${column + 1}".`,
    );
  const index = offset + column;
  return [
    withRows(table, ({ number }) => wanted.has(number)),
    { ...meaning, first: { ...meaning.first, index, title: table.titles[index] ?? "" } },
  ];
}
