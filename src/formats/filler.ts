import { extent } from "../base/lists";
import { short, SILENCE_DB } from "../base/units";

// An analyzer saves every S parameter of its format. It writes a constant, the filler, for those it did not sweep.

/** No analyzer measures down to this level (assumed). */
const UNMEASURABLE_DB = -180;
/** Below this, a real sweep shows the analyzer's noise, and cannot be the same at every point (assumed). */
const NOISY_DB = -99;
/** Rounding of the real and imaginary parts in a file changes a level by less than this. */
const SAME_DB = 0.01;

const levelText = (levelDb: number): string => (levelDb === SILENCE_DB ? "zero" : `${short(levelDb)} dB`);

const isSteady = (levelsDb: readonly number[]): boolean =>
  levelsDb.every((levelDb) => Math.abs(levelDb - levelsDb[0]) < SAME_DB);

/** The reason to refuse a sweep that is constant at a level that no analyzer measures, such as −200 dB. */
export function whyUnmeasured(name: string, levelsDb: readonly number[]): string | undefined {
  if (!isSteady(levelsDb) || (levelsDb[0] > UNMEASURABLE_DB && levelsDb[0] < -UNMEASURABLE_DB)) return undefined;
  return `${name} is ${levelText(levelsDb[0])} at every point. That is a filler: it was not measured.`;
}

/** The doubt on a sweep that may be a filler, wholly or in part. With `suspect`, any constant sweep is doubted. */
export function fillerDoubt(name: string, levelsDb: readonly number[], suspect = false): string | undefined {
  if (
    levelsDb.length > 2 &&
    isSteady(levelsDb) &&
    (suspect || levelsDb[0] <= NOISY_DB || levelsDb.every((level) => level === 0))
  )
    return `${name} is ${levelText(levelsDb[0])} at every point, so it may be a filler, and not measured.`;
  const low = levelsDb.filter((levelDb) => levelDb <= UNMEASURABLE_DB);
  if (low.length === levelsDb.length)
    return `${name} stays below ${UNMEASURABLE_DB} dB, which no analyzer measures. It may be a filler, and not measured.`;
  return low.length > 1 && isSteady(low) && extent(levelsDb)[1] > low[0] + 60
    ? `${name} is ${levelText(low[0])} at ${low.length} of its ${levelsDb.length} points. If that is a filler for points that were not measured, delete their lines.`
    : undefined;
}
