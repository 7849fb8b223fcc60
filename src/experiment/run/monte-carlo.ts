import { WbanError } from "../../base/errors";
import { routine } from "../../base/notes";
import { experimentOf, type Experiment } from "../../link/chain/recipe";
import type { Channel } from "../../link/channel/types";
import type { Params } from "../../params/fields";
import type { Batch, Executor } from "./batch";
import { estimateOf, fastDoubts, isPrecise } from "../rows/fast-row";
import { detach } from "./inputs";
import { STOP_FIELDS } from "./options";
import { planBatches, planFastBatches, trialBytes } from "./plan";
import type { Result, resultOf, Stop } from "../rows/row";
import { Tally, type FastFigure, type TallyData } from "../statistics/tally";
import { unusedRules } from "../sweep/unused";
import { meetsBurstsOften, whyCounted } from "../../analytic/method";
import { Pipeline } from "./pipeline";
import { familyOf } from "../../phy/families";

export type StopRule = Params<typeof STOP_FIELDS> & {
  /** The figure to which the fast method's precision applies, and the target that a search compares it with. */
  readonly sought?: { readonly figure: FastFigure; readonly target: number };
};

export interface Progress {
  readonly trials: number;
  /** Undefined where errors are not counted. */
  readonly errors: number | undefined;
  /** How far the nearest stop rule has come, from 0 to 1. */
  readonly share: number;
  readonly secondsLeft: number;
}

export interface RunHooks {
  /** An abort ends the run with what it has, marked as cancelled. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The parts of a run that may take long besides its batches. A caller can have them done on another thread. */
export interface Chores {
  sampleOf(experiment: Experiment): Channel | Promise<Channel>;
  resultOf(...args: Parameters<typeof resultOf>): Result | Promise<Result>;
}

export type RunContext = RunHooks & { readonly chores: Chores };

/** How long past `maxSeconds` a run waits for its very first batch. */
const GRACE_S = 10;
const TIME_CHECK_MS = 50;

function progressOf({ trials, outages, fast }: Tally, rule: StopRule, seconds: number, ofPrecision: number): Progress {
  const shares = [
    ofPrecision,
    trials / rule.maxTrials,
    rule.targetErrors && outages / rule.targetErrors,
    rule.maxSeconds && seconds / rule.maxSeconds,
  ];
  const share = Math.min(1, Math.max(...shares));
  return { trials, errors: fast ? undefined : outages, share, secondsLeft: (seconds * (1 - share)) / share };
}

/**
 * Replays an experiment for trials 0, 1, 2 … until a stop rule holds. The run ends with the very trial that reaches
 * `targetErrors`, so its counts depend neither on the batches nor on who ran them.
 */
export async function runMonteCarlo(
  given: Experiment,
  rule: StopRule,
  executor: Executor,
  hooks: RunContext,
): Promise<Result> {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const waitedBeforeS = executor.waitedS ?? 0;
  /** The time that counts against `maxSeconds`. */
  const spentS = (): number => seconds() - ((executor.waitedS ?? 0) - waitedBeforeS);
  const sample = await hooks.chores.sampleOf(given);
  const { experiment, inputs } = await detach(experimentOf(given));
  const bytes = trialBytes(sample, inputs);
  const obstacle = rule.method === "fast" ? whyCounted(sample, rule.packetsPerChannel) : undefined;
  const method = obstacle ? "count" : rule.method;
  const { maxTrials, maxSeconds, perTarget, precision, screening, sought } = rule;
  const targetErrors = method === "fast" ? 0 : rule.targetErrors;
  const packetsPerChannel = sample.reception ? rule.packetsPerChannel : 1;
  const tally = new Tally();
  tally.notes.addDoubts(unusedRules(rule, sample));
  if (obstacle && sample.reception) tally.notes.add(routine(`The errors were counted, since ${obstacle}.`));
  // The fast method makes no waveform, so the notes that need one come from the sample.
  if (method === "fast") tally.notes.addAll(sample);
  const fastNote = method === "fast" && sample.packet && familyOf(sample.packet.modulation).fastNote;
  if (fastNote) tally.notes.add(routine(fastNote));

  const asDrawn = meetsBurstsOften(sample, maxTrials);
  const common = { experiment, inputs, bytes, targetErrors, packetsPerChannel, perTarget, method, screening, asDrawn };
  const plan = method === "fast" ? planFastBatches : planBatches;
  function* batches(): Generator<Batch, void> {
    for (const [firstTrial, trials] of plan(sample, packetsPerChannel, maxTrials, screening))
      yield { ...common, firstTrial, trials };
  }

  const ended = new AbortController();
  const cancel = (): void => ended.abort("cancelled");
  const timeUp = (): void => ended.abort("maxSeconds");
  const plannedS = spentS();
  const isLate = (): boolean => spentS() - plannedS >= maxSeconds + (tally.trials > 0 ? 0 : GRACE_S);
  const timer = maxSeconds ? setInterval(() => isLate() && timeUp(), TIME_CHECK_MS) : undefined;
  if (hooks.signal?.aborted) cancel();
  hooks.signal?.addEventListener("abort", cancel);

  let pipeline = new Pipeline<Batch, TallyData>(executor, batches(), { ahead: method === "fast" ? 2 : Infinity });
  try {
    while (!ended.signal.aborted) {
      const next = await pipeline.take(ended.signal);
      if (!next) {
        ended.abort("maxTrials");
        break;
      }
      const part = next.result;
      const missing = targetErrors - tally.outages;
      if (targetErrors > 0 && part.outages >= missing && next.batch.targetErrors !== missing) {
        pipeline.abandon();
        pipeline = new Pipeline(executor, [{ ...next.batch, targetErrors: missing }].values());
        continue;
      }
      tally.merge(part);
      const counts = tally.fast && { ...tally.toData(), fast: tally.fast };
      const reached = counts ? (precision / estimateOf(counts, sample, sought?.figure ?? "ber").sampling) ** 2 : 0;
      hooks.onProgress?.(progressOf(tally, { ...rule, targetErrors }, spentS(), Math.min(0.95, reached)));
      if (counts && isPrecise(counts, sample, precision, sought?.figure, sought?.target)) ended.abort("precision");
      else if (targetErrors > 0 && tally.outages >= targetErrors) ended.abort("targetErrors");
      else if (tally.trials < maxTrials && maxSeconds > 0 && spentS() >= maxSeconds) timeUp();
    }
  } finally {
    pipeline.abandon();
    clearInterval(timer);
    hooks.signal?.removeEventListener("abort", cancel);
  }

  const stop = ended.signal.reason as Stop;
  if (stop === "maxSeconds" && tally.trials === 0) {
    const cause = executor.trouble
      ? `: ${executor.trouble}. Mend that, and run again`
      : ". Allow more time, or use shorter packets";
    throw new WbanError(`maxSeconds: no trial finished in ${maxSeconds} s${cause}.`);
  }
  if (tally.fast) tally.notes.addDoubts(fastDoubts({ ...tally.toData(), fast: tally.fast }, sample, sought?.figure));
  return hooks.chores.resultOf(tally.toData(), sample, stop, seconds());
}
