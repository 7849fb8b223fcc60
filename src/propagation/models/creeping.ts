import { memoize } from "../../base/memo";
import { NEPERS_PER_DB } from "../../base/units";
import { LIGHT_MM_PER_S } from "./path-gain-laws";
import { musclePermittivity } from "./tissue";

export const POLARISATIONS = {
  tangential: "Along the skin (a flat antenna)",
  normal: "Normal to the skin (an upright antenna)",
} as const;
export type Polarisation = keyof typeof POLARISATIONS;

/** The first zero of the Airy function, and of its derivative. They belong to the creeping wave that fades slowest. */
const AIRY_ZERO = { tangential: 2.338, normal: 1.019 };

export const waveNumber = (frequencyHz: number): number => (2000 * Math.PI * frequencyHz) / LIGHT_MM_PER_S;

/**
 * The loss of a creeping wave in dB a metre, as a function of the skin's radius a along the way:
 *
 *     loss = 8.686·(m/a)·(τ·√3/2 + δ), with m = (ka/2)^⅓
 *
 * On a conductor δ = 0. Tissue has the surface impedance Δ = 1/√ε, which to first order gives δ = m·Re(Δ·e^(jπ/3))/τ for
 * a field normal to the skin, and δ = −Re(Δ)/m for a tangential one.
 */
export const creepingLoss = memoize((frequencyHz: number, polarisation: Polarisation) => {
  const { re, im } = musclePermittivity(frequencyHz);
  const [impedance, phaseRad] = [1 / Math.sqrt(Math.hypot(re, im)), -Math.atan2(im, re) / 2];
  const [k, tau] = [waveNumber(frequencyHz), AIRY_ZERO[polarisation]];
  const [normal, tangential] = [(impedance * Math.cos(phaseRad + Math.PI / 3)) / tau, impedance * Math.cos(phaseRad)];
  return (radiusM: number): number => {
    const m = Math.cbrt((k * radiusM) / 2);
    const byTissue = polarisation === "normal" ? m * m * normal : -tangential;
    return ((2 / NEPERS_PER_DB) * Math.max(0, (m * tau * Math.sqrt(3)) / 2 + byTissue)) / radiusM;
  };
});
