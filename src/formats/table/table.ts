import { WbanError } from "../../base/errors";
import { sumOf } from "../../base/lists";
import { counted } from "../../base/units";
import type { GainPoint } from "../../measurement/fits";
import type { ImportOptions } from "../../measurement/import-fields";
import type { Measurement } from "../../measurement/imported";
import { furthestPoints } from "../../measurement/outliers";
import { refuseLine, type Warn } from "../text";
import { unusedOptions, type Reasons } from "../unused-options";
import { responsesOf, type LoggedResponse } from "./responses";
import { topOf, type Table } from "./grid";
import { withNumberedColumns } from "./layouts/named-values";
import { LeftOut } from "./left-out";
import { checkFiller, checkMeasured, gainsOf, settledLevel, withoutPlaceholders, type Settled } from "./levels";
import { atDistances, checkOneDevice, followsLevel, inTime, possibleGains, withoutTotal } from "./logs";
import { oneLinkOf } from "./matrix";
import { meaningOf, type Meaning } from "./meaning";
import { settledPair, settledPhase } from "./phases";
import { withReadingsOnly } from "./records";
import { checkTypedPower } from "./replaced-power";
import { isLogKey, parameterName, ROLES, type TableReading } from "./roles";
import { readRows, type Rows } from "./rows";
import { pathsOf, samplesOf, sweepOf } from "./samples";
import { unitNamed } from "./units";
import { choose, nameOf, titleOf } from "./wording";

interface Item {
  readonly name?: string;
  readonly measurement: Measurement;
}

type TableContent = { readonly reading: TableReading } & (
  { readonly points: GainPoint[] } | { readonly items: readonly Item[] }
);

/** Only a real-valued impulse response can have negative amplitudes. It gets a doubt, and any other is refused. */
function checkAmplitudes({ lines, firsts }: Rows, level: Settled, { key }: Meaning, warn: Warn): void {
  const negative = level.role === "amplitude" || level.unit === "linear" ? firsts.findIndex((value) => value < 0) : -1;
  if (negative < 0) return;
  const problem = `${nameOf(level)} is ${firsts[negative]}, and an amplitude is not negative.`;
  if (key.role !== "delay" || level.role !== "amplitude")
    refuseLine(lines[negative], `${problem} ${choose(`${level.index + 1}=gain dB`)}`);
  warn(`Line ${lines[negative]}: ${problem} Such values were taken to have the opposite phase.`);
}

function nonEmpty(rows: Rows, leftOut: LeftOut): Rows {
  if (rows.lines.length > 0) return rows;
  const [why = "The table has a header and no rows."] = leftOut.sentences();
  throw new WbanError(
    `${why} ${leftOut.count ? "No row is left. Check the columns in the import node." : "Add the measurements under it."}`,
  );
}

const HIDDEN_FADES =
  "If the rows that were left out are lost packets, they hid the deepest fades, and the trace looks better than the link was.";

