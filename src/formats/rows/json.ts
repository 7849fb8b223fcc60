import { spend } from "../../base/effort";
import { quote, WbanError } from "../../base/errors";
import { isRecord } from "../../base/objects";
import type { Cell, Grid, Table } from "../table/grid";

export const JSON_LAYOUT = "rows of results in JSON";

const cellOf = (value: unknown): Cell =>
  typeof value === "number" || typeof value === "string"
    ? value
    : value === null || value === undefined
      ? ""
      : JSON.stringify(value);

/** One row of results or a list of them as a table, or undefined if the JSON holds something else. */
export function tableInJson(json: unknown): Table | undefined {
  const items: unknown[] = Array.isArray(json) ? json : [json];
  if (!isRecord(items[0]) || !("trials" in items[0] && "stop" in items[0])) return undefined;
  spend(20_000 * items.length);
  const records = items.map((item, i) => {
    if (isRecord(item)) return item;
    throw new WbanError(`Row ${i + 1} is ${quote(item)}, which is no row of results. Delete it.`);
  });
  const titles = [...new Set(records.flatMap(Object.keys))];
  const rows: Grid = (visit, limit = Infinity) =>
    records
      .slice(0, limit)
      .forEach((row, i) => visit({ number: i + 1, cells: titles.map((name) => cellOf(row[name])) }));
  return { layout: JSON_LAYOUT, titles, rows, preamble: [] };
}
