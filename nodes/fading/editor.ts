import {
  BODY_COHERENCE_MS,
  CM3B_RICE,
  COHERENCE_MS,
  EVERYDAY_FADING,
  FADING_LABELS,
} from "../../src/propagation/models/fading-table";
import { marked, type Parameters } from "../../src/propagation/models/provenance";
import type { fadingStage } from "../../src/link/stages/fading/fading";
import type { Extension, ParamsOf } from "../editor/extension";
import { showModelCard, type ModelCard } from "../editor/model-card";

type Params = ParamsOf<typeof fadingStage>;

/** The parameters for the card. A value that the user has not changed keeps its measured source. */
function everyday(params: Params, names: readonly (keyof typeof EVERYDAY_FADING)[]): Parameters {
  const typed = marked("yours", "user", Object.fromEntries(names.map((name) => [name, params[name]])));
  return Object.fromEntries(
    names.map((name) => [name, params[name] === EVERYDAY_FADING[name].value ? EVERYDAY_FADING[name] : typed[name]]),
  );
}

function describe(params: Params): ModelCard {
  const measuredK = params.kFactorDb === "auto";
  const laws: Record<Params["model"], [string, Parameters]> = {
    rayleigh: ["h = complex normal of unit power", {}],
    rice: [
      `h = √(K/(K+1)) + complex normal of power 1/(K+1)${measuredK ? ", with K in dB = interceptDb − perDbOfLoss·loss + N(0, sigmaDb)" : ""}`,
      measuredK ? CM3B_RICE : {},
    ],
    nakagami: ["|h|² is gamma distributed, with shape m and mean 1", {}],
    "log-normal": ["ln|h| = logMean + N(0, logSigma)", everyday(params, ["logMean", "logSigma"])],
    gamma: ["|h| is gamma distributed, with this shape and scale", everyday(params, ["shape", "scale"])],
    body: [
      "h = √(K/(K+1)) + complex normal of power 1/(K+1), with K = the link's direct waves over its echoes. These are the echoes' coherence times in ms, at 2.36 GHz:",
      BODY_COHERENCE_MS,
    ],
    trace: ["|h|² is a reading of the imported trace, over its mean power", {}],
  };
  const [equation, parameters] = laws[params.model];
  const coherence: Parameters =
    params.timing === "correlated" && params.model in FADING_LABELS && params.activity !== "custom"
      ? { coherenceMs: COHERENCE_MS[params.activity] }
      : {};
  return { equation, parameters: { ...parameters, ...coherence }, notes: [] };
}

export const extension: Extension = { prepare: (dialog) => showModelCard(dialog, () => describe(dialog.params())) };
