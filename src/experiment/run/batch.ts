import { routine } from "../../base/notes";
import { experimentOf } from "../../link/chain/recipe";
import { Replay } from "../../link/chain/replay";
import type { Sections } from "../../link/channel/types";
import { number } from "../../params/fields";
import { parseParams } from "../../params/parse";
import { FastTrials } from "../../analytic/fast-trials";
import { attach, type Detached } from "./inputs";
import { STOP_FIELDS } from "./options";
import { roleOf, SCREENED, screenFor, UNSCREENED_TRIALS, type IsWeak } from "../../analytic/screen";
import { Tally, type TallyData } from "../statistics/tally";
import { ORIGIN_FIELDS } from "../../link/channel/origin";

/** A job for a thread or a cluster. It is plain data, and gives the same result wherever it runs. */
export interface AnyBatch extends Detached {
  /** Roughly the memory that a thread needs for the job. */
  readonly bytes: number;
}

/** A range of consecutive trials. */
export interface Batch extends AnyBatch {
  readonly firstTrial: number;
  readonly trials: number;
  /** The batch ends with the trial that brings its errors to this many. 0 means no such limit. */
  readonly targetErrors: number;
  readonly packetsPerChannel: number;
  readonly perTarget: number;
  readonly method: "count" | "fast";
  readonly screening?: "off" | "auto";
  /** Whether the fast method takes bursts as they are drawn, instead of weighting them. */
  readonly asDrawn?: boolean;
}

/** Runs batches, on a thread pool or on a cluster. */
export interface Executor {
  /** How many batches should be in progress at once to keep the executor busy. */
  readonly capacity: number;
  /** Why batches are waiting, if that is known. */
  readonly trouble?: string;
  /** The total time that the executor has waited. It is present only if the executor limits its own waiting. */
  readonly waitedS?: number;
  /**
   * `signal` stops the batch. `onShare` gets the progress of a network's batch, from 0 to 1. If that progress is above
   * 0, a stopped batch returns its partial result. Any other batch fails when it is stopped.
   */
  run<Result = TallyData>(batch: AnyBatch, signal: AbortSignal, onShare?: (share: number) => void): Promise<Result>;
}

export const MAX_BATCH_TRIALS = 1_000_000;

const BATCH_FIELDS = {
  firstTrial: ORIGIN_FIELDS.trial,
  trials: number({ label: "Trials", help: "", default: 1, min: 1, max: MAX_BATCH_TRIALS, integer: true }),
  targetErrors: STOP_FIELDS.targetErrors,
  packetsPerChannel: STOP_FIELDS.packetsPerChannel,
  perTarget: STOP_FIELDS.perTarget,
  method: STOP_FIELDS.method,
  screening: STOP_FIELDS.screening,
};

/** A cache of the tests for weak channels. All batches of a run share one test, so a thread computes it once. */
const screens = new Map<string, IsWeak | undefined>();
const REMEMBERED_SCREENS = 16;

function screenOf(batch: Batch, fast: FastTrials, wanted: () => boolean): IsWeak | undefined {
  const { experiment, inputs } = batch;
  const key = JSON.stringify([experimentOf(experiment), inputs.map(({ digest }) => digest)]);
  if (screens.has(key)) return screens.get(key);
  const isWeak = screenFor(fast, wanted);
  if (screens.size === REMEMBERED_SCREENS) screens.clear();
  if (wanted()) screens.set(key, isWeak);
  return isWeak;
}

/** Checks a batch like any user input, and runs it. The batch ends early once `wanted` returns false. */
export function runBatch(batch: Batch, wanted: () => boolean = () => true): TallyData {
  const checked = parseParams(BATCH_FIELDS, { ...batch });
  const { firstTrial, trials, targetErrors, packetsPerChannel, perTarget, method, screening } = checked;
  const tally = new Tally();
  if (method === "fast") {
    const fast = new FastTrials(attach(batch), packetsPerChannel, perTarget, batch.asDrawn === true);
    const end = firstTrial + trials;
    const isWeak = screening === "auto" && end > UNSCREENED_TRIALS ? screenOf(batch, fast, wanted) : undefined;
    for (let trial = firstTrial; trial < end && wanted(); trial++) {
      const screened = isWeak && trial >= UNSCREENED_TRIALS;
      fast.run(trial, tally, wanted, screened ? roleOf(trial, isWeak(fast.replay.channelOf(trial))) : undefined);
    }
    if (isWeak) tally.notes.add(routine(SCREENED));
    tally.notes.addAll(fast.replay.notes);
    return tally.toData();
  }
  const replay = new Replay(attach(batch));
  let going = true;
  const visit = (channel: Sections): boolean => {
    tally.addPacket(channel);
    return (going = wanted());
  };
  for (let trial = firstTrial; going && trial < firstTrial + trials; trial++) {
    replay.trial(trial, packetsPerChannel, visit);
    tally.endTrial(perTarget);
    if (targetErrors > 0 && tally.outages >= targetErrors) break;
  }
  tally.notes.addAll(replay.notes);
  return tally.toData();
}
