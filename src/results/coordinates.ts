import type { Step } from "../link/channel/types";
import { settingsOf } from "../experiment/rows/branch";
import { namesOf, type Envelope } from "../experiment/rows/messages";
import type { Row } from "../experiment/rows/row";
import { defaultOf } from "../params/fields";
import { declaredAs, sweptAs } from "../params/names";
import type { Value } from "../params/values";
import { resolvedSettings } from "../link/settings/resolved";
import { fieldOf } from "./fields";
import type { SettingValues } from "./names";

/** The position of a row or a channel in its run. */
export interface Coordinates {
  /** The number of the run. A later run has a higher number. */
  readonly run: number;
  /** The id of the sweep node that the message has passed, if any. */
  readonly source: string | undefined;
  readonly route: number;
  readonly names: readonly string[];
  /** The index of the sweep point, and the swept values at that point. */
  readonly index: number;
  readonly swept: Readonly<Record<string, Value>>;
  /** The index among the links of a network. */
  readonly link: number;
  /** The settings that can separate one branch from another, including the swept settings. */
  readonly settings: ReadonlyMap<string, unknown>;
  /** Settings used only to name a branch: those that a swept value switches on or off, and how a row was counted. */
  readonly others: SettingValues;
}

const conditionCache = new Map<string, readonly string[]>();

/** The fields that decide whether a setting applies. Cached, since a plot asks for each setting of each message. */
function conditionFieldsOf(param: string): readonly string[] {
  const known = conditionCache.get(param);
  if (known) return known;
  const [stage] = declaredAs(param).split(".");
  const direct = Object.keys(fieldOf(param)?.when ?? {}).map((name) => `${stage}.${name}`);
  return conditionCache.set(param, [...direct, ...direct.flatMap(conditionFieldsOf)]).get(param) ?? [];
}

/** Whether a field has the default that a swept field gives it. For example, the radio sets the packet length. */
function defaultsBy(param: string, value: unknown, swept: Coordinates["swept"]): boolean {
  const field = fieldOf(param);
  if (!field || !("defaultBy" in field) || !field.defaultBy) return false;
  const other = swept[`${declaredAs(param).split(".")[0]}.${field.defaultBy.field}`];
  return other !== undefined && value === defaultOf(field, { [field.defaultBy.field]: other });
}

export function coordinatesOf(envelope: Envelope, recipe: readonly Step[], run: number, row?: Row): Coordinates {
  const { sweep, branch, network } = envelope;
  const swept = { ...sweep?.values };
  // The value of a searched field is a result, not a setting.
  const settings = settingsOf(recipe, row ? [String(row.searchParam)] : []);
  const others: Record<string, unknown> = {};
  for (const [param, value] of Object.keys(swept).length ? settings : []) {
    if (sweptAs(param) in swept) continue;
    if (defaultsBy(param, value, swept)) settings.delete(param);
    else if (conditionFieldsOf(param).some((other) => other in swept) && settings.delete(param)) others[param] = value;
  }
  if (row) Object.assign(others, branch?.rules, "seed" in row && { "topology.seed": row.seed });
  return {
    run,
    source: sweep?.source,
    route: branch?.route ?? 0,
    names: namesOf(envelope),
    index: sweep?.index ?? 0,
    swept,
    link: network?.index ?? 0,
    settings,
    others,
  };
}

/** The values that "auto" settings resolved to, or none if another node has corrupted the recipe. */
export function resolvedIfAny(recipe: readonly Step[]): SettingValues {
  try {
    return resolvedSettings(recipe);
  } catch {
    return {};
  }
}

/** A branch of one run. Two branches have the same key if their routes, names and settings are equal. */
export interface Keyed extends Pick<Coordinates, "run" | "source"> {
  readonly key: string;
}

/** A later run of a sweep replaces all the sweep's earlier branches. With no sweep, a branch replaces only itself. */
export const replaces = (one: Keyed, other: Keyed): boolean =>
  one.run > other.run && (one.source === undefined ? one.key === other.key : one.source === other.source);

/** The positions in the flow of the nodes on a route. Branches are shown in this order, whichever finishes first. */
export type PathOf = (route: number) => readonly number[];

/** Compares two lists in lexicographic order. */
export const byItems = (one: readonly number[], other: readonly number[]): number =>
  one.map((item, i) => item - (other[i] ?? -1)).find(Boolean) ?? one.length - other.length;
