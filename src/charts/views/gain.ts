import { EvenSample } from "../../base/even-sample";
import { extent } from "../../base/lists";
import type { Channel } from "../../link/channel/types";
import { BAND_LABELS } from "../../propagation/models/bands";
import { resolvePathGain, type ResolvedPathGain } from "../../propagation/models/path-gain";
import { parseParams } from "../../params/parse";
import { pathGainStage } from "../../link/stages/path-gain";
import type { Point, Series, Table } from "../chart";
import { distanceAxis, freeSpaceSeries, GAIN_AXIS, gainModelSeries } from "../models";
import type { Trace, View } from "../view";

interface State {
  readonly sample: EvenSample<Point>;
  readonly model?: ResolvedPathGain;
  readonly modelName?: string;
}

function modelOf({ recipe, link }: Channel): Pick<State, "model" | "modelName"> {
  const step = recipe.find(({ stage }) => stage === pathGainStage.name);
  if (!step) return {};
  const params = parseParams(pathGainStage.fields, step.params);
  const model = resolvePathGain(params, link?.tx, link?.rx, link?.posture);
  if (model.law.bySites) return {};
  return { model: params.shadowing ? model : { ...model, sigmaDb: 0 }, modelName: params.model };
}

/** Each model's mean at some round distances. */
function tableOf(traces: readonly Trace<State>[]): Table | undefined {
  const distances = [100, 300, 600, 1000, 2000];
  const rows = traces.flatMap(({ name, state: { model } }) => {
    if (!model) return [];
    const means = distances.map((mm) => (mm < (model.law.measuredMm?.[0] ?? 0) ? "" : model.meanDb(mm)));
    return [[name, ...means, model.sigmaDb]];
  });
  return rows.length ? { columns: ["", ...distances.map((mm) => `Mean at ${mm} mm (dB)`), "σ (dB)"], rows } : undefined;
}

export const gainView: View<State> = {
  expects: "a channel with a distance and a path gain, or a table of them",
  splitsBy: (param) => param.startsWith("pathGain."),

  collect(state, { channel, points }) {
    if (points) {
      const sample = new EvenSample<Point>();
      for (const { distanceMm, gainDb } of points) sample.add([distanceMm, gainDb]);
      return { sample };
    }
    if (!channel?.link || !channel.pathGain) return undefined;
    state ??= { sample: new EvenSample(), ...modelOf(channel) };
    state.sample.add([channel.link.distanceMm, channel.response?.meanGainDb ?? channel.pathGain.gainDb]);
    return state;
  },

  draw(traces, _, { model, modelName }) {
    const ranges = traces.flatMap(({ state }) => (state.model ? (state.model.law.measuredMm ?? [50, 2000]) : []));
    const x = distanceAxis(
      ...extent([...ranges, ...traces.flatMap(({ state }) => state.sample.items.map(([distance]) => distance ?? 1))]),
    );
    const alone = traces.length === 1;
    const series = traces.flatMap(({ name, state }, colour): Series[] => [
      ...(state.model
        ? gainModelSeries(state.model, state.model.law.measuredMm ?? [x.min, x.max], alone ? "Model" : name, colour)
        : []),
      {
        name: alone && state.model ? "Draws" : name,
        mark: "dots",
        colour: alone && state.model ? 1 : colour,
        points: state.sample.items,
      },
    ]);
    const oneFrequency = model && traces.every(({ state }) => state.model?.frequencyHz === model.frequencyHz);
    if (oneFrequency) series.push(freeSpaceSeries(model.frequencyHz, [x.min, x.max]));
    const subtitle = alone && model ? `${modelName}, ${BAND_LABELS[model.band]}` : undefined;
    const shown = traces.length > 2 ? series.filter(({ mark }) => mark !== "band") : series;
    return {
      kind: "xy",
      title: "Path gain against distance",
      subtitle,
      x,
      y: GAIN_AXIS,
      series: shown,
      table: tableOf(traces),
    };
  },
};
