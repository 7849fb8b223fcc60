import { axisLabel } from "../../base/units";
import { theoryFollowsDraws } from "../../analytic/theory";
import { METRICS } from "../../experiment/statistics/metrics";
import type { Row } from "../../experiment/rows/row";
import { labelOf, paramLabel } from "../../results/fields";
import { goalOf, numberIn } from "../../results/numbers";
import { MARGIN_PER } from "../../phy/margin";
import type { Axis } from "../chart";
import { FIGURES, NETWORK_FIGURES, type PlotOptions } from "../options";
import { chooseMetric } from "./distributions";

/** One number of a row, as a chart shows it. */
export interface Estimate {
  /** Absent for a point that was never run, and for a search that found nothing. */
  readonly value?: number;
  readonly low?: number;
  readonly high?: number;
  readonly theory?: number;
  /** The theoretical value is a mean over the run's own trials, not over all channels. */
  readonly ofDraws?: boolean;
  /** No error was seen, so only the upper bound `high` is meaningful. */
  readonly bound?: boolean;
}

/** The column of the rows that a chart shows, with its interval. */
export interface Quantity {
  readonly title: string;
  readonly axis: Axis;
  /** The text that explains the error bars. */
  readonly bars?: string;
  /** The value that a design aims for. */
  readonly target?: number;
  /** Whether the quantity is the answer of a search. */
  readonly searched?: boolean;
  read(row: Row): Estimate;
}

const reading =
  (value: string, low: string, high: string) =>
  (row: Row): Estimate => ({ value: numberIn(row, value), low: numberIn(row, low), high: numberIn(row, high) });

const INTERVAL = "Bars: 95% interval";

const rate = (name: "ber" | "per" | "outage", title: string): Quantity => ({
  title,
  axis: { label: FIGURES[name], log: true },
  bars: INTERVAL,
  read: (row) => ({
    ...reading(name, `${name}Low`, `${name}High`)(row),
    theory: numberIn(row, `${name}Theory`),
    ofDraws: theoryFollowsDraws(row),
    bound: row[name] === 0,
  }),
});

const GOODPUT: Quantity = {
  title: "Goodput",
  axis: { label: "Goodput (kb/s)", min: 0 },
  read: (row) => ({ value: "goodputBps" in row ? Number(row.goodputBps) / 1000 : undefined }),
};

/** A sensor that delivered nothing has no latency to draw. Latency spans decades as queues fill, hence a log axis. */
function networkQuantity(name: keyof typeof NETWORK_FIGURES, row: Row): Quantity | undefined {
  const { label, unit, size } = NETWORK_FIGURES[name];
  const needs = ["meanCurrentUa", "energyPerBitNj", "lifetimeDays"].includes(name) ? "lifetimeDays" : "offered";
  if (!(needs in row)) return undefined;
  const read = (one: Row): Estimate => {
    const [value, low, high] = ["", "Low", "High"]
      .map((end) => numberIn(one, name + end))
      .map((found) => found && found / size);
    return { value, low, high };
  };
  return {
    title: label,
    axis: { label: axisLabel(label, unit), ...(unit === "ms" && { log: true }) },
    bars: `${name}Low` in row ? `${INTERVAL} over the runs` : undefined,
    read,
  };
}

/** The quantity to draw from rows like this one, or undefined if the rows lack the chosen quantity. */
export function quantityOf(row: Row, options: PlotOptions): Quantity | undefined {
  const automatic =
    "searchParam" in row
      ? "searchValue"
      : ["outage", "ber", "lifetimeDays", "deliveryRatio", "throughputBps"].find((name) => name in row);
  const name = options.metric === "auto" ? automatic : options.metric;
  if (name === "searchValue" && "searchParam" in row) {
    const axis = { label: paramLabel(String(row.searchParam)) };
    return {
      title: `${labelOf(String(row.searchParam))} for ${goalOf(row)}`,
      searched: true,
      axis,
      bars: INTERVAL,
      read: reading(name, "searchLow", "searchHigh"),
    };
  }
  const rates = { ber: "Bit error rate", per: "Packet error rate", outage: "Outage" };
  const targets = { ber: undefined, per: MARGIN_PER, outage: options.outageTarget };
  if (name === "ber" || name === "per" || name === "outage")
    return name in row ? { ...rate(name, rates[name]), target: targets[name] } : undefined;
  if (name === "goodputBps") return name in row ? GOODPUT : undefined;

  if (name && Object.hasOwn(NETWORK_FIGURES, name)) return networkQuantity(name as keyof typeof NETWORK_FIGURES, row);

  const metric = chooseMetric(options, (candidate) => numberIn(row, `${candidate}Mean`));
  if (!metric) return undefined;
  const { label, unit } = METRICS[metric];
  const read = reading(`${metric}Mean`, `${metric}P5`, `${metric}P95`);
  return {
    title: label,
    axis: { label: axisLabel(label, unit) },
    bars: "Mean; bars from the 5th to the 95th percentile",
    read,
  };
}
