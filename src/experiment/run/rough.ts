import type { Experiment } from "../../link/chain/recipe";
import type { Channel } from "../../link/channel/types";
import type { Params } from "../../params/fields";
import type { Executor } from "./batch";
import { whyCounted } from "../../analytic/method";
import type { Chores } from "./monte-carlo";
import { planBatches, planFastBatches } from "./plan";
import type { Result } from "../rows/row";
import { runExperiment, type MONTE_CARLO_FIELDS } from "./experiment";

const ROUGH_TRIALS = 100;
const ROUGH_SECONDS = 5;

/**
 * The rough row that a plot shows while a slider moves: one short batch, by the fast method if that applies. `sample`
 * is any channel's outline. The row's `stop` is "rough", its `method` is the full run's, and it has no notes.
 */
export async function roughResult(
  experiment: Experiment,
  sample: Channel,
  params: Params<typeof MONTE_CARLO_FIELDS>,
  executor: Executor,
  { signal, resultOf }: { signal: AbortSignal; resultOf: Chores["resultOf"] },
): Promise<Result> {
  const fast = !whyCounted(sample, params.packetsPerChannel);
  const [[, maxTrials]] = (fast ? planFastBatches : planBatches)(
    sample,
    params.packetsPerChannel,
    Math.min(ROUGH_TRIALS, params.maxTrials),
  );
  const rule = { ...params, method: fast ? "fast" : "count", maxTrials, maxSeconds: ROUGH_SECONDS } as const;
  const { row, distributions } = await runExperiment(experiment, rule, executor, {
    signal,
    chores: { sampleOf: () => sample, resultOf },
  });
  const method = fast ? params.method : "count";
  const plain = Object.entries(row).filter(([name]) => name !== "warning");
  return { row: { ...Object.fromEntries(plain), stop: "rough", method }, distributions, warnings: [], doubts: [] };
}
