import { zipSync, type Unzipped } from "fflate";
import { WbanError, messageOf, quote } from "../../base/errors";
import { sheetsIn, type Sheet, type SheetCell } from "../../vendor/xlsx";
import { unzipped } from "../packed";
import { checkFileSize } from "../text";
import { resultsIn } from "./delimited";
import { bestTable, candidateOf } from "./find";
import type { Cell, Grid, Table } from "./grid";
import { listed } from "./wording";

/** Refuses a sheet that is too large for memory. Its cells are held as a rectangle from A1, empty ones too. */
function checkExtent(sheet: Uint8Array): void {
  const xml = Buffer.from(sheet.buffer, sheet.byteOffset, sheet.length).toString("latin1");
  let [rows, columns] = [0, 0];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)([^"']*)/g)) {
    rows = Math.max(rows, Number(digits) || 0);
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    columns = Math.max(columns, column);
  }
  checkFileSize(8 * rows * (columns + 8), `A sheet of ${rows} rows and ${columns} columns`);
}

function unpack(bytes: Uint8Array): Unzipped {
  const parts = unzipped(bytes, /\.(xml|rels)$/, "the workbook");
  for (const part of Object.values(parts)) checkExtent(part);
  return parts;
}

function cellOf(cell: SheetCell | undefined): Cell {
  if (cell?.t === "e") return "#ERROR";
  if (cell?.v instanceof Date) return Number.isNaN(cell.v.getTime()) ? "#ERROR" : cell.v.toISOString();
  return typeof cell?.v === "number" ? cell.v : String(cell?.v ?? "").trim();
}

/** One sheet of an xlsx workbook: the named one, or the only one that holds a table. */
export function tableInWorkbook(bytes: Uint8Array, wanted: string): Table {
  let sheets: Sheet[];
  try {
    sheets = sheetsIn(zipSync(unpack(bytes), { level: 0 }));
  } catch (error) {
    if (error instanceof WbanError) throw error;
    throw new WbanError(
      `The file is a zip archive but no readable xlsx workbook (${messageOf(error)}). Save it as xlsx or CSV.`,
    );
  }
  const grids = sheets.map(({ name, rows }) => {
    const grid: Grid = (visit, limit = Infinity) =>
      rows.slice(0, limit).forEach((row, i) => visit({ number: i + 1, cells: Array.from(row, cellOf) }));
    return { name, ...(resultsIn(grid) ?? candidateOf(grid)) };
  });
  const withHeader = grids.filter(({ score }) => score > 1.5);
  const found = wanted
    ? grids.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase())
    : withHeader.length
      ? withHeader
      : grids.filter(({ score }) => score > 1);
  if (found.length === 1 || (grids.length === 1 && !wanted)) return bestTable([found[0] ?? grids[0]]);
  const problem = wanted
    ? `${quote(wanted)} is not in the workbook`
    : `${found.length} sheets of the workbook hold a table`;
  const names = grids.map(({ name }) => name);
  throw new WbanError(`sheet: ${problem}. It has ${listed(names, 5)}: type one in the import node.`);
}
