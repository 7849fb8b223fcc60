import { WbanError } from "../../base/errors";
import { withField } from "../../base/long-text";
import type { Experiment } from "../../link/chain/recipe";
import type { Channel, Step } from "../../link/channel/types";
import type { Target } from "../../params/catalog";
import type { Params } from "../../params/fields";
import type { Executor } from "../run/batch";
import { runMonteCarlo, type Progress, type RunContext, type RunHooks, type StopRule } from "../run/monte-carlo";
import type { SEARCH_FIELDS } from "../run/options";
import type { Result } from "../rows/row";
import type { FastFigure } from "../statistics/tally";
import { whyCounted } from "../../analytic/method";
import { isSweepable } from "../../link/channel/recipe-steps";

export type SearchRule = StopRule & Params<typeof SEARCH_FIELDS>;

/** The searched figure at one value, with its 95% interval. */
export interface Reading {
  readonly figure: number;
  readonly low: number;
  readonly high: number;
  readonly trials: number;
}

type RunReading = Reading & { readonly result: Result };

/** Roughly how many values a search tries. Only the progress estimate uses it. */
const USUAL_VALUE_COUNT = 24;
/** A BER is first measured with this many trials. More follow while it is unclear whether it meets the target. */
const FIRST_LOOK = 1000;
const GROWTH = 4;
/** An interval that is this factor above or below the target is decisive, however often the BER was measured. */
const CLEAR = 1.5;
/** A BER is precise enough when its interval's relative half-width is at most PRECISION / √targetErrors. */
const PRECISION = 1.5;

/** The recipe with a field set to `value` in every step that a search may change. */
export const withValue = (recipe: readonly Step[], { stage, name }: Target, value: number): Step[] =>
  recipe.map((step) =>
    isSweepable(step, stage) ? withField(step, "params", { ...step.params, [name]: value }) : step,
  );

/** The progress of a search. The number of values is not known ahead, so progress nears 1 ever more slowly. */
export class SearchProgress<Hooks extends RunHooks> {
  private readonly started = performance.now();
  private share = 0;

  constructor(private readonly hooks: Hooks) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** The hooks for the next run, after `valuesDone` values have been measured. */
  hooksFor(valuesDone: number): Hooks {
    const onProgress = (progress: Progress): void => {
      const done = (valuesDone + progress.share) / USUAL_VALUE_COUNT;
      const share = (this.share = Math.max(this.share, done < 0.8 ? done : 1 - 0.16 / done));
      this.hooks.onProgress?.({ ...progress, share, secondsLeft: (this.seconds * (1 - share)) / share });
    };
    return { ...this.hooks, onProgress };
  }
}

/** Runs an experiment at the values that a search asks for, each once, and all on the same trials. */
export class SearchRuns {
  private readonly readings = new Map<number, RunReading>();
  readonly progress: SearchProgress<RunContext>;
  private readonly bitsPerTrial: number;

  constructor(
    private readonly experiment: Experiment,
    sample: Channel,
    private readonly target: Target,
    private readonly rule: SearchRule,
    private readonly executor: Executor,
    private readonly hooks: RunContext,
  ) {
    this.progress = new SearchProgress(hooks);
    const { reception } = sample;
    if (!reception)
      throw new WbanError(`search: "${rule.search}" needs errors to count. Add a receiver node before this one.`);
    this.bitsPerTrial = reception.bits * rule.packetsPerChannel;
  }

  async at(value: number): Promise<RunReading> {
    const reading = this.readings.get(value) ?? (await this.measure(value));
    this.readings.set(value, reading);
    return reading;
  }

  /** Runs enough trials to see `targetErrors` errors at the target rate, and stops early at twice that many. */
  private async measure(value: number): Promise<RunReading> {
    const { method, search, searchTarget, targetErrors, maxTrials, packetsPerChannel } = this.rule;
    // The fast method may apply at some values and not at others, as with an interferer's frequency offset.
    const fast =
      method === "fast" && !whyCounted(await this.hooks.chores.sampleOf(this.experimentAt(value)), packetsPerChannel);
    if (targetErrors === 0 || fast) return this.run(value, maxTrials, 0);
    if (search === "ber") return this.measureBer(value);
    return this.run(value, Math.ceil(targetErrors / searchTarget), 2 * targetErrors);
  }

  /** Bit errors come in bursts, so the confidence interval, not the error count, shows when a BER is precise. */
  private async measureBer(value: number): Promise<RunReading> {
    const { searchTarget, targetErrors, maxTrials } = this.rule;
    const usual = Math.ceil((10 * targetErrors) / searchTarget / this.bitsPerTrial);
    for (let trials = FIRST_LOOK; ; trials = trials < usual ? Math.min(usual, GROWTH ** 2 * trials) : GROWTH * trials) {
      const reading = await this.run(value, trials, 0);
      const { figure, low, high, result } = reading;
      const clear = low > CLEAR * searchTarget || high < searchTarget / CLEAR;
      const precise = trials >= usual && (high - low) / 2 <= (figure * PRECISION) / Math.sqrt(targetErrors);
      if (clear || precise || trials >= maxTrials || result.row.stop !== "maxTrials") return reading;
    }
  }

  private experimentAt(value: number): Experiment {
    return { ...this.experiment, recipe: withValue(this.experiment.recipe, this.target, value) };
  }

  private async run(value: number, trials: number, targetErrors: number): Promise<RunReading> {
    const { rule } = this;
    const sought = { figure: rule.search as FastFigure, target: rule.searchTarget };
    const stop = { ...rule, maxTrials: Math.min(rule.maxTrials, trials), targetErrors, sought };
    const result = await runMonteCarlo(
      this.experimentAt(value),
      stop,
      this.executor,
      this.progress.hooksFor(this.readings.size),
    );
    const [figure, low, high] = ["", "Low", "High"].map((end) => Number(result.row[rule.search + end]));
    return { figure, low, high, trials: Number(result.row.trials), result };
  }
}
