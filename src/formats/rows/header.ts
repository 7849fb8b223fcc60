import { WbanError } from "../../base/errors";
import type { Candidate } from "../table/find";
import { rowsAfter, topOf, type Grid, type Line } from "../table/grid";

/** The layout of a table that holds this package's own rows of results. */
export const ROWS_LAYOUT = "rows of results";

/** Above the scores of all other tables. */
const SCORE = 10;
const TITLE_ROWS = 50;

/** "Delivery ratio", "DELIVERY_RATIO" and "deliveryRatio" are one title. */
export const spellingOf = (title: string): string => title.toLowerCase().replace(/[\s_"]/g, "");

/** Results always have `trials` and `stop`. A log may have "Trials" and "Stop", so that spelling needs a third. */
function isRowsHeader({ cells }: Line): boolean {
  const titles = cells.map((cell) => spellingOf(String(cell)));
  if (titles.at(-1)?.endsWith(";")) return false;
  const exact = cells.includes("trials") && cells.includes("stop");
  const third = ["label", "seed", "version"].some((name) => titles.includes(name));
  return exact || (third && titles.includes("trials") && titles.includes("stop"));
}

/** The grid as a table of rows of results, if it has their header. */
export function rowsCandidate(grid: Grid): Candidate | undefined {
  const header = topOf(grid, TITLE_ROWS).find(isRowsHeader);
  if (!header) return undefined;
  const titles = header.cells.map(String);
  return {
    score: SCORE,
    read: () => ({ layout: ROWS_LAYOUT, titles, rows: rowsAfter(grid, header.number), preamble: [] }),
  };
}

/** Refuses results that lack `trials` or `stop`. They would be misread as a log, with a setting as its key. */
export function refuseHalfRows(titles: readonly string[]): void {
  const spelt = titles.map(spellingOf);
  const missing = ["trials", "stop"].find((name) => !spelt.includes(name));
  if (missing && spelt.includes("topology.mode"))
    throw new WbanError(
      `The file holds rows of results, but has no column "${missing}". Put that column back, or export the rows again.`,
    );
}
