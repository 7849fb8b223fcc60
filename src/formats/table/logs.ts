import { rankedAt, sumOf } from "../../base/lists";
import { counted, short, tenths } from "../../base/units";
import type { Readings } from "../../measurement/trace";
import { refuseLine, type Warn } from "../text";
import { DAY_S } from "./clock";
import { isComment, topOf, type Table } from "./grid";
import type { Key } from "./keys";
import type { LeftOut } from "./left-out";
import type { Meaning } from "./meaning";
import { differencesOf } from "./offer";
import { wordColumns } from "./records";
import { dropRows, type Rows } from "./rows";
import { listed, nameOf } from "./wording";

// Checks on gains against distance or time. In all but `withoutTotal`, the rows' `firsts` are already gains in dB.

/** A model's shadowing can lift a short link a little above 0 dB, but not to this (assumed). */
const IMPOSSIBLE_DB = 20;

/** Drops a last row that is the sum or the mean of the others, to one decimal, whatever its label. */
export function withoutTotal(rows: Rows, leftOut: LeftOut): Rows {
  const { keys, firsts } = rows;
  const last = keys.length - 1;
  if (last < 3 || keys.indexOf(keys[last]) < last) return rows;
  const [distances, levels] = [sumOf(keys) - keys[last], sumOf(firsts) - firsts[last]];
  const isOver = (count: number): boolean =>
    Math.abs(distances / count - keys[last]) <= 2e-3 * keys[last] && Math.abs(levels / count - firsts[last]) <= 0.051;
  const what = isOver(1) ? "total" : isOver(last) ? "mean" : undefined;
  return what ? dropRows(rows, leftOut, (row) => (row === last ? `being the ${what} of the others` : undefined)) : rows;
}

const countPositive = ({ firsts }: Rows): number => firsts.reduce((count, gainDb) => count + Number(gainDb > 0), 0);

/** Drops impossible gains, if under half of all gains are above 0 dB. Other gains above 0 dB get a doubt. */
export function possibleGains(all: Rows, leftOut: LeftOut, warn: Warn): Rows {
  const few = countPositive(all) < all.lines.length / 2;
  const rows = dropRows(all, leftOut, (row) =>
    few && all.firsts[row] > IMPOSSIBLE_DB ? `a gain of +${short(all.firsts[row])} dB, which no link has` : undefined,
  );
  const [positive, first] = [countPositive(rows), rows.firsts.findIndex((gainDb) => gainDb > 0)];
  if (positive) {
    const more = positive > 1 ? `, one of ${positive} above 0 dB` : "";
    warn(
      `Line ${rows.lines[first]} is a gain of +${tenths(rows.firsts[first])} dB${more}, and no body amplifies. Check its sign, and the transmit power.`,
    );
  }
  return rows;
}

export function atDistances(rows: Rows, key: Key, leftOut: LeftOut): Rows {
  const { lines, keys } = rows;
  const negative = keys.findIndex((distanceMm) => distanceMm < 0);
  if (negative >= 0)
    refuseLine(
      lines[negative],
      `${nameOf(key)} is ${keys[negative]} mm, which no distance can be. Mend the value, or delete the row.`,
    );
  return dropRows(rows, leftOut, (row) => (keys[row] === 0 ? "a distance of 0" : undefined));
}

/** Whether the distances were computed from the levels: each level has one distance, and their order zigzags. */
export function followsLevel({ keys, firsts }: Rows): boolean {
  const distances = new Map<number, number>();
  for (const [i, gainDb] of firsts.entries()) {
    if ((distances.get(gainDb) ?? keys[i]) !== keys[i]) return false;
    distances.set(gainDb, keys[i]);
  }
  const falling = [...distances].sort(([a], [b]) => a - b).every(([, mm], i, all) => i === 0 || mm < all[i - 1][1]);
  const turns = keys.filter((mm, i) => (mm - keys[i - 1]) * (keys[i + 1] - mm) < 0).length;
  return falling && distances.size >= 8 && turns >= 4;
}

/** Doubts a trace that mixes several devices. With no header, any column of words may name the device. */
export function checkOneDevice({ rows, titles }: Table, { device }: Meaning, warn: Warn): void {
  const index = titles.some(Boolean) ? device?.index : wordColumns(topOf(rows)).at(0);
  if (index === undefined) return;
  const names = new Set<string>();
  rows((line) => void (isComment(line) || names.size > 3 || names.add(String(line.cells[index] ?? ""))));
  for (const noName of ["", titles[index]]) names.delete(noName);
  const [mixes, name] = device ? ["mixes", nameOf(device)] : ["may mix", `column ${index + 1}`];
  if (names.size > 1)
    warn(`The trace ${mixes} several links: ${name} has ${listed([...names].slice(0, 2))}. Keep the rows of one.`);
}

/** Time stamps become seconds since the earliest. A time of day keeps counting past midnight. */
function elapsed(keys: readonly number[], fromClock: boolean): number[] {
  let days = 0;
  const times = keys.map((key, i) => {
    if (fromClock && key < keys[i - 1] - DAY_S / 2 && keys[i - 1] < DAY_S) days++;
    return key + days * DAY_S;
  });
  const start = times.reduce((least, time) => Math.min(least, time));
  return fromClock || start > 1e8 ? times.map((time) => Math.round(1e6 * (time - start)) / 1e6) : times;
}

/** Spreads readings that share a coarse time stamp evenly over one tick of the clock. */
function spread(times: readonly number[], warn: Warn): number[] {
  const steps = differencesOf(times).filter((step) => step > 0);
  if (steps.length === times.length - 1) return [...times];
  const tick = steps.length ? rankedAt(steps, 0) : 1;
  warn(
    `${counted(times.length - 1 - steps.length, "reading")} share a time with the one before, and were spread evenly over ${short(tick)} s.`,
  );
  const result: number[] = [];
  for (let start = 0, end = 0; start < times.length; start = end) {
    while (times[end] === times[start]) end++;
    for (let i = start; i < end; i++) result.push(times[i] + (tick * (i - start)) / (end - start));
  }
  return result;
}

export function inTime({ lines, keys, firsts }: Rows, fromClock: boolean, warn: Warn): Readings {
  const times = elapsed(keys, fromClock);
  const back = times.findIndex((time, i) => time < times[i - 1]);
  if (back > 0 && times.some((time, i) => time > times[i - 1]))
    warn(
      `The time goes back at line ${lines[back]}. The readings were sorted by time, which mixes two runs if there are two.`,
    );
  const order = times.map((_, i) => i).sort((a, b) => times[a] - times[b]);
  const sorted = order.map((i) => times[i]);
  const timesS = spread(sorted, warn);
  const steps = differencesOf(timesS);
  const pause = steps.findIndex((step) => step > (timesS[steps.length] - timesS[0]) / 10);
  if (pause >= 0 && steps[pause] > 20 * rankedAt(steps, 0.5))
    warn(
      `The log pauses for ${short(steps[pause])} s before line ${lines[order[pause + 1]]}. One reading holds for all that time.`,
    );
  return { timesS, gainsDb: order.map((i) => firsts[i]) };
}
