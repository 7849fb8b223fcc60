import { fromDb, toDb } from "../../base/units";

/** How the mean gain follows the distance, given the values of a table row. */
export interface Law {
  readonly equation: string;
  meanDb(values: Readonly<Record<string, number>>, distanceMm: number): number;
  /** The gain follows from the two sites, and is no function of the distance. */
  readonly bySites?: boolean;
  /** Distances outside this range are refused. */
  readonly measuredMm?: readonly [number, number];
  /** Distances outside this range get a warning. */
  readonly plausibleMm?: readonly [number, number];
}

export const LIGHT_MM_PER_S = 299_792_458e3;
const ON_BODY_MM = [50, 2000] as const;

/** Friis's formula with no antenna gain: 20·log10(λ / 4πd). */
export const freeSpaceGainDb = (frequencyHz: number, distanceMm: number): number =>
  2 * toDb(LIGHT_MM_PER_S / frequencyHz / (4 * Math.PI * distanceMm));

export const gainLine: Law = {
  equation: "gain = slopeDb·log₁₀(d in mm) + interceptDb + N(0, sigmaDb)",
  meanDb: ({ slopeDb, interceptDb }, distanceMm) => slopeDb * Math.log10(distanceMm) + interceptDb,
  plausibleMm: ON_BODY_MM,
};

export const lossLine: Law = {
  equation: "loss = lossSlopeDb·log₁₀(d in mm) + lossInterceptDb + N(0, sigmaDb)",
  meanDb: ({ lossSlopeDb, lossInterceptDb }, distanceMm) => -(lossSlopeDb * Math.log10(distanceMm) + lossInterceptDb),
  plausibleMm: ON_BODY_MM,
};

export const implantLoss: Law = {
  equation: "loss = lossAt50MmDb + 10·exponent·log₁₀(d / 50 mm) + N(0, sigmaDb)",
  meanDb: ({ lossAt50MmDb, exponent }, distanceMm) => -(lossAt50MmDb + exponent * toDb(distanceMm / 50)),
  plausibleMm: ON_BODY_MM,
};

export const creepingWave: Law = {
  equation: "gain = 10·log₁₀(P₀·exp(−m₀·d) + P₁) + N(0, sigmaDb), with P₀ = nearDb, m₀ = decayDbPerCm, P₁ = floorDb",
  meanDb: ({ nearDb, decayDbPerCm, floorDb }, distanceMm) =>
    toDb(fromDb(nearDb - (decayDbPerCm * distanceMm) / 10) + fromDb(floorDb)),
  plausibleMm: ON_BODY_MM,
};

export const freeSpace: Law = {
  equation: "gain = 20·log₁₀(λ / 4πd), with no antenna gain",
  meanDb: ({ frequencyHz }, distanceMm) => freeSpaceGainDb(frequencyHz, distanceMm),
  plausibleMm: [50, Infinity],
};

export const lossByMetre: Law = {
  equation: "loss = the value measured at 1, 2, 3 or 4 m, and a straight line in dB between them",
  meanDb(values, distanceMm) {
    const metres = distanceMm / 1000;
    const below = Math.min(Math.floor(metres), 3);
    const [near, far] = [values[`lossAt${below}MDb`], values[`lossAt${below + 1}MDb`]];
    return -(near + (far - near) * (metres - below));
  },
  measuredMm: [1000, 4000],
};

export const fixedLoss: Law = {
  equation: "loss = lossDb, as measured between these two sites, whatever the distance",
  meanDb: ({ lossDb }) => -lossDb,
  bySites: true,
};

/** body-waves.ts has this law. It needs the whole body, so a distance alone gives no gain. */
export const roundTheBody: Law = {
  equation:
    "gain = free space over the way × creeping loss on its curves × antennas + the room's echoes, and N(0, sigmaDb) in dB",
  meanDb: () => NaN,
  bySites: true,
};
