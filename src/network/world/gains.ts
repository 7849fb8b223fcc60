// The flat gain between two devices, from the stages that set it.
import { Replay } from "../../link/chain/replay";
import type { Sections, Step } from "../../link/channel/types";
import { FIRST_PACKET, type Moment } from "../../link/context";
import { experimentBetween } from "./pairs";
import { tabulate } from "../../propagation/motion/motion";
import { hasTrait, fadingFollowsShadowing } from "../../link/registry";
import type { Device } from "./devices";

/** The gain in dB between two devices on one body. */
export interface Gain {
  readonly varies: boolean;
  at(moment: Moment): number;
}

export const steady = (gainDb: number): Gain => ({ varies: false, at: () => gainDb });

export const flatGainDb = ({ pathGain, fading }: Sections): number => (pathGain?.gainDb ?? 0) + (fading?.gainDb ?? 0);

export const gainSteps = (recipe: readonly Step[]): Step[] => recipe.filter((step) => hasTrait(step, "setsGain"));

/** Interpolation between this many instants of a stride is within 0.01 dB of the path gain. */
const INSTANTS = 512;

export class GainReplay {
  /** The replays of the moving body, and of the body held still at its first instant. */
  readonly moving: Replay;
  private readonly still: Replay | undefined;

  constructor(seed: number, recipe: readonly Step[], one: Device, other: Device) {
    const steps = gainSteps(recipe);
    const experiment = experimentBetween(seed, steps, one, other);
    this.moving = new Replay(experiment, undefined, true);
    const apart = this.moving.motion?.periodS && !fadingFollowsShadowing(steps);
    this.still = apart ? new Replay(experiment, undefined, false) : undefined;
  }

  open(trial: number, shadowing?: number): Gain {
    const channelAt = this.moving.open(trial, shadowing);
    let [packet, gainDb] = [0, flatGainDb(channelAt(FIRST_PACKET))];
    if (!this.moving.varies) return steady(gainDb);
    const fadingAt = this.still?.open(trial, shadowing);
    const { motion } = this.moving;
    // The path gain repeats with the motion, so one period of it is tabulated. The fading does not repeat.
    const pathGainDb = (elapsedS: number): number => channelAt({ packet: 0, elapsedS }).pathGain?.gainDb ?? 0;
    const walkDb = fadingAt && motion && tabulate(motion, INSTANTS, pathGainDb);
    return {
      varies: true,
      at(moment) {
        if (moment.packet === packet) return gainDb;
        packet = moment.packet;
        if (!walkDb || !fadingAt) return (gainDb = flatGainDb(channelAt(moment)));
        return (gainDb = walkDb(moment.elapsedS) + (fadingAt(moment).fading?.gainDb ?? 0));
      },
    };
  }
}
