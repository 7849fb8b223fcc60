import { memoize } from "../../base/memo";
import type { Samples } from "../../dsp/workspace";
import type { Modulation } from "../family";
import type { Radio } from "../radio";

/** The detectors that suit each kind of keying. */
const DETECTORS = {
  coherent: ["matched", "rake", "mmse"],
  differential: ["differential", "matched", "rake", "mmse"],
  "on-off": ["energy", "matched", "rake"],
  position: ["energy", "matched", "rake"],
} as const;

interface Constellation extends Modulation {
  readonly kind: keyof typeof DETECTORS;
  /** The point of each label, at unit mean energy. For differential keying it is the turn from the last symbol. */
  readonly points: Samples;
}

export const gray = (position: number): number => position ^ (position >> 1);

const table = (points: number[][]): Samples => ({
  re: Float32Array.from(points, ([re]) => (Math.abs(re) < 1e-12 ? 0 : re)),
  im: Float32Array.from(points, ([, im]) => (Math.abs(im) < 1e-12 ? 0 : im)),
});

const onCircle = (angle: number): number[] => [Math.cos(angle), Math.sin(angle)];

/** The place on the circle of each label. */
const grayPositions = (order: number): number[] =>
  Array.from({ length: order }, (_, position) => position).sort((a, b) => gray(a) - gray(b));

function keying(label: string, kind: Constellation["kind"], points: number[][]): Constellation {
  const [bitsPerSymbol, pairedErrors] = [Math.log2(points.length), kind === "differential"];
  return { label, kind, bitsPerSymbol, detectors: DETECTORS[kind], pairedErrors, points: table(points) };
}

/** Evenly spaced points on the circle, in Gray order. The first is `halfSteps` half steps off the real axis. */
const phases = (order: number, halfSteps: 0 | 1): number[][] =>
  grayPositions(order).map((position) => onCircle(((2 * position + halfSteps) * Math.PI) / order));

const onAxis = (...levels: number[]): number[][] => levels.map((level) => [level, 0]);

const QAM_LEVELS = [-3, -1, 3, 1].map((level) => level / Math.sqrt(10));
const QAM_POINTS = QAM_LEVELS.flatMap((re) => QAM_LEVELS.map((im) => [re, im]));

export const LINEAR_MODULATIONS = {
  bpsk: keying("BPSK", "coherent", phases(2, 0)),
  qpsk: keying("QPSK", "coherent", phases(4, 1)),
  "8psk": keying("8-PSK", "coherent", phases(8, 0)),
  "16qam": keying("16-QAM", "coherent", QAM_POINTS),
  dbpsk: keying("π/2-DBPSK", "differential", phases(2, 1)),
  dqpsk: keying("π/4-DQPSK", "differential", phases(4, 1)),
  d8psk: keying("π/8-D8PSK", "differential", phases(8, 1)),
  ook: keying("OOK", "on-off", onAxis(0, Math.SQRT2)),
  // The points of PPM are those of its decision variable: the second slot minus the first.
  ppm: keying("2-PPM", "position", onAxis(-1, 1)),
};
export const CONSTELLATIONS: Readonly<Record<string, Constellation>> = LINEAR_MODULATIONS;

/** Whether each bit is decided by the sign of one output of the filter: BPSK or QPSK, with no code and no spreading. */
export const isAntipodal = ({ modulation, code, spreading }: Radio): boolean =>
  (modulation === "bpsk" || modulation === "qpsk") && code === "none" && spreading === 1;

/** The sixteen phases that differential symbols take. */
export const PHASE_RING: Samples = table(Array.from({ length: 16 }, (_, step) => onCircle((step * Math.PI) / 8)));

/** For 1, 2 and 3 bits per symbol: the steps round PHASE_RING by which each label turns the phase. */
export const PHASE_STEPS: readonly Uint8Array[] = [2, 4, 8].map((order) =>
  Uint8Array.from(grayPositions(order), (position) => ((2 * position + 1) * 8) / order),
);

/** A decision boundary: the line re·x + im·y = offset between neighbouring points. Crossing it flips one bit. */
export interface Boundary {
  readonly re: number;
  readonly im: number;
  readonly offset: number;
  /** The bit that it flips, counted from the label's first bit. */
  readonly bit: number;
  /** For each label, 1 if its point lies beyond the line, and otherwise −1. */
  readonly sides: readonly number[];
}

/** The boundaries, sorted by bit. Each bit has one, but the last of 8 phases and the inner bits of 16-QAM two. */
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
