import { phaseDensity, vectorChain } from "./paired-errors";

// The number of wrong bits in a run of decisions. Only positive terms are added, so tiny probabilities stay precise.

/** Decisions as a Markov chain. `masses` holds the steady probability of each state. */
export interface Decisions {
  readonly masses: Float64Array;
  /** From the states' probabilities, those after a decision with 0, 1 and 2 wrong bits. The arrays are reused. */
  step(from: Float64Array): Float64Array[];
}

const total = (values: Float64Array): number => {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
};

const zeros = (count: number, size: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(size));

export const independentDecisions = (one: number, two: number): Decisions => ({
  masses: Float64Array.of(1),
  step: ([mass]) => [1 - one - two, one, two].map((probability) => Float64Array.of(mass * probability)),
});

const STATES = 512;

const below = (sums: Float64Array, i: number): number => (i < 0 ? 0 : sums[i]);
const above = (sums: Float64Array, i: number): number => (i < sums.length ? sums[i] : 0);

/** The probability of the states that lie more than `steps` from state i on a circle, from the sums from each end. */
const beyond = (left: Float64Array, right: Float64Array, circle: number, i: number, steps: number): number =>
  2 * steps > circle
    ? 0
    : below(left, i - steps) -
      below(left, i + steps - circle) +
      above(right, i + steps) -
      above(right, i - steps + circle);

/** Differential keying. The state is the last symbol's phase error, and each transition sums an arc of states. */
export function phaseDecisions(order: number, esN0: number): Decisions {
  // The grid spans only the likely phases, and a decision boundary lies a whole number of steps away.
  const spanned = esN0 > 150 ? Math.asin(Math.sqrt(150 / esN0)) : Math.PI;
  const reach = Math.ceil((STATES / 2 / order) * (Math.PI / spanned));
  const [circle, size] = [2 * order * reach, Math.min(2 * order * reach, STATES)];
  const densities = new Float64Array(size).map((_, i) =>
    Math.max(0, phaseDensity((2 * Math.PI * (i - size / 2 + 0.5)) / circle, esN0)),
  );
  const sum = total(densities);
  const masses = densities.map((density) => density / sum);
  const [left, right] = [new Float64Array(size), new Float64Array(size)];
  const out = zeros(3, size);
  return {
    masses,
    step(from) {
      // Cumulative sums from each end. Each includes half of the state at which it stops.
      let all = 0;
      for (let i = 0, back = 0; i < size; all += from[i], back += from[size - ++i]) {
        left[i] = all + from[i] / 2;
        right[size - 1 - i] = back + from[size - 1 - i] / 2;
      }
      for (let i = 0; i < size; i++) {
        const wrong = beyond(left, right, circle, i, reach);
        const twice = beyond(left, right, circle, i, 3 * reach);
        out[0][i] = masses[i] * Math.max(0, all - wrong);
        out[1][i] = masses[i] * Math.max(0, wrong - twice);
        out[2][i] = masses[i] * twice;
      }
      return out;
    },
  };
}

/** Binary differential keying with spreading. */
export function spreadDecisions(repeats: number, esN0: number): Decisions {
  const { masses, wrong } = vectorChain(repeats, esN0, 0);
  const [probabilities, size] = [Float64Array.from(masses), masses.length];
  const out = zeros(3, size);
  return {
    masses: probabilities,
    step(from) {
      const all = total(from);
      for (let to = 0; to < size; to++) {
        let sum = 0;
        for (let i = 0; i < size; i++) sum += from[i] * wrong[to][i][1];
        out[0][to] = probabilities[to] * Math.max(0, all - sum);
        out[1][to] = probabilities[to] * sum;
      }
      return out;
    },
  };
}

export function wrongBitsPerStep(decisions: Decisions): number {
  const [, one, two] = decisions.step(decisions.masses);
  return total(one) + 2 * total(two);
}

/** After each block of `length` decisions, the chain keeps its state with probability `kept`, or starts afresh. */
export interface Blocks {
  readonly length: number;
  readonly kept: number;
}

export interface Excess {
  /** −ln of the probability that the code can correct all wrong bits. */
  readonly hazard: number;
  /** The mean number of wrong bits, where a run that the code corrects counts as 0. */
  readonly wrongBits: number;
}

/** The errors in `count` decisions, for a code that corrects `corrected` bits. The count may be fractional. */
export function excessErrors(decisions: Decisions, corrected: number, count: number, blocks?: Blocks): Excess {
  const { masses } = decisions;
  // states[e]: e bits are wrong so far. The last entry holds all cases that the code cannot correct.
  let states: Float64Array[] = Array.from({ length: corrected + 2 }, (_, errors) =>
    masses.map((mass) => (errors ? 0 : mass)),
  );
  let next = zeros(states.length, masses.length);
  let [failed, sound, wrongBits] = [0, 1, 0];
  for (let done = 0; done < count; done++) {
    const share = Math.min(1, count - done);
    for (const state of next) state.fill(0);
    states.forEach((state, errors) => {
      const mass = total(state);
      if (mass === 0) return;
      decisions
        .step(
          blocks && done % blocks.length === 0
            ? masses.map((one, i) => blocks.kept * state[i] + (1 - blocks.kept) * one * mass)
            : state,
        )
        .forEach((moved, added) => {
          const into = next[Math.min(errors + added, corrected + 1)];
          for (let i = 0; i < moved.length; i++) into[i] += moved[i];
          if (errors + added > corrected)
            wrongBits += share * total(moved) * (errors > corrected ? added : errors + added);
        });
    });
    [states, next] = [next, states];
    failed += share * (total(states[corrected + 1]) - failed);
    sound += share * (states.slice(0, -1).reduce((sum, state) => sum + total(state), 0) - sound);
  }
  return { hazard: failed < 0.5 ? -Math.log1p(-failed) : -Math.log(sound), wrongBits };
}
