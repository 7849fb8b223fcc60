// The flat gain between two devices, from the stages that set it.
import { Replay } from "../../link/chain/replay";
import type { Sections, Step } from "../../link/channel/types";
import { FIRST_PACKET, type Moment } from "../../link/context";
import { experimentBetween } from "./pairs";
import { instantsIn, tabulate } from "../../propagation/motion/motion";
import { hasTrait, fadingFollowsShadowing } from "../../link/registry";
import type { Device } from "./devices";
import { motionPeriodS } from "../../propagation/motion/postures";
import { WaveTables } from "./waves";

/** The gain in dB between two devices on one body. */
export interface Gain {
  readonly varies: boolean;
  at(moment: Moment): number;
}

export type ChannelAt = (moment: Moment) => Sections;

export const steady = (gainDb: number): Gain => ({ varies: false, at: () => gainDb });

export const flatGainDb = ({ pathGain, fading }: Sections): number => (pathGain?.gainDb ?? 0) + (fading?.gainDb ?? 0);

export const gainSteps = (recipe: readonly Step[]): Step[] => recipe.filter((step) => hasTrait(step, "setsGain"));

/** Interpolation between this many instants of a stride is within 0.01 dB of the path gain. */
const INSTANTS = 512;

export class GainReplay {
  /** The replays of the moving body, and of the body held still at its first instant. */
  readonly moving: Replay;
  private readonly still: Replay | undefined;
  /** The period of the body's motion, if it moves. */
  readonly periodS: number | undefined;
  /** A file gave the gain, and holds that of only one link. */
  readonly isOfOneLink: boolean;

  constructor(
    seed: number,
    recipe: readonly Step[],
    one: Device,
    other: Device,
    private readonly waves = new WaveTables(),
  ) {
    const steps = gainSteps(recipe);
    const experiment = experimentBetween(seed, steps, one, other);
    this.moving = new Replay(experiment, undefined, true);
    const { link, pathGain, lossMap } = this.moving.open(0)(FIRST_PACKET);
    this.periodS = motionPeriodS(link);
    this.isOfOneLink = pathGain?.model === "imported" && !lossMap;
    const apart = this.periodS && !fadingFollowsShadowing(steps);
    this.still = apart ? new Replay(experiment, undefined, false) : undefined;
  }

  open(trial: number, shadowing?: number): Gain {
    const channelAt = this.moving.open(trial, shadowing);
    const first = channelAt(FIRST_PACKET);
    let [packet, gainDb] = [0, flatGainDb(first)];
    if (!this.moving.varies) return steady(gainDb);
    const gainAt = this.waves.gainInTime(first) ?? this.replayed(channelAt, this.still?.open(trial, shadowing), first);
    return {
      varies: true,
      at(moment) {
        if (moment.packet === packet) return gainDb;
        packet = moment.packet;
        return (gainDb = gainAt(moment));
      },
    };
  }

  /** The path gain repeats with the motion, so one period of it is tabulated. The fading does not repeat. */
  private replayed(channelAt: ChannelAt, fadingAt: ChannelAt | undefined, first: Sections): (moment: Moment) => number {
    if (!fadingAt || first.fading?.model === "body") return (moment) => flatGainDb(channelAt(moment));
    const pathGainDb = (elapsedS: number): number => channelAt({ packet: 0, elapsedS }).pathGain?.gainDb ?? 0;
    const walkDb = tabulate(this.periodS, instantsIn(this.periodS, INSTANTS), pathGainDb);
    return (moment) => walkDb(moment.elapsedS) + (fadingAt(moment).fading?.gainDb ?? 0);
  }
}
