import { messageOf, WbanError } from "../base/errors";
import { counted } from "../base/units";
import { headOf } from "../formats/binary";
import { importParsed, type ImportedFile } from "../formats/library";
import { topOf, type Table } from "../formats/table/grid";
import { withNumberedColumns } from "../formats/table/layouts/named-values";
import { columnsIn } from "../formats/table/meaning";
import { ROW_NUMBER, type Role, type UsedColumn } from "../formats/table/roles";
import { IMPORT_FIELDS, type ImportOptions } from "../measurement/import-fields";
import { parseParams } from "../params/parse";
import type { Chart } from "./chart";
import { chartOf } from "./plotter";

export interface PreviewColumn {
  /** The column's number, counted from 1. */
  readonly number: number;
  readonly title: string;
  readonly role: Role;
  readonly unit?: string;
  readonly cells: readonly string[];
}

/** What the import node's dialog shows of a file. */
export interface Preview {
  readonly caption: string;
  readonly columns: readonly PreviewColumn[];
  readonly chart?: Chart;
  readonly doubts: readonly string[];
  /** The reason why the file is refused. */
  readonly problem?: string;
}

const ROWS = 3;
const MOST_COLUMNS = 40;

/** The columns of a refused table, guessed from their titles, as a starting point for the user. */
function guessed(table: Table, options: ImportOptions): UsedColumn[] {
  let columns;
  try {
    columns = columnsIn(table, options);
  } catch {
    columns = columnsIn(table, { ...options, columns: "" });
  }
  return columns.flatMap(({ index, title, role, unit, foreign, rank, chosen }) =>
    role === "level" || (!chosen && (foreign || rank < -1)) || index === ROW_NUMBER
      ? []
      : { number: index + 1, title, role, unit },
  );
}

function columnsOf(table: Table, used: readonly UsedColumn[]): PreviewColumn[] {
  const rows = topOf(table.rows, 10 * ROWS).slice(0, ROWS);
  return table.titles.flatMap((title, i) => {
    const own = used.find(({ number }) => number === i + 1);
    if (i >= MOST_COLUMNS && !(own && used.length < MOST_COLUMNS)) return [];
    const cells = rows.map(({ cells }) => String(cells[i] ?? "").slice(0, 60));
    return { number: i + 1, title: title.slice(0, 200), role: own?.role ?? "ignore", unit: own?.unit, cells };
  });
}

function previewChart({ channels, points, fit, messages }: ImportedFile): Chart | undefined {
  try {
    return {
      ...chartOf(messages ?? [{ payload: channels?.[0] ?? points ?? fit }]),
      doubts: undefined,
      table: undefined,
    };
  } catch {
    return undefined;
  }
}

/** `whole` is false if `file` holds only the first lines of a long file. */
export async function previewFile(
  file: string | Uint8Array,
  name: string,
  settings: object,
  whole: boolean,
): Promise<Preview> {
  if (!whole && /^(PK|.\x8b)/.test(headOf(file, 2)))
    return { caption: `${name} is too large to show.`, columns: [], doubts: [] };
  const seen: { table?: Table } = {};
  let options = parseParams(IMPORT_FIELDS, {});
  const captionOf = (rows?: number, channels = 1): string =>
    [
      name || "The last file",
      whole ? "" : "its first 2 MB",
      seen.table?.layout === "table" ? "" : seen.table?.layout,
      rows && counted(rows, "row"),
      channels > 1 && `the first of ${channels} channels`,
    ]
      .filter(Boolean)
      .join(", ");
  try {
    options = parseParams(IMPORT_FIELDS, settings as Record<string, unknown>);
    const read = await importParsed(file, options, name, [], (table) => {
      seen.table = table;
      // If the next line refuses `columns`, the preview still shows the table that was just stored.
      seen.table = withNumberedColumns(table, options.columns);
    });
    const columns = seen.table ? columnsOf(seen.table, read.importedAs?.columns ?? []) : [];
    return {
      caption: captionOf(read.importedAs?.rows, read.channels?.length),
      columns,
      chart: previewChart(read),
      doubts: read.doubts,
    };
  } catch (error) {
    if (!(error instanceof WbanError)) throw error;
    const columns = seen.table ? columnsOf(seen.table, guessed(seen.table, options)) : [];
    return { caption: captionOf(), columns, doubts: [], problem: messageOf(error) };
  }
}
