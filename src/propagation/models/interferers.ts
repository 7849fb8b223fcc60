import { memoize } from "../../base/memo";
import { fromDb, toDb } from "../../base/units";
import { assumed, marked } from "./provenance";

/** The values of each kind of interferer, and of the loss between an interferer and our receiver. */
export const INTERFERERS = {
  wifi: marked("published", "ieee154", {
    powerDbm: 14,
    widthHz: 22e6,
    skirtHz: 22e6,
    skirtDb: -30,
    floorDb: -50,
    frameOctets: 1024,
    bitRateBps: 11e6,
  }),
  bluetooth: {
    ...marked("published", "ieee154", { powerDbm: 0, widthHz: 1e6, channels: 79, skirtDb: -20 }),
    ...assumed({ skirtHz: 1.5e6, floorDb: -50, index: 0.32, burstMs: 0.625 }),
  },
  "802.15.4": marked("published", "ieee154", { floorDb: -20, floorFromHz: 3.5e6, widthHz: 2e6 }),
  other: assumed({ powerDbm: 0, burstMs: 1 }),
  loss: {
    ...marked("published", "ieee154", { nearDb: 40.2, nearSlopeDb: 20, breakM: 8, farDb: 58.5, farSlopeDb: 33 }),
    ...marked("second-hand", "record", { trunkDb: 19.2 }),
  },
};

const { skirtDb, floorDb } = INTERFERERS.bluetooth;
/** No source gives the masks of most radios. They are assumed to have Bluetooth's, scaled to their width. */
export const LIKE_BLUETOOTH = assumed({ skirtDb: skirtDb.value, floorDb: floorDb.value });

export type MaskValues = typeof LIKE_BLUETOOTH | (typeof INTERFERERS)["802.15.4"];

/** The loss over a room at 2.4 GHz. */
export function roomLossDb(distanceMm: number): number {
  const { nearDb, nearSlopeDb, breakM, farDb, farSlopeDb } = INTERFERERS.loss;
  const metres = distanceMm / 1000;
  return metres <= breakM.value
    ? nearDb.value + (nearSlopeDb.value * toDb(metres)) / 10
    : farDb.value + (farSlopeDb.value * toDb(metres / breakM.value)) / 10;
}

/** A power spectrum. `maskOf` makes one in steps: unit power over its width, then a skirt, then an endless floor. */
export interface Mask {
  readonly widthHz: number;
  /** The power between two offsets from its centre. */
  between(lowHz: number, highHz: number): number;
  isFlat(lowHz: number, highHz: number): boolean;
}

export const maskOf = memoize((widthHz: number, skirtHz: number, skirtDb: number, floorDb: number): Mask => {
  const [edgeHz, skirt, floor] = [widthHz / 2, fromDb(Math.max(skirtDb, floorDb)), fromDb(floorDb)];
  const steps = [
    [-Infinity, -skirtHz, floor],
    [-skirtHz, -edgeHz, skirt],
    [-edgeHz, edgeHz, 1],
    [edgeHz, skirtHz, skirt],
    [skirtHz, Infinity, floor],
  ];
  const shared = ([from, to]: number[], lowHz: number, highHz: number): number =>
    Math.max(0, Math.min(to, highHz) - Math.max(from, lowHz));
  return {
    widthHz,
    between: (lowHz, highHz) => steps.reduce((sum, step) => sum + step[2] * shared(step, lowHz, highHz), 0) / widthHz,
    isFlat: (lowHz, highHz) =>
      new Set(steps.flatMap((step) => (shared(step, lowHz, highHz) > 0 ? step[2] : []))).size === 1,
  };
});
