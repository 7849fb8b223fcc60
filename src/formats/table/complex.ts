import { topOf, type Cell, type Grid, type Table } from "./grid";

const COMPLEX = /^\(?([-+]?[\d.]+(?:e[-+]?\d+)?) ?([-+]) ?([\d.]+(?:e[-+]?\d+)?)[ij]\)?$/i;

const isComplex = (cell: Cell): boolean => typeof cell === "string" && cell.length < 60 && COMPLEX.test(cell);

/** MATLAB and NumPy write a complex number in one cell, as 0.1-0.2i. Such a column is split in two. */
export function withComplexSplit(table: Table): Table {
  const split = new Set(
    topOf(table.rows, 10).flatMap(({ cells }) => cells.flatMap((cell, i) => (isComplex(cell) ? i : []))),
  );
  if (split.size === 0 || table.layout !== "table") return table;
  function partsOf(cell: Cell): Cell[] {
    const [, re, sign, im] = COMPLEX.exec(String(cell).slice(0, 60)) ?? [];
    return re ? [re, sign + im] : [cell, 0];
  }
  const rows: Grid = (visit, limit) =>
    table.rows(
      (line) => visit({ ...line, cells: line.cells.flatMap((cell, i) => (split.has(i) ? partsOf(cell) : cell)) }),
      limit,
    );
  const titles = table.titles.flatMap((title, i) =>
    split.has(i) ? [`${title} re`.trim(), `${title} im`.trim()] : title,
  );
  return { ...table, titles, rows: Object.assign(rows, { delimiter: table.rows.delimiter }) };
}
