import type { Experiment } from "../link/chain/recipe";
import { Replay } from "../link/chain/replay";
import { safeMarginDb } from "../link/channel/error-floor";
import type { Reception, Sections } from "../link/channel/types";
import { traceLevels } from "../measurement/trace";
import { fadingLevels, fewRiceLevels, shadowed, STEADY, type Levels } from "../propagation/models/levels";
import type { ErrorRates } from "../phy/flat";
import { flatMean, flatOutage, lossesForOutage, overlapMean, shadowedMean, type ErrorModel } from "./mean-errors";
import type { Tally } from "../experiment/statistics/tally";
import { interferenceVaries } from "../link/channel/disturbance";
import { fadingFollowsShadowing } from "../link/registry";
import { hasEchoes } from "../link/channel/multipath";
import { errorModeller } from "./error-model";
import { wavesMove } from "../link/channel/body-link";

// A trial of the fast method draws its channel as a counted trial does. Shadowing and flat fading only scale that
// channel. So their draws are taken out again, and the error rates are averaged over all their possible values.

/** Less shadowing than this is left as it was drawn. */
const LEAST_SIGMA_DB = 0.1;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The fading and the shadowing that a trial averages over, and the values that it drew for them. */
interface Scales {
  readonly fading: Levels;
  readonly fadingDb: number;
  readonly sigmaDb: number;
  readonly shadowDb: number;
  /** The fading has the same distribution in all trials. */
  readonly lawIsFixed: boolean;
}

function levelsOfFading({ fading, trace }: Sections, lawIsFixed: boolean, phase: number): Levels | undefined {
  if (!fading) return undefined;
  if (fading.model === "trace") return trace && traceLevels(trace);
  return lawIsFixed ? fadingLevels(fading.model, ...fading.parameters) : fewRiceLevels(fading.parameters[0], phase);
}

function scalesOf(channel: Sections, followsShadowing: boolean, phase: number): Scales {
  const { pathGain, fading, noise, interference } = channel;
  const lawIsFixed = !followsShadowing && !(fading?.model === "body" && wavesMove(channel));
  // Noise that follows the packet's channel cancels both. A Rice factor that follows the shadowing needs its draw.
  const free = noise?.varianceMw ? noise.reference === "mean" : Boolean(interference?.powerMw);
  const shadows = free && !followsShadowing && pathGain && pathGain.sigmaDb >= LEAST_SIGMA_DB;
  const levels = free ? levelsOfFading(channel, lawIsFixed, phase) : undefined;
  return {
    fading: levels ?? STEADY,
    fadingDb: levels && fading ? fading.gainDb : 0,
    sigmaDb: shadows ? pathGain.sigmaDb : 0,
    shadowDb: shadows ? pathGain.gainDb - pathGain.meanDb : 0,
    lawIsFixed,
  };
}

interface Packet {
  readonly mean: ErrorRates;
  readonly overlaps: boolean;
  readonly lostToOverlap: number;
  /** The packet's probability of being lost, under the shadowing that was drawn. */
  readonly per: number;
  /** The channel's outage probability, where this one packet stands for all packets of the trial. */
  readonly outage?: number;
}

/** How a trial counts in a run. */
export interface Role {
  /** The number of trials that it stands for. A trial of weight 0 is not worked out. */
  readonly weight: number;
  /** The trial was chosen regardless of its channel, so it may join the distributions without bias. */
  readonly typical: boolean;
}

const UNSCREENED: Role = { weight: 1, typical: true };

export class FastTrials {
  readonly replay: Replay;
  private readonly followsShadowing: boolean;
  private readonly losses: number;
  private phase = 0;
  private latest: Packet = { mean: [0, 0], overlaps: false, lostToOverlap: 0, per: 0 };

  constructor(
    experiment: Experiment,
    private readonly packets: number,
    perTarget: number,
    asDrawn: boolean,
  ) {
    this.followsShadowing = fadingFollowsShadowing(experiment.recipe);
    this.losses = lossesForOutage(packets, perTarget);
    const modeller = errorModeller(asDrawn, (...seen) => (this.latest = this.averaged(...seen)));
    this.replay = new Replay(experiment, modeller);
  }

