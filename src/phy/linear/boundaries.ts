import { memoize } from "../../base/memo";
import { CONSTELLATIONS } from "./constellations";

/** A line between neighbouring points of a constellation, where re·x + im·y = offset. Crossing it flips one bit. */
export interface Boundary {
  readonly re: number;
  readonly im: number;
  readonly offset: number;
  /** From the label's first bit. */
  readonly bit: number;
  /** For each label, 1 if its point lies beyond the line, and otherwise −1. */
  readonly sides: readonly number[];
}

/** All of them, by bit. A bit has one, but for the last of eight phases and the inner ones of 16-QAM, which have two. */
export const boundariesOf = memoize((modulation: string): Boundary[] => {
  const { points, bitsPerSymbol } = CONSTELLATIONS[modulation];
  const labels = [...points.re.keys()];
  const apart = (a: number, b: number): number => Math.hypot(points.re[b] - points.re[a], points.im[b] - points.im[a]);
  const least = Math.min(...labels.slice(1).map((label) => apart(0, label)));
  const found: Boundary[] = [];
  for (const a of labels) {
    for (const b of labels.filter((other) => other > a && apart(a, other) < 1.01 * least)) {
      const [re, im] = [(points.re[b] - points.re[a]) / apart(a, b), (points.im[b] - points.im[a]) / apart(a, b)];
      const along = (label: number): number => re * points.re[label] + im * points.im[label];
      const offset = (along(a) + along(b)) / 2;
      const sides = labels.map((label) => Math.sign(along(label) - offset));
      const same = (other: Boundary): boolean =>
        sides.every((side, label) => side * sides[0] === other.sides[label] * other.sides[0]);
      if (!found.some(same)) found.push({ re, im, offset, bit: bitsPerSymbol - 1 - Math.log2(a ^ b), sides });
    }
  }
  return found.sort((a, b) => a.bit - b.bit);
});
