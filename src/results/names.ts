import { SITES, type Site } from "../propagation/body/sites";
import type { Row } from "../experiment/rows/row";
import { settingText } from "./fields";

export type SettingValues = Readonly<Record<string, unknown>>;

/** What may tell a curve, a line of a table or a held run from others. It is plain data. */
export interface Identity {
  /** The user's own words: the topic, and the names of the nodes on the way. */
  readonly names: readonly string[];
  /** As they were typed. The earlier ones are preferred in a name. */
  readonly settings: SettingValues;
  /** What those at "auto" came to. */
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

/** Each label that is blank, or that another has too, gets its number. */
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
 * The shortest names that tell some things apart: the user's own words where they do, then the settings that differ,
 * and failing both the `noun` with a number. One thing alone has no name.
 */
export function distinguish(all: readonly Identity[], noun = "Branch", write = settingText): string[] {
  const common = new Set(all[0]?.names.filter((name) => all.every(({ names }) => names.includes(name))));
  const own = all.map(({ names }) => names.filter((name) => !common.has(name)).join(", "));
  const labelsOf = (parts: readonly string[][]): string[] =>
    own.map((words, i) => [words, ...parts.map((texts) => texts[i])].filter(Boolean).join(", "));
  const worthOf = (parts: readonly string[][]): number => new Set(labelsOf(parts).filter(Boolean)).size;

  let parts: string[][] = [];
  for (const param of new Set(all.flatMap(({ settings }) => Object.keys(settings)))) {
    if (distinct(all.map(({ settings }) => settings[param])) === 1) continue;
    const texts = textsOf(all, (one, digits) =>
      param in one.settings ? write(param, shownValue(one, param), digits) : "",
    );
    if (distinct(texts) > 1 && worthOf([...parts, texts]) > worthOf(parts)) parts.push(texts);
  }
  // A later setting may have made an earlier one needless.
  for (const texts of parts.toReversed()) {
    const fewer = parts.filter((other) => other !== texts);
    if (worthOf(fewer) === worthOf(parts)) parts = fewer;
  }
  return numbered(labelsOf(parts), noun);
}

/** "Left wrist 2" for the sensor "left-wrist 2". */
export const sensorName = ({ sensor = "", tx }: Row): string =>
  Object.hasOwn(SITES, String(tx)) ? String(sensor).replace(String(tx), SITES[tx as Site]) : String(sensor);