  /** Works out a trial's first packet, without adding it to a tally. */
  firstPacketOf(trial: number): { ber: number; overlaps: boolean } {
    this.phase = (trial * GOLDEN) % 1;
    this.replay.trial(trial, 1, () => false);
    return { ber: this.latest.mean[0], overlaps: this.latest.overlaps };
  }

  /** Adds one trial to the tally. It ends early once `wanted` returns false. */
  run(trial: number, tally: Tally, wanted: () => boolean, { weight, typical }: Role = UNSCREENED): void {
    if (weight === 0) return tally.endFastTrial({ ber: 0, per: 0, outage: 0 }, false, 0);
    const sums = { ber: 0, per: 0, lostToOverlap: 0, channelPer: 0, overlaps: 0, count: 0 };
    // lost[n]: the probability that n packets have been lost so far. The last entry is that of an outage.
    const lost = new Float64Array(this.packets > 1 ? this.losses + 1 : 2).fill(1, 0, 1);
    this.phase = (trial * GOLDEN) % 1;
    this.replay.trial(trial, this.packets, (channel) => {
      const { mean, overlaps, lostToOverlap, per, outage } = this.latest;
      if (typical) tally.addMetrics(channel);
      sums.ber += mean[0];
      sums.per += mean[1];
      sums.lostToOverlap += lostToOverlap;
      sums.channelPer += per;
      sums.overlaps += Number(overlaps);
      for (let n = Math.min(++sums.count, lost.length - 1); n > 0; n--)
        lost[n] = (n === lost.length - 1 ? 1 : 1 - per) * lost[n] + per * lost[n - 1];
      lost[0] *= 1 - per;
      if (outage !== undefined) lost[lost.length - 1] = outage;
      this.phase = (this.phase + Math.SQRT2) % 1;
      return outage === undefined && wanted();
    });
    const weighted = (sum: number): number => (weight * sum) / sums.count;
    tally.endFastTrial(
      { ber: weighted(sums.ber), per: weighted(sums.per), outage: weight * lost[lost.length - 1] },
      sums.overlaps > 0,
      weighted(sums.lostToOverlap),
      typical && this.packets > 1 ? sums.channelPer / sums.count : undefined,
    );
  }

  private averaged(model: ErrorModel, channel: Sections, { marginDb, bits }: Reception): Packet {
    const { flat, gatheredDb, overlap, disturbed } = model;
    const { packets, phase } = this;
    const { fading, fadingDb, sigmaDb, shadowDb, lawIsFixed } = scalesOf(channel, this.followsShadowing, phase);
    let lostToOverlap = 0;
    const ownErrors = overlap ?? disturbed;
    const meanOver = (levels: Levels, drawnDb: number, visit?: (levelDb: number, lost: number) => void): ErrorRates =>
      ownErrors
        ? overlapMean({ flat, gatheredDb, overlap: ownErrors }, levels, -drawnDb, phase, visit)
        : flatMean(flat, levels, gatheredDb - drawnDb, lawIsFixed);
    const spareDb =
      channel.noise?.varianceMw || channel.interference ? (marginDb ?? -Infinity) - safeMarginDb(bits) : Infinity;
    const inTwoSteps = !lawIsFixed && sigmaDb > 0;
    const mean =
      inTwoSteps && !ownErrors
        ? shadowedMean(flat, fading, shadowed(STEADY, sigmaDb), gatheredDb - fadingDb - shadowDb)
        : meanOver(shadowed(fading, sigmaDb), fadingDb + shadowDb, (levelDb, lost) => {
            if (spareDb + levelDb >= 0 && hasEchoes(channel)) lostToOverlap += lost;
          });
    const overlaps = overlap !== undefined;
    if (packets === 1) return { mean, overlaps, lostToOverlap, per: mean[1] };

    // Packets that follow each other in time share their fading, so for the outage it stays as it was drawn.
    const { hasClock } = this.replay;
    const per = Math.min(1, (hasClock ? meanOver(STEADY, 0) : sigmaDb ? meanOver(fading, fadingDb) : mean)[1]);
    if (hasClock || inTwoSteps || overlaps || interferenceVaries(channel))
      return { mean, overlaps, lostToOverlap, per };
    const outageAt = flatOutage(flat, fading, shadowed(STEADY, sigmaDb), packets, this.losses, lawIsFixed);
    return { mean, overlaps, lostToOverlap, per, outage: outageAt(gatheredDb - fadingDb - shadowDb) };
  }
}
