import { extent } from "../../base/lists";
import { snapshot } from "../../base/objects";
import { counted, nanoseconds, short, tenths, toFiniteDb } from "../../base/units";
import type { Analysis, Channel, FrequencyResponse, Profile } from "../../link/channel/types";
import { powerAt } from "../../dsp/samples";
import { delayStatistics } from "../../propagation/models/paths";
import { resolveProfile } from "../../propagation/models/profile";
import { parseParams } from "../../params/parse";
import { delayProfileStage } from "../../link/stages/delay-profile";
import type { Series } from "../chart";
import { minMaxLine } from "../decimate";
import type { PlotInput } from "../input";
import { decaySeries, levelAxis, pathSeries } from "../models";
import { never, type View } from "../view";

const DELAY = "Delay (ns)";

/** Each swept setting of the channel gets its own trace, which shows its latest draw. */
const sweptSetting = (param: string, { envelope: { sweep } }: PlotInput): boolean =>
  param in (sweep?.values ?? {}) && /^(pathGain|delayProfile|import)\./.test(param);

type Decay = ReturnType<typeof resolveProfile>["values"];

function decayOf({ recipe, pathGain }: Channel): Decay {
  const step = recipe.find(({ stage }) => stage === delayProfileStage.name);
  const params = step && parseParams(delayProfileStage.fields, step.params);
  return (
    params && resolveProfile(params, pathGain?.model, pathGain?.band, pathGain?.environment, pathGain?.direction).values
  );
}

export const profileView: View<{ profile: Profile; decay: Decay }> = {
  expects: "a channel with a delay profile",
  splitsBy: sweptSetting,
  collect: (_, { channel }) => channel?.profile && { profile: snapshot(channel.profile), decay: decayOf(channel) },

  draw(traces, _, { profile }) {
    const stems = traces.map(({ name, state }, colour) => pathSeries(state.profile, name || "Paths", colour));
    const decays = traces.flatMap(({ state }, colour) => {
      const values = state.decay;
      return values ? [decaySeries(state.profile, values, traces.length > 1 ? colour : 1)] : [];
    });
    const { meanDelayNs, rmsDelaySpreadNs } = delayStatistics(profile);
    const figures = `${counted(profile.delaysNs.length, "path")}, mean delay ${nanoseconds(meanDelayNs)}, RMS spread ${nanoseconds(rmsDelaySpreadNs)}`;
    const subtitle = traces.length === 1 ? figures : undefined;
    return {
      kind: "xy",
      title: "Power delay profile",
      subtitle,
      x: { label: DELAY },
      y: levelAxis("Power (dB)", stems),
      series: [...stems, ...decays],
    };
  },
};

export const responseView: View<FrequencyResponse> = {
  expects: "a channel with a response, from an analyzer or an import node",
  splitsBy: sweptSetting,
  collect: (_, { channel }) => snapshot(channel?.response),

  draw(traces, _, latest) {
    const [unit, hertz] = latest.frequenciesHz[latest.frequenciesHz.length - 1] >= 2e9 ? ["GHz", 1e9] : ["MHz", 1e6];
    const series = traces.map(({ name, state }, colour): Series => {
      const points = minMaxLine(
        state.re.length,
        (i) => state.frequenciesHz[i] / hertz,
        (i) => toFiniteDb(powerAt(state, i)),
      );
      return { name, mark: points.length > 3 ? "line" : "dots", colour, points };
    });
    const subtitle =
      traces.length === 1
        ? `${counted(latest.re.length, "point")}, mean gain ${tenths(latest.meanGainDb)} dB`
        : undefined;
    return {
      kind: "xy",
      title: "Frequency response",
      subtitle,
      x: { label: `Frequency (${unit})` },
      y: { label: "|S21| (dB)" },
      series,
    };
  },
};

export const impulseView: View<Analysis> = {
  expects: "a channel whose response an analyzer node has transformed",
  splitsBy: never,
  collect: (_, { channel }) => snapshot(channel?.analysis),

  draw(_traces, _, analysis) {
    const { levelsDb, startNs, stepNs, delaysNs, resolutionNs, thresholdDb } = analysis;
    const endNs = 1.15 * extent(delaysNs)[1] + 10 * resolutionNs;
    const count = Math.min(levelsDb.length, Math.ceil((endNs - startNs) / stepNs));
    const min = 10 * Math.floor(thresholdDb / 10) - 10;
    const points = minMaxLine(
      count,
      (i) => startNs + i * stepNs,
      (i) => Math.max(min, levelsDb[i]),
    );
    return {
      kind: "xy",
      title: "Impulse response from S21",
      subtitle: `${counted(delaysNs.length, "path")}, RMS spread ${nanoseconds(analysis.rmsDelaySpreadNs)}, resolution ${short(resolutionNs, 2)} ns`,
      x: { label: DELAY },
      y: { label: "Gain (dB)", min },
      series: [
        { name: "Windowed response", mark: "line", colour: 0, points },
        { ...pathSeries(analysis, "Extracted paths", 1), mark: "dots" },
        {
          name: "Threshold",
          mark: "dotted",
          points: [startNs, startNs + count * stepNs].map((delay) => [delay, thresholdDb]),
        },
      ],
    };
  },
};
