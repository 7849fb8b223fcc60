import { extent } from "../../base/lists";
import { axisLabel, counted, short } from "../../base/units";
import { Distribution, quantile, type DistributionData } from "../../experiment/statistics/distribution";
import { METRICS, type Metric, type MetricName } from "../../experiment/statistics/metrics";
import type { Axis, Chart, Point, Series } from "../chart";
import { thinned } from "../decimate";
import type { PlotInput } from "../input";
import type { PlotOptions } from "../options";
import type { Trace, View } from "../view";

interface State {
  readonly metric: MetricName;
  readonly distribution: Distribution;
}

/** The metrics in order of preference. Those that say most about the latest stage come first. */
const BY_INTEREST: readonly MetricName[] = [
  "channelPer",
  "ebN0Db",
  "snrDb",
  "measuredSpreadNs",
  "measuredGainDb",
  "fadingDb",
  "rmsDelaySpreadNs",
  "gainDb",
  "distanceMm",
];

/** The metric to show, among those that a message has. A flat channel's delay spread of zero is the last choice. */
export function chooseMetric(
  { metric }: PlotOptions,
  valueOf: (name: MetricName) => number | undefined,
): MetricName | undefined {
  if (metric !== "auto")
    return Object.hasOwn(METRICS, metric) && valueOf(metric as MetricName) !== undefined
      ? (metric as MetricName)
      : undefined;
  const present = BY_INTEREST.filter((name) => valueOf(name) !== undefined);
  return present.find((name) => name !== "rmsDelaySpreadNs" || valueOf(name) !== 0) ?? present[0];
}

/** Whether a distribution is usable. Another node may have corrupted it. */
export const isUsable = ({ max, min, binWidth, counts }: DistributionData): boolean =>
  Number.isFinite(max - min + 1 / binWidth) && Array.isArray(counts);

function collect(
  state: State | undefined,
  { channel, row, envelope }: PlotInput,
  options: PlotOptions,
): State | undefined {
  if (row) {
    const metric = chooseMetric(options, (name) => envelope.distributions?.[name]?.max);
    const data = metric && envelope.distributions?.[metric];
    if (!data || !isUsable(data)) return undefined;
    const distribution = new Distribution();
    distribution.merge(data);
    return { metric, distribution };
  }
  if (!channel) return undefined;
  if (channel.trace && !channel.fading && ["auto", "gainDb"].includes(options.metric)) {
    const distribution = new Distribution();
    for (const gainDb of channel.trace.gainsDb) distribution.add(gainDb);
    return { metric: "gainDb", distribution };
  }
  const read = (name: MetricName): number | undefined => (METRICS[name] as Metric).read(channel);
  // A multipath model may happen to draw a single path. That draw must get the same metric as the other draws.
  const multipath = channel.profile !== undefined && channel.profile.model !== "flat";
  const metric =
    state?.metric ?? chooseMetric(options, (name) => (name === "rmsDelaySpreadNs" && multipath ? 1 : read(name)));
  const value = metric && read(metric);
  if (!metric || value === undefined || !Number.isFinite(value)) return undefined;
  state ??= { metric, distribution: new Distribution() };
  state.distribution.add(value);
  return state;
}

const common: Omit<View<State>, "draw"> = {
  expects: "channels or rows that have the chosen quantity",
  splitsBy: () => true,
  collect,
};

function chartOf(title: string, y: Axis, traces: readonly Trace<State>[], latest: State, series: Series[]): Chart {
  const { label, unit } = METRICS[latest.metric];
  const data = latest.distribution.toData();
  const figures =
    `${counted(data.count, "value")}, mean ${short(data.mean)}, median ${short(quantile(data, 0.5))} ${unit}`.trim();
  const rows = traces.map(({ name, state }) => {
    const own = state.distribution.toData();
    const deviation = Math.sqrt(own.squares / Math.max(1, own.count - 1));
    return [name, own.count, own.mean, deviation, ...[0.05, 0.5, 0.95].map((share) => quantile(own, share))];
  });
  const means = `Mean: ${rows.map(([name, , mean]) => `${name} ${short(Number(mean))}`).join(", ")} ${unit}`.trim();
  return {
    kind: "xy",
    title: `${label}: ${title}`,
    subtitle: traces.length === 1 ? figures : means,
    table: { columns: ["", "Values", axisLabel("Mean", unit), "Deviation", "5%", "Median", "95%"], rows },
    x: { label: axisLabel(label, unit) },
    y,
    series,
  };
}

/** The bars of a histogram. Bar and bin widths are both powers of two, so each fine bin falls in exactly one bar. */
function bars({ counts, count, firstBin, binWidth }: DistributionData, width: number, centred: boolean): Point[] {
  const barOf = (bin: number): number => Math.floor(((firstBin + bin) * binWidth) / width);
  const first = barOf(0) - 1;
  const shares = new Array<number>(barOf(counts.length - 1) - first + 2).fill(0);
  counts.forEach((found, bin) => (shares[barOf(bin) - first] += (100 * found) / count));
  return shares.map((share, bar) => [(first + bar + 0.5) * width - (centred ? 0.5 : 0), share]);
}

export const histogramView: View<State> = {
  ...common,
  draw(traces, _, latest) {
    const all = traces.map(({ state }) => state.distribution.toData());
    const [low, high] = extent(all.flatMap(({ min, max }) => [min, max]));
    const wanted = Math.min(48, 2 * Math.sqrt(latest.distribution.count));
    const whole = latest.metric === "pathCount";
    const width = Math.max(
      2 ** Math.ceil(Math.log2((high - low || 1) / wanted)),
      whole ? 1 : 0,
      ...all.map(({ binWidth }) => binWidth),
    );
    const series = all.map((data, colour): Series => ({
      name: traces[colour].name,
      mark: "bars",
      colour,
      points: bars(data, width, whole),
    }));
    return chartOf("histogram", { label: "Share of values (%)", min: 0 }, traces, latest, series);
  },
};

export function cumulative({ counts, count, firstBin, binWidth, min, max }: DistributionData): readonly Point[] {
  const points: Point[] = [];
  let below = 0;
  counts.forEach((found, bin) => {
    if (found === 0) return;
    points.push([Math.max(min, (firstBin + bin) * binWidth), below / count]);
    points.push([Math.min(max, (firstBin + bin + 1) * binWidth), (below += found) / count]);
  });
  return thinned(points, 300);
}

export const cdfView: View<State> = {
  ...common,
  draw(traces, _, latest) {
    const series = traces.map(({ name, state }, colour): Series => ({
      name,
      mark: "line",
      colour,
      points: cumulative(state.distribution.toData()),
    }));
    return chartOf("cumulative distribution", { label: "Share at or below", min: 0, max: 1 }, traces, latest, series);
  },
};
