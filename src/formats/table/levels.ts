import { extent, rankedAt } from "../../base/lists";
import { short, toFiniteDb } from "../../base/units";
import type { ImportOptions } from "../../measurement/import-fields";
import { fillerDoubt, whyUnmeasured } from "../filler";
import type { Warn } from "../text";
import type { LeftOut } from "./left-out";
import type { Meaning } from "./meaning";
import { isLogKey, unitsOf, type Column, type Role } from "./roles";
import { dropRows, type Rows } from "./rows";
import { choose, nameOf, refuse } from "./wording";

// Decides the kind of level in a column, from its numbers if its title does not say, and converts levels to gains.

export type Settled = Column & { readonly role: Role };

/** No radio measures a level beyond ± this many dB. */
const MAX_LEVEL_DB = 400;
/** What loggers write for "no reading", such as the 127 of Bluetooth's HCI. */
const PLACEHOLDERS = [127, -127, -128, 255, -255, -200, 0];
const POWER_PLACEHOLDERS = [...PLACEHOLDERS, -1, 100];
/** A placeholder value counts as a true reading if it lies this near the other readings (assumed). */
const NEAR_DB = { rssi: 15, other: 40 };
/** The range of transmit powers on a body (assumed). A beacon's "txpower" lies below it: it is the RSSI at 1 m. */
const [LEAST_TX_DBM, MOST_TX_DBM] = [-40, 30];

export const isTransmitPower = (dbm: number): boolean => dbm >= LEAST_TX_DBM && dbm <= MOST_TX_DBM;

