import { printable } from "../base/printable";
import type { Row } from "../experiment/row";
import { columnsOf } from "./csv";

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

/** The columns that fit a screen, what all labels share, and what is left of each. */
export function mainColumns(rows: readonly Row[]): { columns: string[]; shared: string[]; labels: string[] } {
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
  const parts = rows.map(({ label }) => printable(String(label ?? ""), 200).split(", "));
  const shared = parts[0].filter((part) => parts.every((other) => other.includes(part)));
  return { columns, shared, labels: parts.map((own) => own.filter((part) => !shared.includes(part)).join(", ")) };
}
