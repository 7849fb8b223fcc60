import { WbanError } from "../../base/errors";
import type { GainPoint } from "../../measurement/fits";
import type { ImportOptions } from "../../measurement/import-fields";
import type { Measurement } from "../../measurement/imported";
import { furthestPoints } from "../../measurement/outliers";
import { refuseLine, type Warn } from "../text";
import { topOf, type Table } from "./grid";
import { LeftOut } from "./left-out";
import { gainsOf, settledLevel, withoutPlaceholders, type Settled } from "./levels";
import { atDistances, checkOneDevice, followsLevel, inTime, possibleGains, withoutTotal } from "./logs";
import { meaningOf, type Meaning } from "./meaning";
import { settledPair, settledPhase } from "./phases";
import { checkTypedPower } from "./replaced-power";
import type { TableReading } from "./roles";
import { readRows, type Rows } from "./rows";
import { pathsOf, samplesOf, sweepOf } from "./samples";
import { choose, nameOf, titleOf } from "./wording";

export type TableContent = { readonly reading: TableReading } & (
  | { readonly points: GainPoint[] }
  | { readonly items: readonly { readonly name?: string; readonly measurement: Measurement }[] }
);

/** A real impulse response has amplitudes of both signs; nothing else has. */
function checkAmplitudes({ lines, firsts }: Rows, level: Settled, { key }: Meaning, warn: Warn): void {
  const negative = level.role === "amplitude" || level.unit === "linear" ? firsts.findIndex((value) => value < 0) : -1;
  if (negative < 0) return;
  const problem = `${nameOf(level)} is ${firsts[negative]}, and an amplitude is not negative.`;
  if (key.role !== "delay" || level.role !== "amplitude")
    refuseLine(lines[negative], `${problem} ${choose(`${level.index + 1}=gain dB`)}`);
  warn(`Line ${lines[negative]}: ${problem} Such values were taken to have the opposite phase.`);
}

function some(rows: Rows, leftOut: LeftOut): Rows {
  if (rows.lines.length > 0) return rows;
  const [why = "The table has a header and no rows."] = leftOut.sentences();
  throw new WbanError(
    `${why} ${leftOut.count ? "No row is left. Check the columns in the import node." : "Add the measurements under it."}`,
  );
}

const HIDDEN_FADES =
  "If the rows that were left out are lost packets, they hid the deepest fades, and the trace looks better than the link was.";

/** What a table holds: gains against distance or time, a sweep, or paths. */
export function readTable(table: Table, options: ImportOptions, warn: Warn): TableContent {
  if (table.doubt) warn(table.doubt);
  const leftOut = new LeftOut();
  const titled = meaningOf(table, options, warn);
  let rows = some(readRows(table, titled, leftOut), leftOut);
  const meaning = settledPair(titled, rows, warn);
  const { key, first, second, txPower } = meaning;
  const level = first.role === "re" ? (first as Settled) : settledLevel(meaning, rows, options, warn);
  const isLog = key.role === "distance" || key.role === "time";
  if (key.role === "distance") rows = withoutTotal(rows, leftOut);
  rows = some(withoutPlaceholders(rows, level, isLog, leftOut), leftOut);
  checkAmplitudes(rows, level, meaning, warn);
  const phase = second?.role === "phase" ? settledPhase(second as Settled, rows, options, warn) : undefined;
  const gainsDb = gainsOf(rows, level, meaning, options, warn);
  if (level.role === "rssi") checkTypedPower(table, meaning, options.powerDbm, warn);
  if (isLog) rows = possibleGains({ ...rows, firsts: gainsDb }, leftOut, warn);
  if (key.role === "distance") rows = some(atDistances(rows, key, leftOut), leftOut);

  for (const sentence of leftOut.sentences()) warn(sentence);
  const used = [key, level, phase ?? second, level.role === "rssi" ? txPower : undefined] as (Settled | undefined)[];
  const columns = used.flatMap((one) =>
    one ? { number: one.index + 1, title: titleOf(one), role: one.role, ...(one.unit && { unit: one.unit }) } : [],
  );
  const reading = { layout: table.layout, columns, rows: rows.lines.length, rowsLeftOut: leftOut.count };
  switch (key.role) {
    case "frequency":
      return { reading, items: [{ measurement: sweepOf(samplesOf(rows, gainsDb, level, phase), Boolean(second)) }] };
    case "delay":
      return {
        reading,
        items: [{ measurement: pathsOf(samplesOf(rows, gainsDb, level, phase), Boolean(second), options, warn) }],
      };
    case "time": {
      checkOneDevice(table, meaning.device, warn);
      if (leftOut.count > reading.rows / 100) warn(HIDDEN_FADES);
      const fromClock = topOf(table.rows, 20).some(({ cells }) => String(cells[key.index]).includes(":"));
      return { reading, items: [{ measurement: { kind: "trace", ...inTime(rows, fromClock, warn) } }] };
    }
    case "distance": {
      if (level.role === "rssi" && followsLevel(rows))
        warn(
          `${nameOf(key)} follows ${nameOf(level)} exactly, so it was probably worked out from it. A fit would only give that formula back: use measured distances.`,
        );
      const points = rows.keys.map((distanceMm, i) => ({ distanceMm, gainDb: rows.firsts[i] }));
      return { reading: { ...reading, furthest: furthestPoints(points, rows.lines) }, points };
    }
  }
}