/** Reads one list of gains, one trace, one sweep or one set of paths. */
function readSeries(whole: Table, titled: Meaning, options: ImportOptions, warn: Warn): TableContent {
  const leftOut = new LeftOut(titled.repeats.length ? "value" : "row");
  const isLog = isLogKey(titled.key);
  const table = isLog ? withReadingsOnly(whole, titled.first, leftOut) : whole;
  let rows = nonEmpty(readRows(table, titled, leftOut), leftOut);
  checkMeasured(titled, rows);
  const meaning = settledPair(titled, rows, warn);
  const { key, first, repeats, second, txPower } = meaning;
  if (!second) rows = { ...rows, seconds: [] };
  const level = first.role === "re" ? (first as Settled) : settledLevel(meaning, rows, options, warn);
  if (key.role === "distance") rows = withoutTotal(rows, leftOut);
  rows = nonEmpty(withoutPlaceholders(rows, level, meaning, leftOut), leftOut);
  checkAmplitudes(rows, level, meaning, warn);
  const phase = second?.role === "phase" ? settledPhase(second as Settled, rows, options, warn) : undefined;
  const gainsDb = gainsOf(rows, level, meaning, options, warn);
  checkFiller(meaning, rows, gainsDb, options, warn);
  if (level.role === "rssi") checkTypedPower(table, meaning, options.powerDbm, warn);
  if (isLog) rows = possibleGains({ ...rows, firsts: gainsDb }, leftOut, warn);
  if (key.role === "distance") rows = nonEmpty(atDistances(rows, key, leftOut), leftOut);

  for (const sentence of leftOut.sentences()) warn(sentence);
  const levels = [level, ...repeats.map(({ index, title }) => ({ ...level, index, title }))];
  const used = [key, ...levels, phase ?? second, level.role === "rssi" ? txPower : undefined];
  const columns = (used as (Settled | undefined)[]).flatMap((one) =>
    one ? { number: one.index + 1, title: titleOf(one), role: one.role, ...(one.unit && { unit: one.unit }) } : [],
  );
  const reading = { layout: table.layout, columns, rows: rows.lines.length, rowsLeftOut: leftOut.count };
  const one = (measurement: Measurement): TableContent => ({ reading, items: [{ measurement }] });
  const samples = isLog ? [] : samplesOf(rows, gainsDb, level, phase, options.gainOffsetDb);
  switch (key.role) {
    case "frequency":
      return one(sweepOf(samples, Boolean(second)));
    case "delay":
      return one(pathsOf(samples, Boolean(second), options, warn));
    case "time": {
      checkOneDevice(table, meaning, warn);
      if (leftOut.readings > reading.rows / 100) warn(HIDDEN_FADES);
      const fromClock = topOf(table.rows, 200).some(({ cells }) => String(cells[key.index]).includes(":"));
      return one({ kind: "trace", ...inTime(rows, fromClock, warn) });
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

/** Reads a log's responses. Doubts that differ only in their numbers are reported once, for the first response. */
function readResponses(
  responses: readonly LoggedResponse[],
  meaning: Meaning,
  options: ImportOptions,
  warn: Warn,
): TableContent {
  const doubts = new Map<string, { text: string; more: number }>();
  const read = responses.map(({ name, table }) =>
    readSeries(table, meaning, options, (sentence) => {
      const kind = sentence.replace(/[-+]?[\d.]+/g, "");
      const { text, more } = doubts.get(kind) ?? { text: `Response ${name}: ${sentence}`, more: -1 };
      doubts.set(kind, { text, more: more + 1 });
    }),
  );
  for (const { text, more } of doubts.values())
    warn(more ? `${text} The same goes for ${counted(more, "more response")}.` : text);
  const total = (count: "rows" | "rowsLeftOut"): number => sumOf(read.map(({ reading }) => reading[count]));
  const items = read.flatMap((one, i) => ("items" in one ? { ...one.items[0], name: responses[i].name } : []));
  return { reading: { ...read[0].reading, rows: total("rows"), rowsLeftOut: total("rowsLeftOut") }, items };
}

/** Why this table ignored some fields. `several` says that it holds several links or responses. */
function reasonsOf(
  { key, first }: Meaning,
  { columns }: TableReading,
  several: boolean,
  options: ImportOptions,
): Reasons {
  const level = columns[1];
  const ports =
    first.parameter !== parameterName(options.toPort, options.fromPort) &&
    `the level was read from ${nameOf(first)}, whose title does not name those ports`;
  // Complex parts and amplitudes, which have no unit, count as gains.
  const kind = level.unit === undefined ? "gain" : level.role;
  const points = key.role === "distance" && "gains against distance are no channel yet. Choose it after the fit";
  return {
    toPort: ports,
    fromPort: ports,
    quantity: kind !== options.quantity && `${nameOf(first)} has the role “${ROLES[level.role].label}”`,
    unit: key.unit !== unitNamed(options.unit) && "“Columns” gives another unit",
    phaseUnit: columns.every(({ unit }) => unit !== options.phaseUnit) && "no column of phases was read in it",
    dynamicRangeDb: key.role !== "delay" && "the table holds no paths",
    powerDbm:
      level.role !== "rssi" && `${nameOf(first)} is no received power in dBm. To shift its levels, type gainOffsetDb`,
    link: !several && "the table holds one link",
    band: points,
    carrierHz: points,
  };
}

/** Reads the measurement in a table: gains against distance or time, a sweep, or paths. */
export function readTable(found: Table, options: ImportOptions, warn: Warn): TableContent {
  const table = withNumberedColumns(found, options.columns);
  if (table.doubt) warn(table.doubt);
  const meaning = meaningOf(table, options, warn);
  const link = meaning.key.role === "time" ? oneLinkOf(table, meaning, options.link, warn) : undefined;
  const responses = meaning.key.role === "delay" ? responsesOf(table, meaning, options.link, warn) : [];
  const content = responses.length
    ? readResponses(responses, meaning, options, warn)
    : readSeries(...(link ?? [table, meaning]), options, warn);
  const several = link !== undefined || responses.length > 0;
  for (const doubt of unusedOptions(options, reasonsOf(meaning, content.reading, several, options))) warn(doubt);
  return content;
}
