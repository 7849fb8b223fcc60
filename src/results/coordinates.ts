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

/** Where a row or a channel stands in its run. */
export interface Coordinates {
  /** The number of the run. A later run has a higher one. */
  readonly run: number;
  /** The sweep node, if it has passed one. */
  readonly source: string | undefined;
  readonly route: number;
  readonly names: readonly string[];
  /** Its place in the sweep, and the swept values there. */
  readonly index: number;
  readonly swept: Readonly<Record<string, Value>>;
  /** Its place among the links of a network. */
  readonly link: number;
  /** The settings that can set a branch apart. The swept ones are among them. */
  readonly settings: ReadonlyMap<string, unknown>;
  /** Those that can only name a branch: the ones that come and go with a swept value, and how a row was counted. */
  readonly others: SettingValues;
}

const leaders = new Map<string, readonly string[]>();

/** The fields on whose values it depends whether a setting applies. A plot asks for each setting of each message. */
function leadersOf(param: string): readonly string[] {
  const known = leaders.get(param);
  if (known) return known;
  const [stage] = declaredAs(param).split(".");
  const direct = Object.keys(fieldOf(param)?.when ?? {}).map((name) => `${stage}.${name}`);
  return leaders.set(param, [...direct, ...direct.flatMap(leadersOf)]).get(param) ?? [];
}

/** Whether a field has the default that a swept one gives it, as a packet's length has from the radio. */
function defaultsBy(param: string, value: unknown, swept: Coordinates["swept"]): boolean {
  const field = fieldOf(param);
  if (field?.kind !== "number" || !field.defaultBy) return false;
  const leader = swept[`${declaredAs(param).split(".")[0]}.${field.defaultBy.field}`];
  return leader !== undefined && value === defaultOf(field, { [field.defaultBy.field]: leader });
}

export function coordinatesOf(envelope: Envelope, recipe: readonly Step[], run: number, row?: Row): Coordinates {
  const { sweep, branch, network } = envelope;
  const swept = { ...sweep?.values };
  // The value of a searched field is a result.
  const settings = settingsOf(recipe, row ? [String(row.searchParam)] : []);
  const others: Record<string, unknown> = {};
  for (const [param, value] of Object.keys(swept).length ? settings : []) {
    if (sweptAs(param) in swept) continue;
    if (defaultsBy(param, value, swept)) settings.delete(param);
    else if (leadersOf(param).some((leader) => leader in swept) && settings.delete(param)) others[param] = value;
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

/** A recipe that another node has spoiled costs only its resolved values. */
export function resolvedIfAny(recipe: readonly Step[]): SettingValues {
  try {
    return resolvedSettings(recipe);
  } catch {
    return {};
  }
}

/** A branch of one run. Its key is equal for equal routes, names and settings. */
export interface Keyed extends Pick<Coordinates, "run" | "source"> {
  readonly key: string;
}

/** A later run of a sweep replaces all that the sweep gave before. With no sweep, a branch replaces only itself. */
export const replaces = (one: Keyed, other: Keyed): boolean =>
  one.run > other.run && (one.source === undefined ? one.key === other.key : one.source === other.source);

/** The places in the flow of the nodes on a route. Branches are shown in that order, whichever ends first. */
export type PathOf = (route: number) => readonly number[];

/** Compares two lists as a dictionary compares words. */
export const byItems = (one: readonly number[], other: readonly number[]): number =>
  one.map((item, i) => item - (other[i] ?? -1)).find(Boolean) ?? one.length - other.length;
