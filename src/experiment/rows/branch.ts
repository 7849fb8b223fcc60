import type { Step } from "../../link/channel/types";
import { applies, isUsual, type Field } from "../../params/fields";
import { CATALOG } from "../../link/registry";
import { declaredAs, ownerName } from "../../params/names";
import { isNetwork } from "../sweep/unused";
import { targetsOf } from "../../params/catalog";
import { counted } from "../../base/units";
import { nameKey } from "../../random/stream";

const SET_BY_NETWORK = targetsOf(CATALOG).flatMap(({ stage, name, param }) =>
  CATALOG[stage].setByNetwork?.[name] ? param : [],
);

/** What a message records about its path through the flow, besides the recipe. */
export interface Branch {
  /** A number that identifies the path: two different paths through a flow have different numbers. */
  readonly route: number;
  /** The names that the user gave to the nodes on the path. */
  readonly names: readonly string[];
  /** The settings of the node that made a row, such as "monteCarlo.maxTrials", if the recipe does not hold them. */
  readonly rules?: Readonly<Record<string, unknown>>;
}

/** The settings in force as "stage.field", leaving out the swept ones and those that have no effect. */
export function settingsOf(recipe: readonly Step[], swept: readonly string[]): Map<string, unknown> {
  const settings = new Map<string, unknown>();
  const leftOut = isNetwork(recipe) ? [...swept, ...SET_BY_NETWORK] : swept;
  const seen = new Map<string, number>();
  for (const { stage, params } of recipe) {
    const first = ownerName(stage, params.fixed === true, 1);
    seen.set(first, (seen.get(first) ?? 0) + 1);
    const owner = ownerName(first, false, seen.get(first) ?? 1);
    const fields = CATALOG[stage]?.fields ?? {};
    const network = params.mode === "network";
    for (const name of Object.keys(fields)) {
      // In a network, the link's own sensor (`tx`) identifies the link, so it replaces the list of all sensors.
      const counts = network && (name === "tx" || name === "sensors") ? name === "tx" : applies(fields, name, params);
      if (counts && !leftOut.includes(`${first}.${name}`)) settings.set(`${owner}.${name}`, params[name]);
    }
  }
  return settings;
}

/** A value for a label or a caption. A text of many lines is named by its length and a checksum, as "21 lines #3fa2". */
export function inOneLine(field: Field | undefined, value: unknown): string {
  const text = String(value);
  if (field?.kind !== "text" || !field.lines) return text;
  return `${counted(text.split("\n").length, "line")} #${(nameKey(text) >>> 16).toString(16)}`;
}

/** A label names these stages' fields as "stage.field". The other stages keep their short field names. */
const ALWAYS_NAMED = Object.keys(CATALOG).filter((stage) => CATALOG[stage].repeats || CATALOG[stage].network);

/** A label: the nodes' names, then each setting that is not at its default, as in "Rake, detector=rake, fingers=8". */
export function labelOf(recipe: readonly Step[], swept: readonly string[], names: readonly string[]): string {
  const network = recipe.some(({ params }) => params.mode === "network");
  const changed = [...settingsOf(recipe, swept)].flatMap(([param, value]) => {
    const [stage, name] = declaredAs(param).split(".");
    const usual = isUsual(CATALOG[stage].fields[name], value) && !(network && name === "tx");
    const holders = Object.keys(CATALOG).filter(
      (other) => !ALWAYS_NAMED.includes(other) && name in CATALOG[other].fields,
    );
    const shared = ALWAYS_NAMED.includes(stage) || holders.length > 1;
    return usual || name === "seed" || name === "fixed"
      ? []
      : [`${shared ? param : name}=${inOneLine(CATALOG[stage].fields[name], value)}`];
  });
  return [...names, ...changed].join(", ") || "default";
}
