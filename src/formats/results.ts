import { parse } from "papaparse";
import { quote, WbanError } from "../base/errors";
import { FORMAT_VERSION } from "../base/version";
import type { Step } from "../channel/types";
import { columnOf } from "../experiment/grid";
import type { Envelope } from "../experiment/messages";
import type { Row } from "../experiment/row";
import { targetsOf } from "../params/catalog";
import { parseParams } from "../params/parse";
import type { Value } from "../params/values";
import { CATALOG } from "../stages/registry";
import { follows } from "../channel/steps";
import { ownersOf } from "../params/names";

// Rows of results, read again from the CSV that the export node, a plot or `wban run --csv` wrote.

const MAX_ROWS = 10_000;
const TEXT_COLUMNS = [
  "label",
  "stop",
  "warning",
  "answer",
  "found",
  "theory",
  "version",
  "tx",
  "rx",
  "searchParam",
  "sensor",
  "protocol",
  "branch",
  "run",
];
/** A separator in one of these could only group thousands, and would be read as a decimal one. */
const COUNTS = ["trials", "seed", "bits", "bitErrors", "packets", "packetErrors", "outages"];
const MUST_BE_NUMBERS = /^((ber|per|outage)(Low|High|Theory)?|\w+(Mean|Std|P\d+))$/;
const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

