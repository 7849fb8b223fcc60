import { distanceAxis, freeSpaceSeries, GAIN_AXIS, gainModelSeries } from "../../src/charts/models";
import { BAND_LABELS } from "../../src/propagation/models/bands";
import { resolvePathGain } from "../../src/propagation/models/path-gain";
import type { pathGainStage } from "../../src/link/stages/path-gain";
import type { topologyStage } from "../../src/link/stages/topology";
import type { Dialog, Extension, ParamsOf } from "../editor/extension";
import { showModelCard, type ModelCard } from "../editor/model-card";

function describe(dialog: Dialog): ModelCard {
  const params = dialog.params<ParamsOf<typeof pathGainStage>>();
  const topology = dialog.paramsBefore<ParamsOf<typeof topologyStage>>("topology");
  const body = topology?.mode === "distance" ? undefined : topology;
  const model = resolvePathGain(params, body?.mode === "network" ? body.sensors[0] : body?.tx, body?.rx, body?.posture);
  const { law, parameters, notes, frequencyHz, band } = model;
  if (law.bySites) return { equation: law.equation, parameters, notes };
  const range = law.measuredMm ?? [50, 2000];
  const series = [
    ...gainModelSeries(params.shadowing ? model : { ...model, sigmaDb: 0 }, range, "Model", 0),
    freeSpaceSeries(frequencyHz, range),
  ];
  const preview = {
    kind: "xy",
    title: `Path gain, ${BAND_LABELS[band]}`,
    x: distanceAxis(...range),
    y: GAIN_AXIS,
    series,
  } as const;
  return { equation: law.equation, parameters, notes, preview };
}

export const extension: Extension = { prepare: (dialog) => showModelCard(dialog, () => describe(dialog)) };
