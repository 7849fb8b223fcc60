import { MAX_SWEEP_POINTS } from "../../base/limits";
import { snapshot } from "../../base/objects";
import { short, tenths } from "../../base/units";
import type { Fading, GainTrace } from "../../link/channel/types";
import { TIME_PARAM } from "../../experiment/sweep/grid";
import { countFades } from "../../measurement/fades";
import { describeLaw } from "../../measurement/fits";
import type { Readings } from "../../measurement/trace";
import type { Series, Table, XyChart } from "../chart";
import { minMaxLine } from "../decimate";
import type { View } from "../view";

interface State {
  readonly timesS: number[];
  readonly values: number[];
  readonly fadingDb: number[];
  readonly label: string;
  fading?: Fading;
  /** The figures of an imported trace, whose readings are the curve. */
  readonly measured?: Omit<GainTrace, keyof Readings>;
}

const write = (rate = 0, length?: number): string => `${short(rate, 2)}/s${length ? ` of ${short(length, 2)} ms` : ""}`;

const TOO_SLOW = "The readings are too far apart to follow the fading, so short fades are missed.";

function describeTrace({ distribution, parameters, ...trace }: NonNullable<State["measured"]>): Partial<XyChart> {
  const law = distribution && parameters ? describeLaw({ distribution, parameters }) : undefined;
  const rows: Table["rows"] = [
    ["Mean gain (dB)", trace.meanGainDb],
    [`Fades below ${trace.thresholdDb} dB`, trace.fades],
    ["Fades a second", trace.levelCrossingRateHz],
    ["Mean fade (ms)", trace.meanFadeMs ?? ""],
    ["Coherence time (ms)", trace.coherenceMs ?? ""],
    ["Best distribution", law ?? ""],
  ];
  const fades = `fades ${write(trace.levelCrossingRateHz, trace.meanFadeMs)}`;
  return {
    subtitle: [`Mean ${tenths(trace.meanGainDb)} dB`, fades, law].filter(Boolean).join("; "),
    table: { columns: ["", "Value"], rows },
    doubts: trace.coherenceMs === undefined && law ? [TOO_SLOW] : undefined,
  };
}

/** The fades in the picture, compared with the fades that theory gives or that the whole trace has. */
function describeFades({ timesS, fadingDb, fading }: State): string | undefined {
  if (fading?.thresholdDb === undefined || timesS.length < 2) return undefined;
  const seen = countFades(timesS, fadingDb, fading.thresholdDb);
  const expected = write(fading.levelCrossingRateHz, fading.meanFadeMs);
  return `Fades below ${fading.thresholdDb} dB: ${write(seen.levelCrossingRateHz, seen.meanFadeMs)} (${fading.model === "trace" ? "whole trace" : "theory"} ${expected})`;
}

export const timeView: View<State> = {
  expects: "channels from a sweep of topology.timeS, or an imported trace",
  splitsBy: (param) => param !== TIME_PARAM,

  collect(state, { channel, envelope: { sweep } }) {
    if (channel?.trace && !channel.fading) {
      const { timesS, gainsDb, ...measured } = channel.trace;
      return {
        timesS: [...timesS],
        values: [...gainsDb],
        fadingDb: [],
        label: "Gain (dB)",
        measured: snapshot(measured),
      };
    }
    if (!channel?.link) return undefined;
    const { link, pathGain, fading } = channel;
    const hasGain = pathGain ?? fading;
    state ??= { timesS: [], values: [], fadingDb: [], label: hasGain ? "Gain (dB)" : "Distance (mm)" };
    // Each trial is a separate time series, and the picture shows only the first.
    if (sweep?.repeat || state.timesS.length >= MAX_SWEEP_POINTS) return state;
    state.timesS.push(link.timeS);
    state.values.push(hasGain ? (pathGain?.gainDb ?? 0) + (fading?.gainDb ?? 0) : link.distanceMm);
    state.fadingDb.push(fading?.gainDb ?? 0);
    state.fading = snapshot(fading);
    return state;
  },

  draw(traces, _, latest) {
    const series = traces.map(({ name, state: { timesS, values } }, colour): Series => ({
      name,
      mark: timesS.length > 1 ? "line" : "dots",
      colour,
      points: minMaxLine(
        timesS.length,
        (i) => timesS[i],
        (i) => values[i],
      ),
    }));
    const title = `${latest.label.replace(/ \(.*/, "")} against time`;
    const subtitle = traces.length === 1 ? describeFades(latest) : undefined;
    const figures = traces.length === 1 && latest.measured ? describeTrace(latest.measured) : {};
    return { kind: "xy", title, subtitle, x: { label: "Time (s)" }, y: { label: latest.label }, series, ...figures };
  },
};
