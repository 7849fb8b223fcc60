import { adoptChannel, checkReplayable } from "../../link/chain/adopt";
import { replayChannel, type Experiment } from "../../link/chain/recipe";
import type { Channel } from "../../link/channel/types";
import type { Params, Settings } from "../../params/fields";
import { parseSettings } from "../../params/parse";
import { unusedSettings } from "../../params/unused";
import type { Executor } from "./batch";
import { runMonteCarlo, type RunContext, type RunHooks } from "./monte-carlo";
import { SEARCH_FIELDS, STOP_FIELDS, WORKERS_FIELD } from "./options";
import { ThreadPool } from "../../platform/threads";
import { resultWithDoubts, resultOf, type Result } from "../rows/row";
import { outlineOf, sampleOf } from "./sample";
import { runSearch } from "../search/search";

export const MONTE_CARLO_FIELDS = { ...STOP_FIELDS, workers: WORKERS_FIELD, ...SEARCH_FIELDS };

export function runExperiment(
  experiment: Experiment,
  params: Params<typeof MONTE_CARLO_FIELDS>,
  executor: Executor,
  hooks: RunContext,
): Promise<Result> {
  return (params.search === "off" ? runMonteCarlo : runSearch)(experiment, params, executor, hooks);
}

/** Replays a channel and returns the doubts on that replay. A replay of trial 0 also serves as the run's sample. */
function checked(channel: Channel): { doubts: string[]; sample: Channel | undefined } {
  const replayed = replayChannel(channel, channel.trial);
  return {
    doubts: checkReplayable(channel, "Count such channels one by one, with statistics().", replayed),
    sample: channel.trial === 0 ? outlineOf(replayed) : undefined,
  };
}

/** What the Monte Carlo node does, as a function. */
export async function monteCarlo(
  experiment: Experiment,
  settings: Settings<typeof MONTE_CARLO_FIELDS> = {},
  hooks?: RunHooks,
): Promise<Result> {
  const params = parseSettings("monteCarlo", MONTE_CARLO_FIELDS, settings);
  const channel = adoptChannel(experiment);
  const pool = ThreadPool.acquire(params.workers);
  try {
    await pool.warm();
    const { doubts, sample } = channel ? checked(channel) : { doubts: [], sample: undefined };
    const sampleOnce = (one: Experiment): Channel => (one === experiment && sample) || sampleOf(one);
    const context = { ...hooks, chores: { sampleOf: sampleOnce, resultOf } };
    const unused = unusedSettings("monteCarlo", MONTE_CARLO_FIELDS, settings, params);
    return resultWithDoubts(await runExperiment(experiment, params, pool, context), [...doubts, ...unused]);
  } finally {
    await pool.release();
  }
}
