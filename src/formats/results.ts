import { FORMAT_VERSION } from "../base/version";
import type { Step } from "../link/channel/types";
import type { Envelope } from "../experiment/rows/messages";
import type { Row } from "../experiment/rows/row";
import { ownersOf, sweptAs } from "../params/names";
import { parseField, parseParams } from "../params/parse";
import type { Value } from "../params/values";
import { CATALOG } from "../link/registry";
import { columnsOf } from "./csv";
import { sweptValuesOf } from "./rows/axes";
import { SWEPT_UNDER } from "./rows/columns";
import { doubtsOn } from "./rows/damage";
import { rowsIn } from "./rows/lines";
import type { Table } from "./table/grid";
import type { Warn } from "./text";

// Reads rows of results back from a table that the export node, a plot or `wban run` wrote.

/** The prefixes of these setting columns, each with its stage. "interference2" always follows "interference". */
function ownersIn(columns: readonly string[]): [owner: string, stage: string][] {
  return Object.keys(CATALOG).flatMap((stage) => {
    const owners = ownersOf(stage, columns);
    const waiting = owners.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }));
    return owners.map((owner): [string, string] => {
      const next = waiting.findIndex((one) => sweptAs(one) === sweptAs(owner));
      return [waiting.splice(next, 1)[0], stage];
    });
  });
}

function recipeOf(row: Row, owners: ReturnType<typeof ownersIn>): Step[] {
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

/** The swept fields of a row. Its columns must be in their original order, with swept values before the label. */
export function sweptFieldsOf(row: Row): string[] {
  const columns = Object.keys(row);
  return columns
    .slice(0, Math.max(0, columns.indexOf("label")))
    .flatMap((column) => SWEPT_UNDER.get(column)?.find(({ param }) => row[param] === row[column])?.param ?? []);
}

const LONGEST_WARNING = 5000;

/** Splits a row's `warning` back into its doubts, at a full stop where one part is another row's whole warning. */
function doubtsIn(warning: string, warnings: ReadonlySet<unknown>): string[] {
  for (const { index } of warning.length > LONGEST_WARNING ? [] : warning.matchAll(/(?<=\.) /g)) {
    const parts = [warning.slice(0, index), warning.slice(index + 1)];
    if (parts.some((part) => warnings.has(part))) return parts.flatMap((part) => doubtsIn(part, warnings));
  }
  return [warning];
}

/** Columns that the file has but the original row did not. */
const ADDED_COLUMNS = ["version", "branch", "run"];

/** Rebuilds the message of each row or gap, with its recipe and its position in its sweep. */
export function readResults(table: Table, warn: Warn): Envelope[] {
  const lines = rowsIn(table, warn);
  const swept = sweptValuesOf(lines.map(({ row }) => row));
  const damage = doubtsOn(lines, swept, warn);
  const owners = ownersIn(columnsOf(lines.map(({ row }) => row)).filter((name) => name.includes(".")));
  const warnings = new Set(lines.map(({ row }) => row.warning));
  const read = lines.map(({ row }, place) => {
    const values = Object.fromEntries(
      swept[place].map(({ target: { param, field }, value }) => [param, parseField(param, field, value) as Value]),
    );
    const doubts = [...(row.warning ? doubtsIn(String(row.warning), warnings) : []), ...damage[place]];
    if (doubts.length) row.warning = doubts.join(" ");
    return { row, recipe: recipeOf(row, owners), values, axes: Object.keys(values).join(), doubts };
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
  return read.map(({ row, recipe, values, axes, doubts }): Envelope => {
    const { places, sizes } = grids.get(axes) as NonNullable<ReturnType<typeof grids.get>>;
    const index = places.get(JSON.stringify(values)) ?? 0;
    const place = { index, points: places.size, sizes, repeat: 0, trials: 1, values, point: index, instant: 0 };
    const inLabel = String(row.label ?? "")
      .split(/,\s/)
      .filter((part) => part && part.toLowerCase() !== "default" && !/^[\w.]+=/.test(part));
    const given = [row.run, row.branch].flatMap((name) => (name === undefined ? [] : String(name).split(/,\s/)));
    const names = [...new Set([...given, ...inLabel])];
    return {
      payload: Object.fromEntries(
        Object.entries(row).filter(([name]) => !name.includes(".") && !ADDED_COLUMNS.includes(name)),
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
