import type { Samples } from "../dsp/workspace";

export interface Modulation {
  readonly label: string;
  readonly bitsPerSymbol: number;
  readonly kind: "coherent" | "differential" | "on-off" | "position" | "frequency" | "chips";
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

function phaseKeying(label: string, kind: Modulation["kind"], bitsPerSymbol: number, halfStep: boolean): Modulation {
  const order = 2 ** bitsPerSymbol;
  const angles = grayPositions(order).map((position) => ((2 * position + Number(halfStep)) * Math.PI) / order);
  return { label, kind, bitsPerSymbol, points: table(angles.map(onCircle)) };
}

const QAM_LEVELS = [-3, -1, 3, 1].map((level) => level / Math.sqrt(10));

export const MODULATIONS = {
  bpsk: phaseKeying("BPSK", "coherent", 1, false),
  qpsk: phaseKeying("QPSK", "coherent", 2, true),
  "8psk": phaseKeying("8-PSK", "coherent", 3, false),
  "16qam": {
    label: "16-QAM",
    kind: "coherent",
    bitsPerSymbol: 4,
    points: table(QAM_LEVELS.flatMap((re) => QAM_LEVELS.map((im) => [re, im]))),
  },
  dbpsk: phaseKeying("π/2-DBPSK", "differential", 1, true),
  dqpsk: phaseKeying("π/4-DQPSK", "differential", 2, true),
  d8psk: phaseKeying("π/8-D8PSK", "differential", 3, true),
  ook: {
    label: "OOK",
    kind: "on-off",
    bitsPerSymbol: 1,
    points: table([
      [0, 0],
      [Math.SQRT2, 0],
    ]),
  },
  // The points of PPM are those of its decision variable: the second slot less the first.
  ppm: {
    label: "2-PPM",
    kind: "position",
    bitsPerSymbol: 1,
    points: table([
      [-1, 0],
      [1, 0],
    ]),
  },
  // The points of GFSK are its turns in one symbol. O-QPSK has one: the correlation with the right sequence.
  gfsk: {
    label: "GFSK",
    kind: "frequency",
    bitsPerSymbol: 1,
    points: table([
      [0, -1],
      [0, 1],
    ]),
  },
  oqpsk: { label: "O-QPSK", kind: "chips", bitsPerSymbol: 4, points: table([[1, 0]]) },
} satisfies Record<string, Modulation>;

export type ModulationName = keyof typeof MODULATIONS;

/** Those of Bluetooth LE and IEEE 802.15.4, which have modulators and detectors of their own. */
export const hasConstantEnvelope = (modulation: string): modulation is "gfsk" | "oqpsk" =>
  modulation === "gfsk" || modulation === "oqpsk";

/** The sixteen phases that differential symbols take. */
export const PHASE_RING: Samples = table(Array.from({ length: 16 }, (_, step) => onCircle((step * Math.PI) / 8)));

/** For 1, 2 and 3 bits a symbol, the steps round PHASE_RING by which each label turns the phase. */
export const PHASE_STEPS: readonly Uint8Array[] = [2, 4, 8].map((order) =>
  Uint8Array.from(grayPositions(order), (position) => ((2 * position + 1) * 8) / order),
);
