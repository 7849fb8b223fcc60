import { axisLabel, short, tenths } from "../base/units";
import { THEORY_OF_DRAWS, theoryFollowsDraws } from "../analytic/theory";
import { METRICS } from "../experiment/statistics/metrics";
import { isGapRow, type Row } from "../experiment/rows/row";
import { declaredAs, sweptAs } from "../params/names";
import { failureInWords } from "../params/words";
import { APPLICATIONS } from "../link/stages/traffic/applications";
import { RESULT_CATALOG, isDefault, labelOf, methodText, namedSetting, settingText, unitOf, valueText } from "./fields";
import { sensorName, textsOf } from "./names";
import { answerOf, boundFor, estimateText, figureText, goalOf, isUnanswered, numberIn, scaleFor } from "./numbers";
import type { Line } from "./table";

/** A table of figures, to be read beside a picture. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
  /** The number of columns at the left that identify a line. */
  readonly keys?: number;
  /** The indices of the lines that summarise the lines above them. */
  readonly totals?: readonly number[];
  /** The indices of the lines that are gaps. The last cell of such a line holds the reason. */
  readonly gaps?: readonly number[];
  readonly note?: string;
}

/** A line with the name of its run, since a plot may also show held runs. */
export interface ShownLine extends Line {
  readonly run: string;
}

/** A title, and a cell for each line. */
type Column = readonly [string, readonly string[]];

const WHOLE_NETWORK = "Whole network";

/** The line for a whole network: what all its sensors deliver, and their shortest battery life. */
function wholeOf(sensors: readonly ShownLine[]): ShownLine {
  const { networkDeliveryRatio, networkThroughputBps, fairness } = sensors[0].row;
  const [first] = sensors
    .map(({ row }) => row)
    .filter((row) => "lifetimeDays" in row)
    .sort((a, b) => Number(a.lifetimeDays) - Number(b.lifetimeDays));
  const life = Object.entries(first ?? {}).filter(([name]) => name.startsWith("lifetimeDays"));
  const row = { deliveryRatio: networkDeliveryRatio, throughputBps: networkThroughputBps, jain: fairness };
  return { ...sensors[0], row: { sensor: WHOLE_NETWORK, ...row, ...Object.fromEntries(life) }, more: {} };
}

/** Adds a line for the whole network after its sensors. In a sweep, a network of one sensor gets no such line. */
function withNetworks(lines: readonly ShownLine[]): ShownLine[] {
  const all: ShownLine[] = [];
  let sensors: ShownLine[] = [];
  lines.forEach((line, i) => {
    all.push(line);
    if (line.network === undefined) return;
    sensors.push(line);
    if (lines[i + 1]?.network === line.network && lines[i + 1].run === line.run) return;
    if (sensors.length > 1 || Object.keys(line.swept).length === 0) all.push(wholeOf(sensors));
    sensors = [];
  });
  return all;
}

const typedIn = ({ row, swept, more }: Line, param: string): unknown =>
  swept[sweptAs(param)] ?? (param === "topology.seed" ? row.seed : (row[param] ?? more[param]));

const shownIn = (line: Line, param: string): unknown => line.more[param] ?? typedIn(line, param);

/** The swept fields, then every other setting in which two rows differ, unless the lines' names already show it. */
function differing(lines: readonly ShownLine[]): string[] {
  const swept = new Set(lines.flatMap((line) => Object.keys(line.swept)));
  const rows = lines.filter(({ row }) => "seed" in row);
  const params = new Set(rows.flatMap(({ row, more }) => [...Object.keys(row), ...Object.keys(more), "topology.seed"]));
  function differs(param: string): boolean {
    const having = rows.filter((line) => typedIn(line, param) !== undefined && line.row.searchParam !== param);
    const values = new Set(having.map((line) => String(typedIn(line, param))));
    const named = (line: ShownLine): boolean =>
      [settingText, namedSetting].some((write) =>
        `, ${line.run.replace(" + ", ", ")}, ${line.branch}, `.includes(`, ${write(param, shownIn(line, param))}, `),
      );
    const onlySome = having.length < rows.length && [...values].some((value) => !isDefault(param, value));
    return (values.size > 1 || onlySome) && !having.every(named);
  }
  const isSensor = (param: string): boolean => param === "topology.tx" && rows.every(({ row }) => "sensor" in row);
  const settings = [...params].filter((param) => param.includes(".") && !swept.has(sweptAs(param)));
  return [...swept, ...settings.filter((param) => !isSensor(param) && differs(param))];
}

