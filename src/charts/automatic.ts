import type { Channel } from "../link/channel/types";
import { TIME_PARAM } from "../experiment/sweep/grid";
import type { SweepMark } from "../experiment/rows/messages";
import type { PlotInput } from "./input";
import type { ChartKind, PlotOptions } from "./options";

/** More curves than this are hard to read, so a heat map is drawn instead. */
const MOST_CURVES = 6;

function forRow(
  { row = {}, envelope: { sweep, network, distributions } }: PlotInput,
  { metric }: PlotOptions,
): ChartKind {
  const sizes = Object.values(sweep?.sizes ?? {});
  if (sizes.length === 2 && Math.min(...sizes) > MOST_CURVES) return "heatmap";
  const counted = "ber" in row;
  if (sizes.length > 0 || "searchParam" in row) return "curve";
  if ("offered" in row)
    return "tx" in row && ["auto", "deliveryRatio", "onTimeRatio", "lifetimeDays"].includes(metric) ? "body" : "curve";
  if (network && counted && metric === "auto") return "body";
  return !distributions || (counted && (metric === "auto" || metric in row)) ? "curve" : "cdf";
}

function forChannel(channel: Channel, sweep: SweepMark | undefined, { metric }: PlotOptions): ChartKind {
  const repeated = (sweep?.trials ?? 1) > 1;
  if (metric !== "auto") return "histogram";
  if (sweep && TIME_PARAM in sweep.values) return "time";
  if (channel.linkIndex > 0) return "body";
  if (channel.reception) return "constellation";
  if (channel.signal) return "waveform";
  if (channel.analysis) return "impulse";
  if (channel.response) return "response";
  if (channel.fading) return "histogram";
  if (channel.trace) return "time";
  if (channel.profile) return repeated ? "cdf" : "profile";
  if (!channel.pathGain) return "body";
  const moving = Object.keys(sweep?.values ?? {}).some((param) => param.startsWith("topology."));
  return !channel.link || (repeated && !moving) ? "histogram" : "gain";
}

/** The chart that fits a message, if any does. */
export function automaticKind(input: PlotInput, options: PlotOptions): ChartKind | undefined {
  if (input.row) return forRow(input, options);
  if (input.channel) return forChannel(input.channel, input.envelope.sweep, options);
  return input.fit ? "fit" : input.points && "gain";
}
