import { fromDb } from "../base/units";
import { powerAt } from "../dsp/samples";
import { layOutTaps, type Paths } from "../dsp/taps";
import type { Radio } from "./radio";

/** A receiver does not lock to a measured path this far below the strongest: it is noise or leakage (assumed). */
const LOCK_RANGE_DB = 20;
/** An offset below this many samples costs under 0.01 dB. */
const NEGLIGIBLE_LAG = 0.02;

/** The receiver's clock, which is locked to the first path. */
export interface Timing {
  /** The tap nearest to that path. */
  readonly firstTap: number;
  /** How much later than that tap the path comes, in samples: from −½ to ½. */
  readonly lag: number;
}

type Profile = Paths & { readonly model?: string };

interface Grid {
  readonly re: ArrayLike<number>;
  readonly delaySamples: number;
}

/** The position of a delay among a channel's taps. Taps of the least possible length had their delays rounded. */
export function placeAmongTaps(paths: Paths, taps: Grid, sampleRateHz: number): (delayNs: number) => number {
  const rounded = layOutTaps(paths, sampleRateHz, "nearest").length === taps.re.length;
  return (delayNs) => taps.delaySamples + (rounded ? Math.round : Number)((delayNs * sampleRateHz) / 1e9);
}

const lagOf = (place: number): number =>
  Math.abs(place - Math.round(place)) < NEGLIGIBLE_LAG ? 0 : place - Math.round(place);

function firstDelayNs(paths: Profile): number {
  const measured = paths.model === "measured";
  const strongest = measured ? paths.re.reduce((most, _, path) => Math.max(most, powerAt(paths, path)), 0) : 0;
  const weakest = strongest / fromDb(LOCK_RANGE_DB);
  return paths.delaysNs.reduce(
    (first, ns, path) => (powerAt(paths, path) >= weakest ? Math.min(first, ns) : first),
    Infinity,
  );
}

export function timingOf(profile: Profile | undefined, taps: Grid | undefined, sampleRateHz: number): Timing {
  const delayNs = profile && taps ? firstDelayNs(profile) : 0;
  if (!profile || !taps || delayNs === 0) return { firstTap: taps?.delaySamples ?? 0, lag: 0 };
  // Another node may have changed the paths or the taps since the convolution.
  const place = Math.max(0, Math.min(taps.re.length - 1, placeAmongTaps(profile, taps, sampleRateHz)(delayNs)));
  return { firstTap: Math.round(place), lag: lagOf(place) };
}

/**
 * The paths, moved onto a signal's sampling grid. A signal of one sample per slot stands for the matched filter's
 * output, which the receiver has already sampled at the first path. Off that grid its symbols would overlap.
 */
export function onSignalGrid(paths: Profile, radio: Radio | undefined): Profile {
  if (radio?.slotSamples !== 1) return paths;
  const lagNs = (lagOf((firstDelayNs(paths) * radio.sampleRateHz) / 1e9) * 1e9) / radio.sampleRateHz;
  return lagNs ? { ...paths, delaysNs: paths.delaysNs.map((delayNs) => delayNs - lagNs) } : paths;
}
