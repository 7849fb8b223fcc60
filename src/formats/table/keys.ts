import { extent } from "../../base/lists";
import type { ImportOptions } from "../../measurement/import-fields";
import { type Warn } from "../text";
import { clockSeconds, epochUnit } from "./clock";
import { isComment, topOf, type Table } from "./grid";
import { countsDays, quickNumber } from "./offer";
import { bestOf, isKeyRole, ROW_NUMBER, unitsOf, type Column, type KeyRole } from "./roles";
import { unitNamed } from "./units";
import { choose, nameOf, namesOf, refuse } from "./wording";

// The key is a table's independent variable: a distance, a frequency, a delay or a time.

export type Key = Column & {
  readonly role: KeyRole;
  /** The column that gives each row's unit. */
  readonly unitIndex?: number;
};

/** Whether a column is constant (steady), strictly monotonic (sweeps), or neither (varies). */
function trendOf({ rows }: Table, { index }: Column): "steady" | "sweeps" | "varies" {
  const steps = new Set<number>();
  let last = NaN;
  rows((line) => {
    const value = parseFloat(String(line.cells[index]).replace(",", "."));
    if (Number.isNaN(value) || isComment(line)) return;
    if (!Number.isNaN(last)) steps.add(Math.sign(value - last));
    last = value;
  });
  return steps.has(1) || steps.has(-1) ? (steps.size === 1 ? "sweeps" : "varies") : "steady";
}

function largestOf({ rows }: Table, { index }: Column): number {
  return extent(topOf(rows, 200).map(({ cells }) => Math.abs(quickNumber(cells[index])) || 0))[1];
}

/** Drops the false keys of a log against time: a packet's latency, and a distance estimated from the RSSI. */
function besideTime(table: Table, keys: readonly Column[]): readonly Column[] {
  if (!keys.some(({ role }) => role === "time")) return keys;
  const isLatency = (key: Column): boolean =>
    key.role === "delay" && largestOf(table, key) * (SECONDS[key.unit ?? ""] ?? 0) >= LONGEST_DELAY_S;
  return keys.filter((key) => !isLatency(key) && !(key.role === "distance" && key.rank < 0));
}

/** Picks the key's role among several. A sweep may also list its distance, and a list of distances the time. */
function roleOf(table: Table, keys: readonly Column[], value: Column, complex: boolean, warn: Warn): KeyRole {
  const [distance, frequency, delay] = (["distance", "frequency", "delay"] as const).map((role) =>
    bestOf(keys.filter((key) => key.role === role)).at(0),
  );
  if (keys.every(({ role }) => role === keys[0].role)) return keys[0].role as KeyRole;
  const moves = distance && trendOf(table, distance) !== "steady";
  const trend = frequency && trendOf(table, frequency);
  const pathsFirst = delay && frequency && delay.index < frequency.index && trendOf(table, delay) !== "steady";
  if (trend === "sweeps" && !pathsFirst && (!moves || complex)) return "frequency";
  if (delay && (!moves || complex)) return "delay";
  if (delay && moves) {
    const role = value.role === "level" || value.role === "amplitude" ? "delay" : "distance";
    const [used, other] = role === "delay" ? [delay, distance] : [distance, delay];
    warn(
      `The levels were read against ${nameOf(used)}, not ${nameOf(other)}. ${choose(`${other.index + 1}=${other.role}`)}`,
    );
    return role;
  }
  if (frequency && trend === "varies" && complex) return "frequency";
  if (frequency && trend !== "steady")
    warn(`The rows are of several frequencies, in ${nameOf(frequency)}, and were taken together.`);
  const time = keys.find(({ role }) => role === "time");
  if (distance && !moves && time)
    warn(
      `The rows are all at one distance, and were not read against ${nameOf(time)}. ${choose(`${time.index + 1}=time`)}`,
    );
  return distance ? "distance" : "time";
}

/** The key of a column. In "Freq, S11, Freq, S21" each trace has its own: the nearest one to its left. */
export function keyBefore(keys: readonly Column[], { index }: Column): Column | undefined {
  const apart = keys.every((key, i) => i === 0 || key.index > keys[i - 1].index + 1);
  return keys.length === 1
    ? keys[0]
    : apart && keys.every(({ title }) => title === keys[0].title)
      ? keys.findLast((key) => key.index < index)
      : undefined;
}