function settingColumns(lines: readonly ShownLine[]): Column[] {
  const params = differing(lines);
  const modes = new Set(lines.flatMap(({ row }) => row["noise.mode"] ?? []));
  const labels = params.map((param) => labelOf(param, modes.size === 1 ? [...modes][0] : undefined));
  return params.map((param, i) => {
    const values = lines.map((line) => (line.row.searchParam === param ? undefined : shownIn(line, param)));
    const numbers = values.filter((value) => typeof value === "number");
    const { unit, size } = scaleFor(unitOf(param), numbers);
    const [owner] = param.split(".");
    const node = `${RESULT_CATALOG[declaredAs(owner)]?.title} ${/\d*$/.exec(owner)?.[0]}`.trim();
    const label = labels.indexOf(labels[i]) === labels.lastIndexOf(labels[i]) ? labels[i] : `${labels[i]}, ${node}`;
    const write = (value: unknown, digits: number): string =>
      typeof value === "number"
        ? short(value / size, digits).replace(/^-/, "−")
        : value === undefined
          ? ""
          : valueText(param, value);
    return [axisLabel(label, unit), textsOf(values, write)];
  });
}

const ENDINGS: Readonly<Record<string, string | undefined>> = {
  targetErrors: "enough errors",
  precision: "precision",
  maxTrials: "trial limit",
  maxSeconds: "time limit",
  idle: "silence",
};

function noteOn(row: Row): string {
  if (isGapRow(row)) return `No result. ${failureInWords(String(row.warning), RESULT_CATALOG)}`;
  const unfinished = row.stop === "cancelled" || row.stop === "incomplete" ? `The run is ${row.stop}.` : "";
  const answer = isUnanswered(row) || row.found === "turns" ? answerOf(row) : "";
  return [answer, unfinished, row.warning ? "In doubt." : ""].filter(Boolean).join(" ");
}

