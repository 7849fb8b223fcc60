import { adoptChannel, checkReplayable } from "../chain/adopt";
import type { Experiment } from "../chain/recipe";
import type { Params, Settings } from "../params/fields";
import { parseSettings } from "../params/parse";
import { unusedSettings } from "../params/unused";
import type { Executor } from "./batch";
import { runMonteCarlo, type RunContext, type RunHooks } from "./monte-carlo";
import { SEARCH_FIELDS, STOP_FIELDS, WORKERS_FIELD } from "./options";
import { ThreadPool } from "./pool";
import { resultInDoubt, resultOf, type Result } from "./row";
import { sampleOf } from "./sample";
import { runSearch } from "./search";

export const MONTE_CARLO_FIELDS = { ...STOP_FIELDS, workers: WORKERS_FIELD, ...SEARCH_FIELDS };

export function runExperiment(
  experiment: Experiment,
  params: Params<typeof MONTE_CARLO_FIELDS>,
  executor: Executor,
  hooks: RunContext,
): Promise<Result> {
  return (params.search === "off" ? runMonteCarlo : runSearch)(experiment, params, executor, hooks);
}

/** What the Monte Carlo node does, as a function. */
export async function monteCarlo(
  experiment: Experiment,
  settings: Settings<typeof MONTE_CARLO_FIELDS> = {},
  hooks?: RunHooks,
): Promise<Result> {
  const params = parseSettings("monteCarlo", MONTE_CARLO_FIELDS, settings);
  const channel = adoptChannel(experiment);
  const doubts = channel ? checkReplayable(channel, "Count such channels one by one, with statistics().") : [];
  const pool = ThreadPool.acquire(params.workers);
  try {
    await pool.warm();
    const context = { ...hooks, chores: { sampleOf, resultOf } };
    const unused = unusedSettings("monteCarlo", MONTE_CARLO_FIELDS, settings, params);
    return resultInDoubt(await runExperiment(experiment, params, pool, context), [...doubts, ...unused]);
  } finally {
    await pool.release();
  }
}
