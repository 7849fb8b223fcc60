import { WbanError } from "../base/errors";
import { mapValues } from "../base/objects";
import { METRICS } from "../experiment/statistics/metrics";
import { choice, flag, number, numberOrAuto, text, type Params } from "../params/fields";

export const CHART_KINDS = {
  body: "Body and links",
  gain: "Gain against distance",
  profile: "Delay profile",
  time: "Gain against time",
  waveform: "Waveform",
  spectrum: "Spectrum",
  eye: "Eye diagram",
  constellation: "Constellation",
  data: "Data sent and received",
  histogram: "Histogram",
  cdf: "Cumulative distribution",
  curve: "Curve of results (BER, PER …)",
  heatmap: "Heat map of results",
  response: "S21 against frequency",
  impulse: "Measured impulse response",
  fit: "Fitted model",
  residuals: "Residuals of a fit",
  timeline: "Network: timeline",
  latency: "Network: latency",
  losses: "Network: loss by cause",
  energy: "Network: current by state",
} as const;

export type ChartKind = keyof typeof CHART_KINDS;

/** The columns of a row that are results in themselves. */
export const FIGURES = {
  ber: "BER",
  per: "PER",
  outage: "Outage",
  goodputBps: "Goodput",
  searchValue: "The answer of a search",
} as const;

/** The same for the rows of a network's sensors, each with its unit and the size of that in the column. */
export const NETWORK_FIGURES = {
  deliveryRatio: { label: "Delivered", unit: "%", size: 0.01 },
  onTimeRatio: { label: "Delivered in time", unit: "%", size: 0.01 },
  throughputBps: { label: "Throughput", unit: "kb/s", size: 1000 },
  latencyMsMean: { label: "Mean latency", unit: "ms", size: 1 },
  latencyMsP95: { label: "Latency, 95th percentile", unit: "ms", size: 1 },
  latencyMsP99: { label: "Latency, 99th percentile", unit: "ms", size: 1 },
  meanCurrentUa: { label: "Mean current", unit: "µA", size: 1 },
  energyPerBitNj: { label: "Energy for a delivered bit", unit: "nJ", size: 1 },
  lifetimeDays: { label: "Battery life", unit: "days", size: 1 },
} as const;

const axisEnd = (label: string): ReturnType<typeof numberOrAuto> =>
  numberOrAuto({
    label,
    help: "Fixes this end of the axis, so that figures can be compared.",
    min: -1e15,
    max: 1e15,
    when: { ranges: ["fixed"] },
  });

export const PLOT_FIELDS = {
  chart: choice({
    label: "Draw",
    help: "Auto draws what fits the message.",
    options: { auto: "Auto (what fits)", ...CHART_KINDS },
    default: "auto",
  }),
  metric: choice({
    label: "Quantity",
    help: "What a curve, heat map, histogram or distribution shows, or for a network the body. Auto takes the most telling.",
    options: {
      auto: "Auto",
      ...FIGURES,
      ...mapValues(METRICS, ({ label }) => label),
      ...mapValues(NETWORK_FIGURES, ({ label }) => `Network: ${label.toLowerCase()}`),
    },
    default: "auto",
    when: { chart: ["auto", "histogram", "cdf", "curve", "heatmap", "body"] },
  }),
  symbols: numberOrAuto({
    label: "Symbols shown",
    help: "How much of the waveform to draw. Auto is the first few symbols.",
    min: 1,
    max: 2 ** 25,
    integer: true,
    when: { chart: ["waveform"] },
  }),
  outageTarget: number({
    label: "Good outage",
    help: "A link with at most this outage is drawn as good. The default is the usual design target (assumed).",
    unit: "share",
    default: 0.05,
    min: 0,
    max: 1,
    when: { chart: ["body", "heatmap"] },
  }),
  size: choice({
    label: "Size",
    help: "Of the picture on the canvas.",
    options: {
      small: "Small",
      strip: "Half the canvas, low",
      half: "Half the canvas",
      medium: "Medium",
      large: "Large",
    },
    default: "medium",
  }),
  title: text({ label: "Title", help: "Your own title for the figure; blank for the usual one.", default: "" }),
  caption: flag({
    label: "Caption",
    help: "Puts the settings that matter and the seed under a large or saved figure. Doubts are always shown.",
    default: true,
  }),
  ranges: choice({
    label: "Axes",
    help: "Whether the axes follow the data. An end that is left at auto still does.",
    options: { auto: "Auto (fit the data)", fixed: "Fixed ranges" },
    default: "auto",
  }),
  xMin: axisEnd("x from"),
  xMax: axisEnd("x to"),
  yMin: axisEnd("y from"),
  yMax: axisEnd("y to"),
  svg: choice({
    label: "Send the SVG",
    help: "For a file or a dashboard. In a sweep it comes with the last message; as the payload, only that one is sent.",
    options: { off: "No", property: "As msg.svg", payload: "As msg.payload" },
    default: "off",
  }),
};

export type PlotOptions = Params<typeof PLOT_FIELDS>;

/** Refuses fixed ends that make no range. */
export function checkRanges(options: PlotOptions): void {
  for (const [low, high] of [
    ["xMin", "xMax"],
    ["yMin", "yMax"],
  ] as const) {
    const [min, max] = [options[low], options[high]];
    if (options.ranges === "fixed" && min !== "auto" && max !== "auto" && min >= max)
      throw new WbanError(
        `${high}: ${max} is not above ${low}, ${min}. Type the two ends of the axis, the lower first.`,
      );
  }
}
