import { quote } from "../../base/errors";
import { commonest, sumOf } from "../../base/lists";
import { refuseLine, type Warn } from "../text";
import { filledWidth, isComment, looksNumeric, topOf, type Cell, type Line, type Table } from "./grid";
import { NO_VALUE } from "./left-out";
import { quickNumber, differencesOf } from "./offer";
import { withRows } from "./records";
import { ROW_NUMBER, type Column } from "./roles";
import { nameOf, refuse } from "./wording";

// Logs that hold a matrix of the levels between all nodes at each time. Each block has a row and a column per node.

export interface Matrix {
  readonly nodes: number;
  /** The number of columns before the first node's. */
  readonly offset: number;
  /** The value on the diagonal. It is absent if only empty lines mark the blocks. */
  readonly filler?: string;
}

const MOST_OFFSET = 3;

const textAt = ({ cells }: Line, index: number): string => String(cells[index] ?? "");

/** Whether a line is a row of a block, and not text between the blocks. */
function isRowOf({ nodes, offset }: Matrix, line: Line): boolean {
  const cells = line.cells.slice(offset, offset + nodes);
  const isValue = (cell: Cell): boolean => looksNumeric(cell) || NO_VALUE.test(String(cell));
  return !isComment(line) && cells.length === nodes && cells.every(isValue) && cells.some((cell) => cell !== "");
}

/** Whether a value could fill the diagonal. No radio's level in dB is near 0, or beyond ±99. */
const couldFill = (text: string): boolean =>
  NO_VALUE.test(text) || Math.abs(quickNumber(text)) < 10 || Math.abs(quickNumber(text)) >= 99;

/** The value that nearly all rows have on the diagonal, and not everywhere else. The first block may be damaged. */
function fillerOf({ nodes, offset }: Matrix, rows: readonly Line[]): string | undefined {
  for (let shift = 0; shift < nodes; shift++) {
    const diagonal = rows.map((line, i) => textAt(line, offset + ((i + shift) % nodes)));
    const filler = commonest(diagonal);
    const fills = (cell: Cell): boolean => String(cell) === filler;
    const [start, whole] = [diagonal.slice(0, 2 * nodes), diagonal.filter(fills).length >= 0.9 * rows.length];
    if (!whole && !(shift === 0 && rows.length >= 2 * nodes && start.every(fills))) continue;
    const fillers = sumOf(rows.map(({ cells }) => cells.slice(offset, offset + nodes).filter(fills).length));
    return fillers - rows.length < 0.75 * (nodes - 1) * rows.length ? filler : undefined;
  }
  return undefined;
}

function shapedAs(shape: Matrix, top: readonly Line[]): Matrix | undefined {
  const { nodes, offset } = shape;
  const rows = top.filter((line) => isRowOf(shape, line));
  if (nodes < 2 || rows.length <= nodes) return undefined;
  const apart = rows.every(({ number }, i) => i === 0 || number > rows[i - 1].number + 1 === (i % nodes === 0));
  const filler = fillerOf(shape, rows);
  // A log of two receivers that take turns looks like a matrix too: each leaves the other's column empty.
  const turns = nodes === 2 && (offset > 0 || filler === "");
  if (filler !== undefined && (apart || (couldFill(filler) && !turns))) return { ...shape, filler };
  const counts = rows.every((line, i) => i === 0 || !(quickNumber(line.cells[0]) <= quickNumber(rows[i - 1].cells[0])));
  return apart && offset === 0 && nodes > 2 && !counts ? shape : undefined;
}

/** Doubts a table in equal blocks that is not a matrix. Each row of a block may still be a different sender's. */
function checkBlocks({ rows }: Table, level: Column, warn: Warn): void {
  const top = topOf(rows, 400).filter((line) => filledWidth(line) > 1 && !isComment(line));
  const starts = top.flatMap(({ number }, i) => (i === 0 || number > top[i - 1].number + 1 ? i : []));
  const lengths = differencesOf(starts);
  const length = commonest(lengths) ?? 0;
  if (length > 1 && lengths.filter((one) => one === length).length > Math.max(1, lengths.length / 2))
    warn(
      `The rows stand in blocks of ${length}. If each row of a block is another sender's, ${nameOf(level)} mixes several links: keep the rows of one.`,
    );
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

/** The row and column of a link, counted from 0. With no `link`, it is the first row off the diagonal. */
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

/** The readings of one link, if the table is a matrix and the level's column lies in it. */
export function oneLinkOf<Meaning extends Record<"key" | "first", Column>>(
  table: Table,
  meaning: Meaning,
  link: string,
  warn: Warn,
): [Table, Meaning] | undefined {
  const matrix = matrixIn(table);
  if (!matrix && meaning.key.index === ROW_NUMBER) checkBlocks(table, meaning.first, warn);
  if (!matrix || meaning.first.index < matrix.offset || meaning.key.index >= matrix.offset) return undefined;
  const { nodes, offset, filler } = matrix;
  const [row, column] = placeOf(link, meaning.first.index - offset, nodes);
  const wanted = new Set<number>();
  let [count, last] = [0, NaN];
  table.rows((line) => {
    if (!isRowOf(matrix, line)) return;
    const place = count++ % nodes;
    const own = textAt(line, offset + place);
    if (filler === undefined ? place > 0 && line.number > last + 1 : own !== filler && !NO_VALUE.test(own))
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
