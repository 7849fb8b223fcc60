import { printable } from "../base/printable";
import { short } from "../base/units";
import type { Row } from "../experiment/rows/row";
import { columnsOf } from "../formats/csv";
import { LOWEST_RATE } from "../results/numbers";

const RESULTS = [
  "trials",
  "bitErrors",
  "ber",
  "berLow",
  "berHigh",
  "berTheory",
  "per",
  "outage",
  "outageLow",
  "outageHigh",
];
const NETWORK = [
  "offered",
  "deliveryRatio",
  "deliveryRatioLow",
  "late",
  "throughputBps",
  "latencyMsMean",
  "latencyMsP99",
  "meanCurrentUa",
  "lifetimeDays",
];
const SEARCH = ["found", "searchLow", "searchHigh"];
const CHANNEL = ["gainDbMean", "gainDbStd", "fadingDbMean", "meanDelayNsMean", "rmsDelaySpreadNsMean"];

/** The columns that fit a screen, the parts that all labels share, and the rest of each label. */
function mainColumns(rows: readonly Row[]): { columns: string[]; shared: string[]; labels: string[] } {
  const present = columnsOf(rows);
  const swept = columnsOf(
    rows.map((row) => Object.fromEntries(Object.entries(row).slice(0, Object.keys(row).indexOf("seed")))),
  );
  const wanted = [
    ...swept.filter((name) => name !== "label"),
    ...RESULTS,
    ...NETWORK,
    ...SEARCH,
    ...(rows.every((row) => "ber" in row) ? [] : CHANNEL),
    ...(rows.some(({ method }) => method === "fast") ? ["method"] : []),
    "stop",
    "seconds",
  ];
  const columns = wanted.filter((name) => present.includes(name));
  const parts = rows.map(({ run, branch, label }) => [
    ...new Set(printable([run, branch, label].filter(Boolean).join(", "), 200).split(", ")),
  ]);
  const shared = parts[0].filter((part) => parts.every((other) => other.includes(part)));
  return { columns, shared, labels: parts.map((own) => own.filter((part) => !shared.includes(part)).join(", ")) };
}

function cellOf(row: Row, name: string): string {
  const value = row[name];
  if (typeof value !== "number") return printable(value ?? "", 200);
  if (Number.isInteger(value)) return String(value);
  return RESULTS.includes(name) && value < LOWEST_RATE ? `<${LOWEST_RATE}` : short(value, 4);
}

/** The main columns as aligned text, below the settings that all labels share. --csv and --json give every column. */
export function tableOf(rows: readonly Row[]): string {
  const { columns, shared, labels } = mainColumns(rows);
  const lines = [columns, ...rows.map((row) => columns.map((name) => cellOf(row, name)))];
  const widths = columns.map((_, i) => lines.reduce((widest, line) => Math.max(widest, line[i].length), 0));
  const marked = labels.map((label, i) => (rows[i].warning ? `${label} (in doubt)`.trim() : label));
  const ends = [labels.some(Boolean) ? "label" : "", ...marked];
  const aligned = lines.map((line, row) =>
    `${line.map((cell, i) => cell.padStart(widths[i])).join("  ")}  ${ends[row]}`.trimEnd(),
  );
  return [...(shared.length ? [`Settings: ${shared.join(", ")}`] : []), ...aligned, ""].join("\n");
}
