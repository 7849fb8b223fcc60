import type { Sections } from "../link/channel/types";
import { coherentEnergy } from "../propagation/models/paths";
import { FIRST_PACKET } from "../link/context";
import type { FastTrials, Role } from "./fast-trials";

// Screening. At a very low BER, the few channels whose paths cancel decide the mean. Drawing a channel's paths costs
// far less than working out its errors. So a long run works out every weak channel, and only a sample of the others.
// The sample is weighted, so the mean is unbiased whichever channels are called weak.

/** The first this many trials are all worked out. They also show whether screening saves time. */
export const UNSCREENED_TRIALS = 1000;
/** This share of the channels is called weak. */
const WEAK_SHARE = 0.1;
/** Of the other channels, one in so many is worked out. */
const SAMPLE_EVERY = 8;
/** Paths that lie within this share of a pulse's length add up as one. */
const UNRESOLVED = 0.5;

/** Where symbols overlap in more than this share of the channels, long echoes may matter more than weak channels. */
const MOST_OVERLAPPING = 0.25;

export const SCREENED = `After ${UNSCREENED_TRIALS} trials the channels were screened. Those whose paths cancel were all worked out. Of the rest, one in ${SAMPLE_EVERY} was, and counts ${SAMPLE_EVERY} times.`;

/** Whether a channel's paths cancel, judged before any packet is sent. */
export type IsWeak = (channel: Sections) => boolean;

/** A trial's role. Only the trial's number and its own channel decide it, so every thread screens alike. */
export function roleOf(trial: number, weak: boolean): Role {
  const typical = trial % SAMPLE_EVERY === 0;
  return { weight: weak ? 1 : typical ? SAMPLE_EVERY : 0, typical };
}

/** Whether the weak channels among a run's first channels cause most of the variance of its BER. */
function weakOnesDecide(fast: FastTrials, weak: readonly boolean[], wanted: () => boolean): boolean {
  const squares = { weak: 0, worstWeak: 0, others: 0 };
  for (let trial = 0, overlapping = 0; trial < weak.length; trial++) {
    const { weight, typical } = roleOf(trial, weak[trial]);
    if (weight === 0) continue;
    const { ber, overlaps } = fast.firstPacketOf(trial);
    if (typical && overlaps) overlapping += SAMPLE_EVERY;
    if (overlapping > MOST_OVERLAPPING * weak.length || !wanted()) return false;
    squares[weak[trial] ? "weak" : "others"] += weight * ber * ber;
    if (weak[trial]) squares.worstWeak = Math.max(squares.worstWeak, ber * ber);
  }
  // The worst channel is left out, since it may be among the weak ones by accident.
  return squares.weak - squares.worstWeak > squares.others;
}

/** The test for a weak channel of this link, or undefined where screening would not save time. */
export function screenFor(fast: FastTrials, wanted: () => boolean): IsWeak | undefined {
  const { replay } = fast;
  const { packet, noise } = replay.open(0)(FIRST_PACKET);
  // Noise that follows each packet's own channel leaves no channel weak.
  if (!packet || noise?.reference === "packet") return undefined;
  const pulseNs = (1e9 * (packet.pulse === "impulse" ? 1 : packet.slotSamples)) / packet.sampleRateHz;
  const energyOf = ({ profile }: Sections): number => (profile ? coherentEnergy(profile, UNRESOLVED * pulseNs) : 1);
  const energies: number[] = [];
  while (energies.length < UNSCREENED_TRIALS && wanted()) energies.push(energyOf(replay.channelOf(energies.length)));
  const limit = energies.toSorted((a, b) => a - b)[Math.floor(WEAK_SHARE * energies.length)];
  const weak = energies.map((energy) => energy < limit);
  return weak.includes(true) && weakOnesDecide(fast, weak, wanted) ? (channel) => energyOf(channel) < limit : undefined;
}