/** A unit that is not in the title, but in a line above such as "Frequency in MHz", or in the numbers' size. */
function impliedUnit({ preamble }: Table, role: KeyRole, largest: number): string | undefined {
  const about = { distance: /dist/i, frequency: /freq|\bx\b/i, delay: /delay|time/i, time: /time/i }[role];
  for (const line of preamble) {
    const word = /(?:units?|\bin)\W+([a-zµ]+)\W*$/i.exec(line.slice(0, 200))?.[1];
    const unit = word && about.test(line) ? unitNamed(word) : undefined;
    if (unit && unitsOf(role).includes(unit)) return unit;
  }
  // In kHz, 3e8 would be 300 GHz, which no analyzer sweeps to, so the unit is Hz.
  if (role === "frequency") return largest >= 3e8 ? "Hz" : undefined;
  return role === "time" ? epochUnit(largest) : undefined;
}

/** Tells a delay from a time: every log lasts longer than this, and every echo comes sooner. */
const LONGEST_DELAY_S = 1e-4;
const SECONDS: Readonly<Record<string, number | undefined>> = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };

function withUnit(table: Table, key: Key, { unit: setting }: ImportOptions, warn: Warn): Key {
  const cells = topOf(table.rows, 200).map((line) => line.cells[key.index] ?? "");
  const largest = largestOf(table, key);
  const typed = setting === "auto" || (key.chosen && key.unit) ? undefined : unitNamed(setting);
  if (typed && !unitsOf(key.role).includes(typed))
    refuse(
      `unit: "${typed}" is not a unit of ${key.role}, which ${nameOf(key)} is.`,
      `Leave “First column in” at “From the header”, or choose a unit of ${key.role}.`,
    );
  if (typed && key.unit && typed !== key.unit)
    warn(`${nameOf(key)} was read in ${typed}, as the import node says, not as its header does.`);
  const unit = typed ?? key.unit ?? impliedUnit(table, key.role, largest);
  if (unit) {
    const brief = largest > 0 && largest * (SECONDS[unit] ?? Infinity) < LONGEST_DELAY_S;
    return { ...key, unit, role: key.role === "time" && !key.chosen && brief ? "delay" : key.role };
  }
  if (/^units?$/i.test(table.titles[key.index + 1] ?? "")) return { ...key, unitIndex: key.index + 1 };
  // Cells such as "12 cm" and time stamps carry their own unit. A bare number does not.
  const bare = cells.some(
    (cell) => /^(?!\p{L}{3})[^:]*[\d.]$/u.test(String(cell)) && clockSeconds(String(cell)) === undefined,
  );
  if (!bare && key.index !== ROW_NUMBER) return key;
  const units = unitsOf(key.role);
  const likeliest = {
    distance: largest < 10 ? "m" : largest < 400 ? "cm" : "mm",
    frequency: largest < 100 ? "GHz" : largest < 1e5 ? "MHz" : "Hz",
    delay: largest > 0 && largest < 1e-4 ? "s" : "ns",
    time: countsDays(cells.map(quickNumber)) ? "day" : largest > Math.min(2000, 50 * cells.length) ? "ms" : "s",
  }[key.role];
  return refuse(
    `${nameOf(key)} has no unit that is read: it could be ${units.slice(0, -1).join(", ")} or ${units.at(-1)}.`,
    choose(`${key.index < 0 ? "row" : key.index + 1}=${key.role} ${likeliest}`),
  );
}

/** Finds the key for the measured column `value`. `alike` lists the best columns with the key's role. */
export function keyOf(
  table: Table,
  columns: readonly Column[],
  [value, complex]: [Column, boolean],
  options: ImportOptions,
  warn: Warn,
): { key: Key; alike: Column[] } | undefined {
  const all = columns.filter(({ role, foreign, chosen }) => isKeyRole(role) && (chosen || !foreign));
  const worded = all.filter(({ rank }) => rank > -2);
  const keys = worded.length ? besideTime(table, worded) : all;
  if (keys.length === 0) return undefined;
  const role = roleOf(table, keys, value, complex, warn);
  const alike = bestOf(keys.filter((key) => key.role === role));
  // Several time columns differ only in their origin, so any of them will do.
  const key = keyBefore(alike, value) ?? (role === "time" ? (alike.find(({ unit }) => unit) ?? alike[0]) : undefined);
  if (!key) refuse(`${namesOf(alike)} could each be the ${role}.`, choose(`${alike[0].index + 1}=${role}`));
  if (!key.chosen && /\b(log_?(10)?|lg|ln) ?[([]|\blog_?10|^log[ _](d|f)/i.test(key.title))
    refuse(`${nameOf(key)} is a logarithm, which is not read.`, `Add a column with the ${role} itself.`);
  if (key.rank < 0 && role !== "frequency" && options.unit === "auto")
    warn(
      `${nameOf(key)} was taken for the measured ${role}, though its title does not say so. ${choose(`${key.index + 1}=${role}`)}`,
    );
  return { key: withUnit(table, key as Key, options, warn), alike };
}