/** Removes the intervals from a minor column to save room. Its figures keep the digits that the intervals justify. */
const withoutIntervals = ([title, cells]: Column): Column => [title, cells.map((cell) => cell.replace(/ \(.*/, ""))];

function resultColumns(rows: readonly Row[]): Column[] {
  const text = (title: string, write: (row: Row) => unknown): Column => [
    title,
    rows.map((row) => (isGapRow(row) ? "" : String((write(row) as string | undefined) ?? ""))),
  ];
  /** A numeric column, with each figure's confidence interval. */
  function figure(label: string, name: string, own = "", ends = name): Column {
    const values = rows.flatMap((row) => numberIn(row, name) ?? []);
    const { unit, size } = own === "%" ? { unit: own, size: 0.01 } : scaleFor(own, values);
    return text(axisLabel(label, unit), (row) => {
      const [value, low, high] = [name, `${ends}Low`, `${ends}High`]
        .map((one) => numberIn(row, one))
        .map((found) => found && found / size);
      if (value === undefined) return "";
      const bound = own ? undefined : boundFor(value, high);
      return bound ? `< ${figureText(bound, 2)}` : estimateText(value, low, high, own === "%" ? 100 : undefined);
    });
  }
  function onlyWhere([title, cells]: Column, test: (row: Row) => boolean): Column {
    return [title, cells.map((cell, i) => (test(rows[i]) ? cell : ""))];
  }
  const searches = new Map(rows.flatMap((row) => ("searchParam" in row ? [[String(row.searchParam), row]] : [])));
  const goals = new Set(rows.filter((row) => "searchParam" in row).map(goalOf));
  const answers = [...searches].map(([param, first]): Column => {
    const label = goals.size > 1 ? labelOf(param) : `${labelOf(param)} for ${goalOf(first)}`;
    return onlyWhere(figure(label, "searchValue", unitOf(param), "search"), (row) => row.searchParam === param);
  });
  const theory = (title: string, ofDraws: boolean): Column =>
    onlyWhere(figure(title, "berTheory"), (row) => theoryFollowsDraws(row) === ofDraws);
  const channelOnly = rows.some((row) => "seed" in row && !("ber" in row) && !("sensor" in row));
  const means = (["gainDb", "fadingDb", "meanDelayNs", "rmsDelaySpreadNs"] as const).map((name) =>
    figure(`${METRICS[name].label}, mean`, `${name}Mean`, METRICS[name].unit),
  );
  return [
    ...answers,
    text("Application", ({ application }) => APPLICATIONS[application as keyof typeof APPLICATIONS]?.label),
    figure("Delivered", "deliveryRatio", "%"),
    ...(rows.some(({ late }) => late) ? [figure("In time", "onTimeRatio", "%")] : []),
    figure("Mean latency", "latencyMsMean", "ms"),
    figure("99% arrive within", "latencyMsP99", "ms"),
    figure("Battery life", "lifetimeDays", "days"),
    withoutIntervals(figure("Mean current", "meanCurrentUa", "µA")),
    withoutIntervals(figure("Throughput", "throughputBps", "b/s")),
    figure("Fairness", "jain"),
    ...[
      text("Trials", (row) => row.trials),
      text("Bit errors", (row) => row.bitErrors),
      figure("BER", "ber"),
      theory("BER in theory", false),
      theory(THEORY_OF_DRAWS, true),
      figure("PER", "per"),
      figure("Outage", "outage"),
      text("Mean margin (dB)", (row) =>
        "marginDbMean" in row ? tenths(Number(row.marginDbMean)).replace("-", "−") : "",
      ),
      figure("Goodput", "goodputBps", "b/s"),
      ...(channelOnly ? means : []),
      ...(rows.some(({ method }) => method === "fast") ? [text("Method", (row) => methodText(row.method))] : []),
      text("Ended by", ({ stop }) => ENDINGS[stop]),
    ].map((column) => onlyWhere(column, (row) => !("sensor" in row))),
    ["Note", rows.map(noteOn)],
  ];
}

/** A plot's rows and gaps with labels and units. The columns that identify a line come first, then the results. */
export function readableTable(given: readonly ShownLine[], beyond = 0): Table {
  const lines = withNetworks(given);
  const rows = lines.map(({ row }) => row);
  const filled = (columns: readonly Column[]): Column[] => columns.filter(([, cells]) => cells.some(Boolean));
  const keys = filled([
    ["Run", lines.map(({ run }) => run)],
    ["Branch", lines.map(({ branch }) => branch)],
    ...settingColumns(lines),
    ["Sensor", rows.map(sensorName)],
  ]);
  const columns = [...keys, ...filled(resultColumns(rows))];
  const totals = rows.flatMap(({ sensor }, i) => (sensor === WHOLE_NETWORK ? i : []));
  const notes = [
    beyond ? `The table has the first ${given.length} lines, and lacks ${beyond}. An export node writes all rows.` : "",
    columns.slice(keys.length).some(([title, cells]) => title !== "Note" && cells.some((cell) => / to |^</.test(cell)))
      ? "Brackets hold the 95% interval, and < gives its upper end where no error was seen or expected."
      : "",
    totals.length
      ? "The whole network lives as long as its first sensor. Fairness is Jain's index of the throughputs."
      : "",
  ];
  return {
    columns: columns.map(([title]) => title),
    rows: lines.map((_, i) => columns.map(([, cells]) => cells[i])),
    keys: keys.length,
    totals,
    gaps: rows.flatMap((row, i) => (isGapRow(row) ? i : [])),
    note: notes.filter(Boolean).join(" ") || undefined,
  };
}