/** Units that give no gain by themselves: dBµV or mV needs an impedance, dBFS a calibration, and dB/m a length. */
const UNREAD_UNIT = /[([_/ ](db ?[µμum]?v(?:\/m)?|dbfs|[µμum]v|[np]w|db ?\/ ?[cmk]?m|(?<=[([])v)[)\]]?$/i;
const POWER_RATIO = /squared|\^ ?2|²|pdp/i;

const looksLikeDb = (values: readonly number[]): boolean => rankedAt(values, 0.9) < 0 && rankedAt(values, 0.5) < -1;

/** The level's column with its role and unit settled. */
export function settledLevel(
  { key, first, txPower }: Meaning,
  rows: Rows,
  { quantity, powerDbm }: ImportOptions,
  warn: Warn,
): Settled {
  const as = (role: Role, unit?: string): Settled => ({ ...first, role, unit });
  const { role, unit, chosen } = first;
  const values = rows.firsts;
  const power = unitsOf("rssi").includes(unit ?? "") ? unit : undefined;
  const inDb = (kind: Role): Settled => as(kind, kind === "rssi" ? (power ?? "dBm") : "dB");
  const example = (kind: string): string => choose(`${first.index + 1}=${kind}`);
  const [least, most] = extent(values);
  const ratio = least >= 0 && most <= 1 && most > 0;

  if (chosen) return role === "amplitude" || unit === "linear" ? as(role as Role, unit) : inDb(role as Role);
  const unread = role === "amplitude" ? undefined : UNREAD_UNIT.exec(first.title)?.[1];
  if (unread)
    refuse(
      `${nameOf(first)} is in ${unread}, which is not read.`,
      "Convert it to a received power in dBm, or to a gain or a loss in dB.",
    );
  if (ratio && unit !== "dB" && !power && POWER_RATIO.test(first.title)) return as("gain", "linear");
  const amplitude = role === "amplitude" || first.parameter !== undefined;
  if (quantity !== "auto" && !(quantity === "gain" && ratio && unit !== "dB" && key.role !== "distance"))
    return inDb(quantity);
  const relative = key.role === "delay" && powerDbm === "auto" && !txPower;
  if (power && role !== "loss") return relative ? as("gain", "dB") : inDb("rssi");
  if (role === "rssi" || (role === "loss" && unit !== "linear")) return inDb(role);
  if (isLogKey(key) && role !== "gain" && !first.parameter)
    refuse(
      `${nameOf(first)} could be a gain or a loss, or a received power.`,
      `Choose one under “Levels are” in the import node, or head it "Gain (dB)" or "Loss (dB)".`,
    );
  if (unit === "dB" || (isLogKey(key) && !ratio)) return inDb("gain");
  if (looksLikeDb(values)) {
    if (role === "amplitude" || unit)
      warn(`${nameOf(first)} is negative, which no amplitude is, so it was read in dB.`);
    return inDb("gain");
  }
  if (role === "amplitude" || (amplitude && (ratio || unit))) return as("amplitude");
  if (/power|pdp/i.test(first.title) && unit && least >= 0) return as("gain", "linear");
  const problem = `${nameOf(first)} could be in dB, or linear, or no level at all.`;
  return refuse(
    problem,
    ratio
      ? `A ratio of powers is "${first.index + 1}=gain linear". If it is an amplitude: ${example("amplitude")}`
      : `Export the level in dB. If it is a loss in dB: ${example("loss dB")}`,
  );
}

/** Refuses a level column that holds the same filler in every row. */
export function checkMeasured({ first }: Meaning, { firsts, seconds }: Rows): void {
  const linear =
    first.role === "re" ||
    (first.unit !== "dB" &&
      firsts[0] >= 0 &&
      (first.role === "amplitude" || first.unit === "linear" || (first.parameter !== undefined && firsts[0] === 0)));
  // A linear value above 1 may be a radio's raw count.
  const levelOf = (value: number, i: number): number =>
    Math.min(0, toFiniteDb(value ** 2 + (first.role === "re" ? seconds[i] ** 2 : 0)));
  const levelsDb = linear ? firsts.map(levelOf) : firsts;
  const problem = firsts.length > 1 && whyUnmeasured(nameOf(first), levelsDb);
  if (problem) refuse(problem, "Measure the transmission and export it, or choose another column in the import node.");
}

/** Doubts a sweep that may be a filler, and a log of nothing but zeros. */
export function checkFiller(
  { key, first }: Meaning,
  { firsts }: Rows,
  gainsDb: readonly number[],
  { gainOffsetDb }: ImportOptions,
  warn: Warn,
): void {
  const measuredDb = key.role === "frequency" && gainsDb.map((gainDb) => gainDb - gainOffsetDb);
  const levelsDb = measuredDb || (key.role !== "delay" && firsts.every((value) => value === 0) && firsts);
  const doubt = levelsDb && fillerDoubt(nameOf(first), levelsDb);
  if (doubt) warn(doubt);
}

/** Drops the rows whose level is a placeholder for a missing reading, such as an RSSI of 127. */
export function withoutPlaceholders(rows: Rows, level: Settled, { key, repeats }: Meaning, leftOut: LeftOut): Rows {
  const marks = !isLogKey(key) ? [] : level.role === "rssi" ? POWER_PLACEHOLDERS : PLACEHOLDERS;
  const limit = level.unit === undefined || level.unit === "linear" ? 1e30 : MAX_LEVEL_DB;
  const [least, most] = extent(rows.firsts.filter((value) => !marks.includes(value) && Math.abs(value) < limit));
  const nearDb = NEAR_DB[level.role === "rssi" ? "rssi" : "other"];
  const stray = (value: number): boolean =>
    least <= most ? value < least - nearDb || value > most + nearDb : level.role === "rssi" && value !== 0;
  return dropRows(rows, leftOut, (row) => {
    const [first, second] = [rows.firsts[row], rows.seconds.at(row) ?? 0];
    const tooLarge = Math.abs(first) >= limit ? first : Math.abs(second) >= 1e30 ? second : undefined;
    const isPlaceholder = tooLarge !== undefined || (marks.includes(first) && stray(first));
    return isPlaceholder
      ? `the placeholder ${tooLarge ?? first}${repeats.length ? "" : ` in ${nameOf(level)}`}`
      : undefined;
  });
}

function txPowersOf(
  rows: Rows,
  level: Settled,
  { txPower }: Meaning,
  { powerDbm }: ImportOptions,
  warn: Warn,
): readonly number[] {
  if (powerDbm !== "auto") return rows.lines.map(() => powerDbm);
  if (!txPower)
    refuse(
      `${nameOf(level)} is a received power, which gives a gain only with the transmit power.`,
      'Type “Transmit power” in the import node, or add a column "Tx power (dBm)".',
    );
  const powers = rows.txPowers;
  const usualDbm = rankedAt(powers, 0.5);
  if (txPower.chosen || isTransmitPower(usualDbm)) return powers;
  const problem = `${nameOf(txPower)} is ${short(usualDbm)} dBm, which looks like ${usualDbm < 0 ? "a beacon's calibration value, its RSSI at 1 m," : "a radio's own code, or a placeholder,"} and not a transmit power.`;
  const remedy = "Type the true one as “Transmit power” in the import node.";
  // A loss under 25 dB is too small for a beacon's link, so the column cannot be the transmit power.
  if (usualDbm >= 100 || rankedAt(rows.firsts, 0.5) - usualDbm > -25) refuse(problem, remedy);
  warn(`${problem} ${remedy}`);
  return powers;
}

/** The gain of each row, in dB. */
export function gainsOf(rows: Rows, level: Settled, meaning: Meaning, options: ImportOptions, warn: Warn): number[] {
  const { role, unit } = level;
  const powers = role === "rssi" ? txPowersOf(rows, level, meaning, options, warn) : [];
  function gainOf(first: number, i: number): number {
    if (role === "re" || role === "amplitude")
      return toFiniteDb(first ** 2 + (role === "re" ? rows.seconds[i] ** 2 : 0));
    if (unit === "linear") return toFiniteDb(Math.max(0, first));
    return role === "loss" ? 0 - first : first - (powers[i] ?? 0);
  }
  const { gainOffsetDb } = options;
  const gains = rows.firsts.map((first, i) => gainOf(first, i) + gainOffsetDb);
  const said = level.chosen || options.quantity !== "auto";
  if (
    !said &&
    (isLogKey(meaning.key) || role === "loss") &&
    gains.filter((gainDb) => gainDb > 0).length > gains.length / 2
  ) {
    if (role === "rssi" && rankedAt(rows.firsts, 0.5) > 0)
      refuse(
        `${nameOf(level)} is positive, which no received power in dBm is. It may lack its sign, or be in percent or in a radio's own steps.`,
        "Convert it to dBm. For steps of 1 dB, type the radio's offset as gainOffsetDb.",
      );
    const problem = role === "loss" ? "is a loss with the sign of a gain" : "gives gains above 0 dB";
    refuse(
      `${nameOf(level)} ${problem}, so its sign is in doubt: is it a gain or a loss?`,
      "Choose one under “Levels are” in the import node.",
    );
  }
  return gains;
}
