import { short, withPrefix } from "../base/units";
import { SITES } from "../body/sites";
import { isUsual, type Field } from "../params/fields";
import { unitSymbol } from "../params/units";
import { CATALOG } from "../stages/registry";
import { axisLabel } from "./chart";
import { declaredAs } from "../params/names";

const FIELDS = new Map<string, Field>(
  Object.entries(CATALOG).flatMap(([stage, { fields }]) =>
    Object.entries(fields).map(([name, field]) => [`${stage}.${name}`, field] as const),
  ),
);

const fieldOf = (param: string): Field | undefined => FIELDS.get(declaredAs(param));

const unitOf = (field: Field | undefined): string => (field?.kind === "number" ? unitSymbol(field.unit) : "");

/** A value as a person would write it: "2.4 GHz" for "2.4ghz". */
export function valueText(param: string, value: unknown): string {
  const field = fieldOf(param);
  if (field?.kind === "choice") return field.options[String(value)] ?? String(value);
  if (field?.kind === "choices" && Array.isArray(value))
    return value.map((one) => field.options[String(one)] ?? String(one)).join(" and ");
  if (typeof value === "boolean") return value ? "on" : "off";
  return typeof value === "number" ? short(value, 4) : String(value);
}

/** "Fingers 4", or for a choice that speaks for itself, "Rake". */
export function settingText(param: string, value: unknown): string {
  const field = fieldOf(param);
  const text = valueText(param, value);
  if (field?.kind === "choice" && !["none", "auto", "off"].includes(String(value))) return text;
  if (field?.kind === "number" && field.unit?.match(/Hz|b\/s/) && typeof value === "number")
    return `${field.label} ${withPrefix(value, field.unit)}`;
  // The noise's mode is a setting of its own, and says which ratio the level is.
  const label = param === "noise.levelDb" ? "Level" : (field?.label ?? param);
  return `${label} ${text.toLowerCase()} ${value === "auto" ? "" : unitOf(field)}`.trim();
}

/** The title of a swept axis. The noise level is named after the ratio that it sets. */
export function paramLabel(param: string, noiseMode?: unknown): string {
  const field = fieldOf(param);
  const label = param === "noise.levelDb" && noiseMode ? valueText("noise.mode", noiseMode) : (field?.label ?? param);
  return axisLabel(label, unitOf(field));
}

export interface Identity {
  readonly names: readonly string[];
  readonly settings: ReadonlyMap<string, unknown>;
}

/** The shortest names that tell branches apart: the user's own where they do, and then the settings that differ. */
export function distinguish(branches: readonly Identity[]): string[] {
  const distinct = (labels: readonly string[]): number => new Set(labels).size;
  let labels = branches.map(({ names }) =>
    names.filter((name) => !branches.every((other) => other.names.includes(name))).join(", "),
  );
  for (const param of new Set(branches.flatMap(({ settings }) => [...settings.keys()]))) {
    const values = branches.map(({ settings }) => (settings.has(param) ? settingText(param, settings.get(param)) : ""));
    const longer = labels.map((label, i) => [label, values[i]].filter(Boolean).join(", "));
    if (
      distinct(longer) > distinct(labels) ||
      (branches.length > 1 && labels.some((label, i) => !label && values[i]) && distinct(values) > 1)
    )
      labels = longer;
  }
  if (branches.length === 1) return labels;
  return labels.map((label, i) =>
    label === "" || labels.indexOf(label) !== labels.lastIndexOf(label) ? `${label || "Branch"} ${i + 1}` : label,
  );
}

/** As settingText, but a site does not speak for itself: "Transmitter chest". */
export function namedSetting(param: string, value: unknown): string {
  const field = fieldOf(param);
  return field?.kind === "choice" && field.options === SITES
    ? `${field.label} ${valueText(param, value).toLowerCase()}`
    : settingText(param, value);
}

export function isDefault(param: string, value: unknown): boolean {
  const field = fieldOf(param);
  return field !== undefined && isUsual(field, value);
}

/** A field at its default that only comes and goes with the value of a swept one tells no branch from another. */
export function comesWithSweep(param: string, value: unknown, swept: readonly string[]): boolean {
  const [stage] = declaredAs(param).split(".");
  return (
    isDefault(param, value) &&
    Object.keys(fieldOf(param)?.when ?? {}).some((other) => swept.includes(`${stage}.${other}`))
  );
}