function valueOf(name: string, cell: string, line: number): number | string {
  // A quote before a sign keeps a spreadsheet from taking text for a formula.
  const text = cell.trim().replace(/^'(?=\s*[=+\-@])/, "");
  const typed = text.replace("−", "-");
  if (COUNTS.includes(name) && !/^\d+$/.test(typed) && !/^\d([.,]\d+)?e\+?\d+$/i.test(typed))
    throw new WbanError(`Line ${line}: ${name} is ${quote(cell)}, which is not a count. Write it in digits alone.`);
  const number = NUMBER.test(typed) ? Number(typed.replace(",", ".")) : NaN;
  if (Number.isFinite(number) && !TEXT_COLUMNS.includes(name)) return number;
  if (!MUST_BE_NUMBERS.test(name)) return text;
  throw new WbanError(
    `Line ${line}: ${name} is ${quote(cell)}, which is not a number. Mend the value, or delete the row.`,
  );
}

function rowsIn(text: string, start: number): Row[] {
  const skipped = text.slice(0, start).split("\n").length;
  const delimiter = /trials"? *([,;\t])/.exec(text.slice(start))?.[1];
  const { data, errors } = parse<string[]>(text.slice(start), { delimiter, newline: "\n" });
  const names = data[0].map((name) => name.trim());
  if (errors.length)
    throw new WbanError(
      `Line ${skipped + (errors[0].row ?? 0)}: a quotation mark is not closed, or stands inside a value. Mend the line.`,
    );
  const rows = data.slice(1).flatMap((cells, i) => {
    const line = skipped + i + 1;
    if (cells.every((cell) => cell.trim() === "") || cells.join() === data[0].join()) return [];
    const filled = cells.flatMap((cell, k) => (cell.trim() === "" ? [] : [[names[k], cell] as const]));
    const row: Row = Object.fromEntries(filled.map(([name, cell]) => [name, valueOf(name, cell, line)]));
    if (
      cells.length >= names.findLastIndex(Boolean) + 1 &&
      filled.every(([name]) => name) &&
      "trials" in row &&
      "stop" in row
    )
      return [row];
    throw new WbanError(
      `Line ${line} has ${cells.length} values, or not its trials and stop, and the header has ${names.length}. Mend or delete it.`,
    );
  });
  if (rows.length === 0 || rows.length > MAX_ROWS)
    throw new WbanError(
      `The file has ${rows.length} rows of results, and 1 to ${MAX_ROWS} can be read. Export them again, or in parts.`,
    );
  return rows;
}

function recipeOf(row: Row): Step[] {
  const owners = Object.keys(CATALOG).flatMap((stage) =>
    ownersOf(stage, Object.keys(row)).map((owner) => [owner, stage]),
  );
  return owners.flatMap(([owner, stage]) => {
    const { fields } = CATALOG[stage];
    const given = Object.keys(fields).flatMap((name) =>
      `${owner}.${name}` in row ? [[name, row[`${owner}.${name}`]] as const] : [],
    );
    return given.length
      ? { version: FORMAT_VERSION, stage, params: parseParams(fields, Object.fromEntries(given)) }
      : [];
  });
}

/** The swept fields: those whose short column has the value of their long one. */
export function sweptIn(row: Row): string[] {
  const same = (column: string, param: string): boolean => column in row && String(row[column]) === String(row[param]);
  const columns = Object.keys(row);
  // In a file of several sweeps, the later ones' columns come last.
  const isSwept = (column: string): boolean =>
    columns.indexOf(column) < columns.indexOf("label") || !ROW_COLUMNS.includes(column);
  return targetsOf(CATALOG)
    .filter(
      ({ param, name }) =>
        param !== row.searchParam &&
        [name, columnOf(param, [`other.${name}`])].some((column) => same(column, param) && isSwept(column)),
    )
    .map(({ param }) => param);
}

/** Columns that every row may have, and that share their name with a field. */
const ROW_COLUMNS = [
  "tx",
  "rx",
  "seed",
  "bitRateBps",
  "method",
  "runs",
  "durationS",
  "application",
  "payloadBytes",
  "priority",
  "deadlineMs",
];

/** Columns that a file adds to a row. */
const BESIDE = ["version", "branch", "run"];

/** Each row or gap as the message that a row once was, with its recipe and its place in its sweep. */
export function readResults(text: string, headerAt: number): Envelope[] {
  const read = rowsIn(text, headerAt).map((row) => {
    const recipe = recipeOf(row);
    const valueOfParam = (param: string): Value =>
      recipe.find((step) => follows(step, param.split(".")[0]))?.params[param.split(".")[1]] as Value;
    const values = Object.fromEntries(sweptIn(row).map((param) => [param, valueOfParam(param)]));
    return { row, recipe, values, axes: Object.keys(values).join() };
  });
  const grids = new Map<string, { places: Map<string, number>; sizes: Record<string, number> }>();
  for (const axes of new Set(read.map((one) => one.axes))) {
    const points = read.filter((one) => one.axes === axes).map(({ values }) => values);
    const places = new Map(
      [...new Set(points.map((values) => JSON.stringify(values)))].map((key, index) => [key, index]),
    );
    const sizes = Object.fromEntries(
      Object.keys(points[0]).map((param) => [param, new Set(points.map((values) => values[param])).size]),
    );
    grids.set(axes, { places, sizes });
  }
  return read.map(({ row, recipe, values, axes }): Envelope => {
    const { places, sizes } = grids.get(axes) as NonNullable<ReturnType<typeof grids.get>>;
    const index = places.get(JSON.stringify(values)) ?? 0;
    const place = { index, points: places.size, sizes, repeat: 0, trials: 1, values, point: index, instant: 0 };
    const inLabel = String(row.label ?? "")
      .split(/,\s/)
      .filter((part) => part && part !== "default" && !/^[\w.]+=/.test(part));
    const given = [row.run, row.branch].flatMap((name) => (name === undefined ? [] : String(name).split(/,\s/)));
    const names = [...new Set([...given, ...inLabel])];
    const doubts = row.warning ? [String(row.warning)] : [];
    return {
      payload: Object.fromEntries(
        Object.entries(row).filter(([name]) => !name.includes(".") && !BESIDE.includes(name)),
      ),
      recipe,
      version: String(row.version ?? ""),
      branch: { route: 0, names },
      warnings: doubts,
      doubts,
      ...(axes ? { sweep: { id: `file:${axes}`, source: `file:${axes}`, ...place } } : {}),
      ...(row["topology.mode"] === "network" ? { network: { index: 0, count: 1 } } : {}),
    };
  });
}
