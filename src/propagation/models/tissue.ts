import { marked } from "./provenance";

const VACUUM_F_PER_M = 8.8541878128e-12;

/** Muscle, as four Cole–Cole relaxations: each has a step Δε, a time τ in seconds, and a spread α. */
export const MUSCLE = marked("second-hand", "gabriel", {
  ...{ permittivityAtInfinity: 4, conductivitySPerM: 0.2 },
  ...{ step1: 50, time1S: 7.234e-12, spread1: 0.1 },
  ...{ step2: 7000, time2S: 353.678e-9, spread2: 0.1 },
  ...{ step3: 1.2e6, time3S: 318.31e-6, spread3: 0.1 },
  ...{ step4: 2.5e7, time4S: 2.274e-3, spread4: 0 },
});

/** The relative permittivity of muscle: ε = ε∞ + Σ Δε/(1 + (jωτ)^(1−α)) + σ/(jωε₀) */
export function musclePermittivity(frequencyHz: number): { re: number; im: number } {
  const omega = 2 * Math.PI * frequencyHz;
  let [re, im] = [MUSCLE.permittivityAtInfinity.value, -MUSCLE.conductivitySPerM.value / (omega * VACUUM_F_PER_M)];
  for (const n of [1, 2, 3, 4] as const) {
    const power = 1 - MUSCLE[`spread${n}`].value;
    const size = Math.exp(power * Math.log(omega * MUSCLE[`time${n}S`].value));
    const [real, imaginary] = [1 + size * Math.cos((power * Math.PI) / 2), size * Math.sin((power * Math.PI) / 2)];
    const scale = MUSCLE[`step${n}`].value / (real * real + imaginary * imaginary);
    re += scale * real;
    im -= scale * imaginary;
  }
  return { re, im };
}
