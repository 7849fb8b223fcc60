// The flat gain between two places, from the stages that make it.
import { GAIT_CYCLE_S } from "../../propagation/body/skeleton";
import { Replay } from "../../link/chain/replay";
import type { Sections, Step } from "../../link/channel/types";
import { riceFollowsGain } from "../../analytic/fast-trials";
import { FIRST_PACKET, type Moment } from "../../link/context";
import { experimentBetween, type Place } from "./paths";

/** On one body. */
export interface Gain {
  readonly varies: boolean;
  at(moment: Moment): number;
}

export const steady = (gainDb: number): Gain => ({ varies: false, at: () => gainDb });

export const flatGainDb = ({ pathGain, fading }: Sections): number => (pathGain?.gainDb ?? 0) + (fading?.gainDb ?? 0);

const GAIN_STAGES = ["topology", "import", "pathGain", "fading"];

export const hasGain = (recipe: readonly Step[]): boolean => recipe.some(({ stage }) => GAIN_STAGES.includes(stage));

/** A straight line between so many instants of a gait is within 0.01 dB of the path gain. */
const GAIT_INSTANTS = 512;

/** The path gain repeats with every stride, so each instant of one is worked out once. */
function overGait(channelAt: (moment: Moment) => Sections): (elapsedS: number) => number {
  const known = new Float64Array(GAIT_INSTANTS + 1).fill(NaN);
  function gainDb(instant: number): number {
    if (Number.isNaN(known[instant]))
      known[instant] =
        channelAt({ packet: 0, elapsedS: (instant * GAIT_CYCLE_S) / GAIT_INSTANTS }).pathGain?.gainDb ?? 0;
    return known[instant];
  }
  return (elapsedS) => {
    const place = ((elapsedS / GAIT_CYCLE_S) % 1) * GAIT_INSTANTS;
    const before = Math.floor(place);
    return gainDb(before) + (place - before) * (gainDb(before + 1) - gainDb(before));
  };
}

export class GainReplay {
  /** The body as it walks, and as it stands at its first instant. */
  readonly moving: Replay;
  private readonly still: Replay | undefined;

  constructor(seed: number, recipe: readonly Step[], one: Place, other: Place) {
    const steps = recipe.filter(({ stage }) => GAIN_STAGES.includes(stage));
    const experiment = experimentBetween(seed, steps, one, other);
    this.moving = new Replay(experiment, undefined, true);
    const apart = steps.some(({ params }) => params.posture === "walking") && !riceFollowsGain(steps);
    this.still = apart ? new Replay(experiment, undefined, false) : undefined;
  }

  open(trial: number, shadowing?: number): Gain {
    const channelAt = this.moving.open(trial, shadowing);
    let [packet, gainDb] = [0, flatGainDb(channelAt(FIRST_PACKET))];
    if (!this.moving.varies) return steady(gainDb);
    const fadingAt = this.still?.open(trial, shadowing);
    const walkDb = fadingAt && overGait(channelAt);
    return {
      varies: true,
      at(moment) {
        if (moment.packet === packet) return gainDb;
        packet = moment.packet;
        return (gainDb =
          walkDb && fadingAt
            ? walkDb(moment.elapsedS) + (fadingAt(moment).fading?.gainDb ?? 0)
            : flatGainDb(channelAt(moment)));
      },
    };
  }
}
