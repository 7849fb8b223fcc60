// Finds the fields that a file's rows were swept over. Column order is not used, since a spreadsheet may change it.
import { isGapRow, type Row } from "../../experiment/rows/row";
import type { Target } from "../../params/catalog";
import { CATALOG } from "../../link/registry";
import { isResultColumn, SWEPT_UNDER } from "./columns";
import { settingOf } from "./values";

export interface SweptValue {
  readonly target: Target;
  /** The column that holds the swept value under its short name, such as `powerDbm`. */
  readonly column: string;
  readonly value: Row[string];
}

/** A label lists as "name=value" every setting that is neither swept nor at its default. */
const labelParts = ({ label = "" }: Row): string[] => String(label).toLowerCase().split(/,\s/);

const isInLabel = (row: Row, { param, name }: Target): boolean =>
  labelParts(row).some((part) => [param, name].some((one) => part.startsWith(`${one.toLowerCase()}=`)));

/** A key that rows of one branch share as `target` is swept. It omits settings whose use depends on `target`. */
function branchOf(row: Row, { stage, name }: Target): string {
  const dependent = Object.entries(CATALOG[stage].fields).flatMap(([other, { when }]) =>
    when && name in when ? [other, `${stage}.${other}`].map((one) => one.toLowerCase()) : [],
  );
  const parts = labelParts(row).filter((part) => part !== "default" && !dependent.includes(part.split("=")[0]));
  return JSON.stringify([row.run, row.branch, row.sensor, parts]);
}

type Finder = (row: Row) => SweptValue | undefined;

/** Rows have a column such as `priority` even with no sweep. Its field was swept if it varies within a branch. */
function byVariation(rows: readonly Row[], column: string, target: Target): Finder {
  const { param } = target;
  const holders = rows.filter((row) => param in row && !isInLabel(row, target));
  const branches = new Map(holders.map((row) => [row, branchOf(row, target)]));
  const values = new Map<string | undefined, Set<unknown>>();
  for (const [row, branch] of branches) values.set(branch, (values.get(branch) ?? new Set()).add(row[param]));
  // A gap has no settings but the swept ones.
  const hasGaps = holders.some(isGapRow);
  return (row) =>
    branches.has(row) && param !== row.searchParam && (hasGaps || Number(values.get(branches.get(row))?.size) > 1)
      ? { target, column, value: row[param] }
      : undefined;
}

/** Only a sweep makes a column such as `powerDbm`. Of the fields so named, pick the one that most rows match. */
function byAgreement(rows: readonly Row[], column: string, targets: readonly Target[]): Finder {
  const agrees = (row: Row, target: Target): boolean =>
    column in row && row[target.param] === row[column] && target.param !== row.searchParam;
  const votes = (target: Target): number => rows.filter((row) => agrees(row, target) && !isInLabel(row, target)).length;
  const ranked = targets
    .filter((target) => rows.some((row) => agrees(row, target)))
    .sort((a, b) => votes(b) - votes(a));
  return (row) => {
    if (!(column in row)) return undefined;
    const hasSettings = (): boolean => Object.keys(row).some((name) => name.includes("."));
    const target =
      ranked.find((one) => agrees(row, one)) ??
      ranked.at(0) ??
      (targets.length === 1 && !hasSettings() ? targets[0] : undefined);
    // At a sweep point where a field has no effect, the row has no "stage.field" column for it.
    const value = target && (target.param in row ? row[target.param] : settingOf(target.field, row[column]));
    return target && value !== undefined ? { target, column, value } : undefined;
  };
}

/** The swept values of each row, in the order of the sweep's axes: the last axis runs fastest. */
export function sweptValuesOf(rows: readonly Row[]): SweptValue[][] {
  const finders = [...SWEPT_UNDER]
    .filter(([column]) => rows.some((row) => column in row))
    .flatMap(([column, targets]) =>
      isResultColumn(column)
        ? targets.map((target) => byVariation(rows, column, target))
        : byAgreement(rows, column, targets),
    );
  const axes = finders.map((find) => {
    const found = rows.map(find);
    const values = found.flatMap((one) => one?.value ?? []);
    return { found, changes: values.filter((value, i) => value !== values[i - 1]).length };
  });
  axes.sort((a, b) => a.changes - b.changes);
  return rows.map((_, place) => axes.flatMap(({ found }) => found[place] ?? []));
}
