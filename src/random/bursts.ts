import type { RandomStream } from "./stream";

export type Span = readonly [start: number, end: number];

/** A burst whose channel is settled. `place`, in [0, 1), picks it among those of an interferer that hops. */
export type Burst = readonly [start: number, end: number, place: number];

/** The time from the end of one burst to the start of the next, which is exponential. */
export const drawGap = (burst: number, dutyCycle: number, random: RandomStream): number =>
  (-Math.log(random.uniform()) * burst * (1 - dutyCycle)) / dutyCycle;

/** When the first burst starts, for a source that has run for long already. It is negative if that burst is under way. */
export const drawFirstStart = (burst: number, dutyCycle: number, random: RandomStream): number =>
  random.uniform() < dutyCycle ? -burst * random.uniform() : drawGap(burst, dutyCycle, random);

function burstsFrom(first: number, length: number, burst: number, dutyCycle: number, random: RandomStream): Span[] {
  const spans: Span[] = [];
  for (let start = first; start < length; start += burst + drawGap(burst, dutyCycle, random))
    spans.push([Math.max(0, start), Math.min(length, start + burst)]);
  return spans;
}

/** The parts of [0, length) in which a source is on. It has run for long already, in bursts with exponential gaps. */
export function drawBursts(length: number, burst: number, dutyCycle: number, random: RandomStream): Span[] {
  if (dutyCycle === 0) return [];
  return burstsFrom(drawFirstStart(burst, dutyCycle, random), length, burst, dutyCycle, random);
}

/** The chance that such a source is on somewhere in [0, length): 1 − (1 − dutyCycle)·exp(−length / mean gap). */
export const hitChance = (length: number, burst: number, dutyCycle: number): number =>
  dutyCycle - (1 - dutyCycle) * Math.expm1((-length * dutyCycle) / burst / (1 - dutyCycle));

/** As `drawBursts`, given that there is at least one burst. */
export function drawHit(length: number, burst: number, dutyCycle: number, random: RandomStream): Span[] {
  // The start of the first burst, by the inverse of its distribution.
  const chance = random.uniform() * hitChance(length, burst, dutyCycle);
  const meanGap = (burst * (1 - dutyCycle)) / dutyCycle;
  const first =
    chance < dutyCycle
      ? burst * (chance / dutyCycle - 1)
      : -meanGap * Math.log1p((dutyCycle - chance) / (1 - dutyCycle));
  return burstsFrom(first, length, burst, dutyCycle, random);
}
