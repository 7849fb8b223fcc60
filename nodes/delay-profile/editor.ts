import { decaySeries, levelAxis, pathSeries } from "../../src/charts/models";
import { automaticBand } from "../../src/propagation/models/path-gain";
import { drawPathCount, pathsFrom } from "../../src/propagation/models/paths";
import { PROFILE_EQUATION, resolveProfile } from "../../src/propagation/models/profile";
import { RandomStream } from "../../src/random/stream";
import type { delayProfileStage } from "../../src/link/stages/delay-profile";
import type { pathGainStage } from "../../src/link/stages/path-gain";
import type { Dialog, Extension, ParamsOf } from "../editor/extension";
import { showModelCard, type ModelCard } from "../editor/model-card";

function describe(dialog: Dialog): ModelCard {
  const params = dialog.params<ParamsOf<typeof delayProfileStage>>();
  const gain = dialog.paramsBefore<ParamsOf<typeof pathGainStage>>("pathGain");
  const { parameters, values, firstPathVaries, notes } = resolveProfile(
    params,
    gain?.model,
    gain && automaticBand(gain),
    gain?.environment,
    gain?.direction,
  );
  if (!parameters || !values) return { equation: "h(t) = δ(t)", parameters: {}, notes };

  const random = new RandomStream([1]);
  const length = 2 * drawPathCount(values.meanPaths, random);
  const [re, im] = [0, 1].map(() => Float32Array.from({ length }, () => Math.SQRT1_2 * random.normal()));
  const paths = pathsFrom(values, firstPathVaries, params.normalize, { re, im });
  const stems = pathSeries(paths, "Paths", 0);
  const series = [stems, decaySeries(paths, values, 1)];
  const preview = {
    kind: "xy",
    title: "One draw",
    x: { label: "Delay (ns)" },
    y: levelAxis("Power (dB)", [stems]),
    series,
  } as const;
  return { equation: PROFILE_EQUATION, parameters, notes, preview };
}

export const extension: Extension = { prepare: (dialog) => showModelCard(dialog, () => describe(dialog)) };
