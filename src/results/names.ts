import { SITES, type Site } from "../propagation/body/sites";
import type { Row } from "../experiment/rows/row";
import { settingText } from "./fields";

export type SettingValues = Readonly<Record<string, unknown>>;

/** The plain data that can distinguish a curve, a line of a table or a held run from the others. */
export interface Identity {
  /** The user's own words: the topic, and the names of the nodes on the way. */
  readonly names: readonly string[];
  /** The settings as the user typed them. The earlier settings are preferred when a name is chosen. */
  readonly settings: SettingValues;
  /** The values that "auto" settings resolved to. */
  readonly resolved?: SettingValues;
}

export const shownValue = ({ settings, resolved }: Identity, param: string): unknown =>
  resolved?.[param] ?? settings[param];

const distinct = (values: readonly unknown[]): number => new Set(values.map(String)).size;

/** The texts of some values, with as many digits as it takes to tell them apart. */
export function textsOf<Value>(values: readonly Value[], write: (value: Value, digits: number) => string): string[] {
  const [few, more, all] = [4, 7, 15].map((digits) => values.map((value) => write(value, digits)));
  return [few, more].find((texts) => distinct(texts) === distinct(all)) ?? all;
}

/** Adds a number to each label that is blank or repeated. */
export function numbered(labels: readonly string[], noun: string): string[] {
  const counts = new Map<string, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  if (labels.length < 2 || (counts.size === labels.length && !counts.has(""))) return [...labels];
  const withNumber = (label: string, i: number): string =>
    label ? `${label}, ${noun.toLowerCase()} ${i + 1}` : `${noun} ${i + 1}`;
  return numbered(
    labels.map((label, i) => (label && counts.get(label) === 1 ? label : withNumber(label, i))),
    noun,
  );
}

/**
 * The shortest names that distinguish the identities. A name uses the user's own words first, then the settings that
 * differ, and as a last resort `noun` with a number. A single identity gets an empty name.
 */
export function distinguish(all: readonly Identity[], noun = "Branch", write = settingText): string[] {
  const common = new Set(all[0]?.names.filter((name) => all.every(({ names }) => names.includes(name))));
  const own = all.map(({ names }) => names.filter((name) => !common.has(name)).join(", "));
  const labelsOf = (parts: readonly string[][]): string[] =>
    own.map((words, i) => [words, ...parts.map((texts) => texts[i])].filter(Boolean).join(", "));
  const distinctLabels = (parts: readonly string[][]): number => new Set(labelsOf(parts).filter(Boolean)).size;

  let parts: string[][] = [];
  for (const param of new Set(all.flatMap(({ settings }) => Object.keys(settings)))) {
    if (distinct(all.map(({ settings }) => settings[param])) === 1) continue;
    const texts = textsOf(all, (one, digits) =>
      param in one.settings ? write(param, shownValue(one, param), digits) : "",
    );
    if (distinct(texts) > 1 && distinctLabels([...parts, texts]) > distinctLabels(parts)) parts.push(texts);
  }
  // A later setting may have made an earlier setting redundant.
  for (const texts of parts.toReversed()) {
    const fewer = parts.filter((other) => other !== texts);
    if (distinctLabels(fewer) === distinctLabels(parts)) parts = fewer;
  }
  return numbered(labelsOf(parts), noun);
}

/** "Left wrist 2" for the sensor "left-wrist 2". */
export const sensorName = ({ sensor = "", tx }: Row): string =>
  Object.hasOwn(SITES, String(tx)) ? String(sensor).replace(String(tx), SITES[tx as Site]) : String(sensor);
