import { SITES } from "../propagation/body/sites";
import { isGapRow, type Row } from "../experiment/rows/row";
import type { Identity, SettingValues } from "../results/names";
import { readableTable, type ShownLine } from "../results/readable";
import { fileRows } from "../results/table";
import { sweptFieldsOf } from "../formats/results";
import type { Citation } from "../results/citations";
import type { Chart, Table } from "./chart";
import { figureOf, runsShown } from "./figure";
import { branchesOf, namesOfRuns, type DrawnRun } from "./held";
import type { PlotOptions } from "./options";
import { unique, sharedSettings } from "./origins";

/** All that the editor and a report show of one plot. */
export interface Picture {
  readonly chart: Chart;
  /** The reason why the picture is out of date, if it is. */
  readonly old?: string;
  /** The names of the held runs, in order. */
  readonly held: readonly string[];
  readonly canHold: boolean;
  /** The held run that was removed last can be brought back. */
  readonly canRestore?: boolean;
}

/** The tables, settings and sources behind a picture. */
export interface Details {
  /** A line for each row and each gap. If there are no rows, this is the chart's own table. */
  readonly table?: Table;
  /** The chart's own table, if there are rows too. */
  readonly moreTable?: Table;
  readonly rows: readonly Row[];
  /** The number of rows that arrived beyond the table's limit. */
  readonly beyond: number;
  /** The settings that all runs share. */
  readonly settings: SettingValues;
  /** The name and the branches of each run. */
  readonly runs: readonly { readonly name: string; readonly branches: readonly Identity[] }[];
  readonly citations: readonly Citation[];
}

export function pictureOf(latest: DrawnRun, held: readonly DrawnRun[], options: PlotOptions, old?: string): Picture {
  const shown = runsShown(latest, held);
  const names = namesOfRuns(shown);
  return {
    chart: figureOf(latest, held, options),
    old,
    held: held.map((run) => names[shown.indexOf(run)] ?? `${run.chart.title} (other axes)`),
    canHold: latest.chart.kind === "xy" && shown.includes(latest),
  };
}

/** Rows stored by release 2 have no `places`, so their swept values are read from their columns. */
const linesOf = ({ rows, places }: DrawnRun, run: string): ShownLine[] =>
  rows.map((row, i) => ({
    ...(places?.[i] ?? {
      branch: "",
      swept: Object.fromEntries(sweptFieldsOf(row).map((param) => [param, row[param]])),
      more: {},
    }),
    row,
    run,
  }));

function ownTable(chart: Chart, hasRows: boolean): Table | undefined {
  if (chart.kind !== "body" || chart.links.length === 0 || hasRows) return chart.table;
  return {
    columns: ["From", "To", "Distance (mm)", ""],
    rows: chart.links.map(({ tx, rx, distanceMm, text }) => [SITES[tx], SITES[rx], distanceMm, text]),
  };
}

export function detailsOf(latest: DrawnRun, held: readonly DrawnRun[], options: PlotOptions): Details {
  const runs = runsShown(latest, held);
  const names = runs.length > 1 ? namesOfRuns(runs) : [""];
  const lines = runs.map((run, i) => linesOf(run, names[i]));
  const beyond = runs.reduce((sum, run) => sum + (run.beyond ?? 0), 0);
  const all = lines.flat();
  const hasRows = all.some(({ row }) => !isGapRow(row));
  const [table, moreTable] = [
    ...(all.length ? [readableTable(all, beyond)] : []),
    ownTable(figureOf(latest, held, options), hasRows),
  ];
  return {
    table,
    moreTable,
    rows: lines.flatMap((own, i) => fileRows(own).map((row) => (names[i] ? { ...row, run: names[i] } : row))),
    beyond,
    settings: sharedSettings(runs.map(({ settings }) => settings)),
    runs: runs.map((run, i) => ({ name: names[i], branches: branchesOf(run) })),
    citations: unique(runs.flatMap(({ citations }) => citations)),
  };
}
