import type { RandomStream } from "./stream";

export type Span = readonly [start: number, end: number];

/** A burst with its frequency channel chosen. For a hopping interferer, `place` in [0, 1) picks that channel. */
export type Burst = readonly [start: number, end: number, place: number];

/** Draws the exponentially distributed time from the end of one burst to the start of the next. */
export const drawGap = (burst: number, dutyCycle: number, random: RandomStream): number =>
  (-Math.log(random.uniform()) * burst * (1 - dutyCycle)) / dutyCycle;

/** Draws the first burst's start, for a source in steady state. It is negative if that burst has already begun. */
export const drawFirstStart = (burst: number, dutyCycle: number, random: RandomStream): number =>
  random.uniform() < dutyCycle ? -burst * random.uniform() : drawGap(burst, dutyCycle, random);

function burstsFrom(first: number, length: number, burst: number, dutyCycle: number, random: RandomStream): Span[] {
  const spans: Span[] = [];
  for (let start = first; start < length; start += burst + drawGap(burst, dutyCycle, random))
    spans.push([Math.max(0, start), Math.min(length, start + burst)]);
  return spans;
}

/** Draws the parts of [0, length) in which a source is on. It is in steady state, with exponential gaps. */
export function drawBursts(length: number, burst: number, dutyCycle: number, random: RandomStream): Span[] {
  if (dutyCycle === 0) return [];
  return burstsFrom(drawFirstStart(burst, dutyCycle, random), length, burst, dutyCycle, random);
}

/** The probability of a burst somewhere in [0, length): 1 − (1 − dutyCycle)·exp(−length / mean gap). */
export const hitProbability = (length: number, burst: number, dutyCycle: number): number =>
  dutyCycle - (1 - dutyCycle) * Math.expm1((-length * dutyCycle) / burst / (1 - dutyCycle));

/** As `drawBursts`, given that there is at least one burst. */
export function drawHit(length: number, burst: number, dutyCycle: number, random: RandomStream): Span[] {
  // The start of the first burst is drawn by inverting its cumulative distribution.
  const probability = random.uniform() * hitProbability(length, burst, dutyCycle);
  const meanGap = (burst * (1 - dutyCycle)) / dutyCycle;
  const first =
    probability < dutyCycle
      ? burst * (probability / dutyCycle - 1)
      : -meanGap * Math.log1p((dutyCycle - probability) / (1 - dutyCycle));
  return burstsFrom(first, length, burst, dutyCycle, random);
}
