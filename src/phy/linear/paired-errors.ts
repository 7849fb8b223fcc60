import { memoize } from "../../base/memo";
import { normalTail } from "../../vendor/special";

// A differential detector uses each noisy symbol twice, so its errors come in pairs. Two pairs defeat a code that
// corrects two errors. The symbols' noise is independent, so the decisions form a Markov chain whose state is the angle
// of the last symbol.

export interface ErrorChain {
  /** The probability of each state. */
  readonly masses: readonly number[];
  /** The probabilities of 0, 1 and 2 wrong bits in a decision between two states. */
  readonly wrong: readonly (readonly (readonly number[])[])[];
}

/** The grid of angles has this many steps from a point of the constellation to its boundary. */
const STEPS = 8;
const NEGLIGIBLE = 1e-10;

function chainOf(weights: number[], wrong: (a: number, b: number) => number[], negligible = NEGLIGIBLE): ErrorChain {
  const total = weights.reduce((sum, weight) => sum + weight);
  const states = [...weights.keys()].filter((state) => weights[state] > negligible * total);
  return {
    masses: states.map((state) => weights[state] / total),
    wrong: states.map((one) => states.map((other) => wrong(one, other))),
  };
}

/** The density, in any scale, of the phase of a constant in circular normal noise. */
export function phaseDensity(angle: number, esN0: number): number {
  const along = Math.sqrt(esN0) * Math.cos(angle);
  const steady = 2 * Math.sqrt(Math.PI) * along * Math.exp(along * along - esN0) * normalTail(-Math.SQRT2 * along);
  return Math.exp(-esN0) + steady;
}

/** The state is a symbol's phase error. A decision that lies on a boundary goes to each side half of the time. */
function phaseChain(order: number, esN0: number): ErrorChain {
  const size = 2 * order * STEPS;
  const densities = Array.from({ length: size }, (_, place) => phaseDensity((2 * Math.PI * place) / size, esN0));
  return chainOf(densities, (one, other) => {
    const steps = Math.min(Math.abs(one - other), size - Math.abs(one - other));
    const [first, second] = [1, 3].map((boundary) => (Math.sign(steps - boundary * STEPS) + 1) / 2);
    return [1 - first, first - second, second];
  });
}

const ANGLES = Array.from({ length: 4 * STEPS }, (_, place) => (Math.PI * (place + 0.5)) / (4 * STEPS));
const FINE = 400;

/**
 * Two vectors in `dimensions`, at angles α and β to the signal, have a negative product when cos ψ < −cot α·cot β.
 * ψ is the angle between two random directions across the signal. Its density is (sin ψ)^(dimensions − 3).
 */
const opposedProbabilities = memoize((dimensions: number): number[][] => {
  const upTo = [0];
  for (let i = 0; i < FINE; i++) upTo.push(upTo[i] + Math.sin((Math.PI * (i + 0.5)) / FINE) ** (dimensions - 3));
  const beyond = (cosine: number): number =>
    1 - upTo[Math.round((FINE * Math.acos(Math.max(-1, Math.min(1, cosine)))) / Math.PI)] / upTo[FINE];
  return ANGLES.map((one) => ANGLES.map((other) => beyond(-1 / Math.tan(one) / Math.tan(other))));
});

/** Binary keying with spreading: a symbol's repeats are one vector, and the state is its angle to the signal. */
export function vectorChain(repeats: number, esN0: number, negligible?: number): ErrorChain {
  const dimensions = 2 * repeats;
  // The density is (sin α)^(n − 2) times ∫ r^(n − 1)·exp(−r² + 2r√(Es/N0)·cos α) dr, here by Laplace's method.
  const logs = ANGLES.map((angle) => {
    const along = Math.sqrt(esN0) * Math.cos(angle);
    const peak = (along + Math.sqrt(along * along + 2 * dimensions)) / 2;
    const radial =
      dimensions * Math.log(peak) - peak * peak + 2 * peak * along - Math.log(dimensions + 2 * peak * peak) / 2;
    return (dimensions - 2) * Math.log(Math.sin(angle)) + radial;
  });
  const opposed = opposedProbabilities(dimensions);
  const most = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - most));
  return chainOf(weights, (one, other) => [1 - opposed[one][other], opposed[one][other], 0], negligible);
}

/** With more than two phases, spreading is ignored: it changes the number of errors far more than their pairing. */
export const errorChain = (order: number, repeats: number, esN0: number): ErrorChain =>
  order === 2 && repeats > 1 ? vectorChain(repeats, esN0) : phaseChain(order, esN0);

export const wrongBitsPerSymbol = ({ masses, wrong }: ErrorChain): number =>
  masses.reduce(
    (sum, mass, one) =>
      masses.reduce((inner, other, k) => inner + mass * other * (wrong[one][k][1] + 2 * wrong[one][k][2]), sum),
    0,
  );

/** The probability of at most `corrected` wrong bits in a run of symbols. The run's length may be fractional. */
export function probabilityOfAtMost({ masses, wrong }: ErrorChain, corrected: number, symbols: number): number {
  // states[e][i]: e bits are wrong so far, and the last symbol was in state i.
  let states = Array.from({ length: corrected + 1 }, (_, e) => Float64Array.from(masses, (mass) => (e ? 0 : mass)));
  let probability = 1;
  for (let left = symbols; left > 0; left--) {
    const before = states;
    states = before.map((_, errors) =>
      before[0].map((_, to) => {
        let sum = 0;
        for (let added = 0; added <= errors; added++) {
          const earlier = before[errors - added];
          for (let from = 0; from < earlier.length; from++) sum += earlier[from] * wrong[to][from][added];
        }
        return sum * masses[to];
      }),
    );
    const whole = states.reduce((sum, state) => state.reduce((total, part) => total + part, sum), 0);
    probability += Math.min(1, left) * (whole - probability);
  }
  return probability;
}
