import { rankedAt } from "../base/lists";
import { fromDb, toDb } from "../base/units";

const LEAST_SAMPLES = 64;
const STRETCHES = 8;
/** The probability that noise alone puts a sample above the threshold. */
const FALSE_PATH = 0.001;

/** Whether sorted delays are the many even steps of a sampled impulse response, and not a list of paths. */
export function isSampled(delaysNs: readonly number[]): boolean {
  const step = (delaysNs[delaysNs.length - 1] - delaysNs[0]) / (delaysNs.length - 1);
  return (
    delaysNs.length >= LEAST_SAMPLES &&
    step > 0 &&
    delaysNs.every((delay, i) => Math.abs(delay - delaysNs[0] - i * step) < step / 4)
  );
}

/**
 * The power that noise does not reach, for samples in order of delay; undefined if they show no noise floor. The
 * response is cut into eighths, and the noise floor is where several of them, before or after the paths, share the
 * lowest median. The threshold extrapolates the tail of their powers as an exponential, as for complex Gaussian noise.
 */
function noiseThreshold(powers: readonly number[]): number | undefined {
  const length = Math.floor(powers.length / STRETCHES);
  const stretches = Array.from({ length: STRETCHES }, (_, i) => powers.slice(i * length, (i + 1) * length))
    .map((stretch) => ({ stretch, median: rankedAt(stretch, 0.5) }))
    .filter(({ median }) => median > 0);
  // The median of m noise samples has a standard error of 6.3/√m dB.
  const alike = fromDb(1.5 + (2 * 6.3) / Math.sqrt(length));
  const lowest = Math.min(...stretches.map(({ median }) => median));
  const floor = stretches.filter(({ median }) => median <= alike * lowest);
  if (floor.length < (length < 32 ? 4 : 3)) return undefined;
  const noise = floor.flatMap(({ stretch }) => stretch);
  const [median, high] = [rankedAt(noise, 0.5), rankedAt(noise, 0.9)];
  const reach = (Math.log(powers.length / FALSE_PATH) - Math.LN2) / (Math.LN10 - Math.LN2);
  return Math.max(2 * median, median + reach * (high - median));
}

/** Which samples of a response to keep, with a doubt about those that are left out. */
export function aboveNoiseFloor(
  powers: readonly number[],
  sampled: boolean,
  rangeDb: number | "auto",
): { keep: (i: number) => boolean; doubt?: string } {
  const peak = powers.reduce((most, power) => Math.max(most, power));
  const threshold = rangeDb !== "auto" ? peak / fromDb(rangeDb) : sampled ? noiseThreshold(powers) : undefined;
  if (threshold === undefined) return { keep: () => true };
  if (threshold > peak)
    return {
      keep: () => true,
      doubt: "No sample of the impulse response stands out from the others, so it may be all noise.",
    };
  const cut = powers.filter((power) => power < threshold).length;
  const why = rangeDb === "auto" ? "as noise" : "as dynamicRangeDb asks";
  const doubt = `${cut} of the ${powers.length} samples were left out ${why}: they lie over ${Math.round(toDb(peak / threshold))} dB below the strongest.`;
  return { keep: (i) => powers[i] >= threshold, doubt: cut ? doubt : undefined };
}
