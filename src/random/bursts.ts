import type { RandomStream } from "./stream";

export type Span = readonly [start: number, end: number];

/** A burst whose channel is settled. `place`, in [0, 1), picks it among those of an interferer that hops. */
export type Burst = readonly [start: number, end: number, place: number];

/** The parts of [0, length) in which a source is on. It has run for long already, in bursts with exponential gaps. */
export function drawBursts(length: number, burst: number, dutyCycle: number, random: RandomStream): Span[] {
  if (dutyCycle === 0) return [];
  const gap = (): number => (-Math.log(random.uniform()) * burst * (1 - dutyCycle)) / dutyCycle;
  const spans: Span[] = [];
  let start = random.uniform() < dutyCycle ? -burst * random.uniform() : gap();
  for (; start < length; start += burst + gap()) spans.push([Math.max(0, start), Math.min(length, start + burst)]);
  return spans;
}
