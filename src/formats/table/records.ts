import { quote } from "../../base/errors";
import { commonest } from "../../base/lists";
import { filledWidth, isComment, looksNumeric, topOf, type Cell, type Grid, type Line, type Table } from "./grid";
import type { LeftOut } from "./left-out";
import { quickNumber } from "./offer";
import type { Column } from "./roles";

// The log of a phone or a node may mix kinds of record, with no header. A word early in each line names its kind.

const MOST_KINDS = 50;

const isWord = (cell: Cell = ""): boolean => /^\p{L}/u.test(String(cell)) && !looksNumeric(cell);

/** The columns in which nearly every row has a word, and not always the same. */
export function wordColumns(lines: readonly Line[], among = 8): number[] {
  const rows = lines.filter((line) => !isComment(line));
  return Array.from({ length: among }, (_, index) => index).filter((index) => {
    const words = rows.map(({ cells }) => cells[index]).filter(isWord);
    return words.length > 0.8 * rows.length && new Set(words).size > 1;
  });
}

/** Whether each kind of record has its own width. */
export function hasKindsOfWidth(rows: readonly Line[]): boolean {
  const index = wordColumns(rows, 3).at(0);
  if (index === undefined) return false;
  const widths = new Map(rows.map((line) => [line.cells[index], filledWidth(line)]));
  const usual = commonest(rows.map(({ cells }) => cells[index]));
  const regular = rows.filter((line) => widths.get(line.cells[index]) === filledWidth(line));
  return regular.length > 0.9 * rows.length && rows.filter(({ cells }) => cells[index] === usual).length > 2;
}

/** The table with only the rows for which `keep` is true. */
export function withRows(table: Table, keep: (line: Line) => boolean): Table {
  const rows: Grid = (visit, limit) => table.rows((line) => void (keep(line) && visit(line)), limit);
  return { ...table, rows: Object.assign(rows, { delimiter: table.rows.delimiter }) };
}

interface RecordKind {
  readonly width: number;
  numbers: number;
  /** How many of those numbers have the size of a radio's level in dB. */
  levels: number;
}

/** Drops the kinds of record, such as a phone's GPS lines, that hold no level in the level's column. */
export function withReadingsOnly(table: Table, level: Column, leftOut: LeftOut): Table {
  const index = table.titles.some(Boolean) ? undefined : wordColumns(topOf(table.rows), 3).at(0);
  if (index === undefined || index === level.index) return table;
  const kindOf = ({ cells }: Line): string => (isWord(cells[index]) ? String(cells[index]) : "");
  const kinds = new Map<string, RecordKind>();
  table.rows((line) => {
    if (isComment(line) || kinds.size > MOST_KINDS) return;
    const kind = kinds.get(kindOf(line)) ?? { width: filledWidth(line), numbers: 0, levels: 0 };
    kinds.set(kindOf(line), kind);
    const cell = line.cells[level.index] ?? "";
    const value = quickNumber(String(cell).replace(/ ?dbm?$/i, ""));
    kind.numbers += Number(looksNumeric(cell));
    kind.levels += Number(level.role === "rssi" ? value <= -10 : Math.abs(value) >= 10 && Math.abs(value) < 200);
  });
  const main = [...kinds.values()].reduce((best, kind) => (kind.levels > best.levels ? kind : best));
  if (kinds.size > MOST_KINDS || main.levels === 0) return table;
  function isReading(line: Line): boolean {
    const { width, numbers, levels } = kinds.get(kindOf(line)) ?? main;
    return isComment(line) || levels > numbers / 2 || (width === main.width && level.role !== "rssi" && numbers > 0);
  }
  table.rows((line) => {
    if (!isReading(line)) leftOut.addAside(line.number, `being another kind of record, ${quote(kindOf(line))}`);
  });
  return withRows(table, isReading);
}
