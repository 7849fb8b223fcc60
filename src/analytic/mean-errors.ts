import { memoize } from "../base/memo";
import { fromDb } from "../base/units";
import type { Levels } from "../propagation/models/levels";
import { betaCdf } from "../vendor/special";
import type { ErrorRates, FlatLink, ErrorsByGain } from "../phy/flat";
import { tabulated } from "../phy/tabulated";

/** A packet's error probabilities as a function of channel gain. */
export interface ErrorModel {
  readonly flat: FlatLink;
  /** The Eb/N0 that the detector gathers, as the channel was drawn. */
  readonly gatheredDb: number;
  readonly overlap?: ErrorsByGain;
  /** Replaces `flat` beside bursts or a tone, as `overlap` does under intersymbol interference. */
  readonly disturbed?: ErrorsByGain;
}

function summed(flat: Pick<FlatLink, "at">, { levelsDb, masses }: Levels, gatheredDb: number): ErrorRates {
  let [ber, per] = [0, 0];
  for (let i = 0; i < masses.length; i++) {
    const rates = flat.at(gatheredDb + levelsDb[i]);
    ber += masses[i] * rates[0];
    per += masses[i] * rates[1];
    // The error rates only fall at higher levels.
    if (rates[1] <= 1e-6 * ber) break;
  }
  return [ber, Math.min(1, per)];
}

const smoothed = memoize(
  (flat: FlatLink, levels: Levels) => tabulated((levelDb) => summed(flat, levels, levelDb), 0.25),
  4,
);

/** A flat link's error rates, averaged over levels. A fading law that is the same in all trials gets a table. */
export function flatMean(flat: FlatLink, levels: Levels, gatheredDb: number, lawIsFixed: boolean): ErrorRates {
  if (levels.masses.length === 1 || !lawIsFixed) return summed(flat, levels, gatheredDb);
  const [ber, per] = smoothed(flat, levels)(gatheredDb);
  return [ber, Math.min(1, per)];
}

/** Averages over both fading and shadowing. The fading differs between trials, so only the shadowing is tabulated. */
export const shadowedMean = (flat: FlatLink, fading: Levels, shadowing: Levels, gatheredDb: number): ErrorRates =>
  summed({ at: (levelDb) => flatMean(flat, shadowing, levelDb, true) }, fading, gatheredDb);

/** Below this Eb/N0, intersymbol interference is negligible beside the noise. */
const DROWNED_DB = -20;
const WIDEST_STRIDE = 8;

/**
 * The mean error rates where symbols overlap. To save time it takes only every few levels, starting at one that
 * `phase`, in [0, 1), chooses. The mean over all phases is the whole sum. `visit` gets each level's share of the PER.
 */
export function overlapMean(
  { flat, gatheredDb, overlap }: Required<Omit<ErrorModel, "disturbed">>,
  { levelsDb, masses }: Levels,
  shiftDb: number,
  phase: number,
  visit?: (levelDb: number, lost: number) => void,
): ErrorRates {
  const peak = masses.reduce((most, mass) => Math.max(most, mass));
  const stride = Math.max(1, Math.min(WIDEST_STRIDE, Math.round(0.3 / peak)));
  const chosen: number[] = [];
  for (let i = Math.floor(phase * stride); i < masses.length; i += stride) chosen.push(i);
  // Overlap seldom lowers the BER, so the BER without overlap shows which levels are too rare to matter.
  let [left, least] = [0, 0];
  for (const i of chosen) {
    left += stride * masses[i];
    if (masses[i] * stride > 1e-3 * least) least += stride * masses[i] * flat.at(gatheredDb + shiftDb + levelsDb[i])[0];
  }
  let [ber, per] = [0, 0];
  for (const i of chosen) {
    const [levelDb, mass] = [shiftDb + levelsDb[i], stride * masses[i]];
    left -= mass;
    if (mass < 1e-4 * Math.max(least, ber)) continue;
    const rates = gatheredDb + levelDb < DROWNED_DB ? flat.at(gatheredDb + levelDb) : overlap(fromDb(levelDb));
    ber += mass * rates[0];
    per += mass * rates[1];
    visit?.(levelDb, mass * rates[1]);
    if (left * rates[0] < 1e-3 * ber && left * rates[1] < 1e-3 * per) break;
  }
  return [ber, per];
}

/** The fewest lost packets, out of `packets`, that put a channel in outage. */
export function lossesForOutage(packets: number, perTarget: number): number {
  const guess = Math.floor(packets * perTarget);
  return guess / packets > perTarget ? guess : (guess + 1) / packets > perTarget ? guess + 1 : guess + 2;
}

/** The outage probability under shadowing, for independent packets whose own fading is averaged out. */
export const flatOutage = memoize(
  (flat: FlatLink, fading: Levels, shadowing: Levels, packets: number, losses: number, lawIsFixed: boolean) => {
    const at = (gatheredDb: number): number =>
      betaCdf(flatMean(flat, fading, gatheredDb, lawIsFixed)[1], losses, packets - losses + 1);
    if (shadowing.masses.length === 1) return at;
    // With many packets the outage rises steeply with the level, so each step of the shadowing is subdivided.
    const parts = Math.min(8, Math.ceil(Math.sqrt(losses) / 4));
    const { levelsDb, masses } = shadowing;
    const table = tabulated((gatheredDb) => {
      let outage = 0;
      for (let i = 1, latest = 1; i < masses.length && latest > 1e-6 * outage; i++) {
        for (let part = 0; part < parts; part++) {
          const share = part / parts;
          latest = at(gatheredDb + levelsDb[i - 1] + share * (levelsDb[i] - levelsDb[i - 1]));
          outage += (latest * masses[i - 1] * (masses[i] / masses[i - 1]) ** share) / parts;
        }
      }
      return [outage];
    }, 0.25);
    return (gatheredDb: number): number => Math.min(1, table(gatheredDb)[0]);
  },
  4,
);
