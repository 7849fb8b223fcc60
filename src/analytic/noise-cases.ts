// What an interferer of white noise may do to one packet, as cases with known probabilities. The rare cases cause most
// of the errors, so each case is drawn for every packet, however rare it is.
import { memoize } from "../base/memo";
import { fromDb } from "../base/units";
import type { Interferer } from "../link/channel/types";
import type { Samples } from "../dsp/workspace";
import { fadingLevels, type Levels } from "../propagation/models/levels";
import type { Arrival } from "../phy/detection";
import type { Radio } from "../phy/radio";
import { receiveFilterOf } from "../phy/families";
import { drawHit, hitProbability, type Span } from "../random/bursts";
import type { RandomStream } from "../random/stream";
import type { NoiseCase } from "./disturbed";

/** The energy of a real filter's first n taps, for every n. */
const energyUpTo = memoize(({ re }: Samples): Float64Array => {
  const sums = new Float64Array(re.length + 1);
  re.forEach((tap, n) => (sums[n + 1] = sums[n] + tap * tap));
  return sums.map((sum) => sum / sums[re.length]);
});

/** The receiver's filter gives one output for each slot of the payload. */
const outputCount = ({ dataSymbols, spreading, samplesPerSymbol, slotSamples }: Radio): number =>
  (dataSymbols * spreading * samplesPerSymbol) / slotSamples;

/** The time from the first sample that those outputs gather to the last. */
export const exposedS = (radio: Radio): number =>
  ((outputCount(radio) - 1) * radio.slotSamples + receiveFilterOf(radio).re.length) / radio.sampleRateHz;

/** cover[k] = Σ on[n]·p[n − k·slotSamples]², for a filter p of unit energy. */
function coverOf(burstsS: readonly Span[], radio: Radio): Float64Array {
  const { slotSamples, sampleRateHz } = radio;
  const energies = energyUpTo(receiveFilterOf(radio));
  const taps = energies.length - 1;
  const cover = new Float64Array(outputCount(radio));
  for (const [startS, endS] of burstsS) {
    const [start, end] = [Math.round(startS * sampleRateHz), Math.round(endS * sampleRateHz)];
    const last = Math.min(cover.length, Math.ceil(end / slotSamples));
    for (let k = Math.max(0, Math.ceil((start - taps) / slotSamples)); k < last; k++)
      cover[k] += energies[Math.min(taps, end - k * slotSamples)] - energies[Math.max(0, start - k * slotSamples)];
  }
  return cover;
}

/** The probability of each level or a higher one. */
const tailsOf = memoize(({ masses }: Levels): number[] => {
  const tails = [...masses];
  for (let i = tails.length - 2; i >= 0; i--) tails[i] += tails[i + 1];
  return tails;
}, 4);

/** A fading source is drawn once from its weakest 90%, once from the next 9%, and so on to a tail of 1e-25. */
const FADE_CASES = 26;

/** The cases of a source's fading. Each has its power as a multiple of the power that the trial drew. */
function fadesOf({ fade }: Interferer, random: RandomStream): NoiseCase[] {
  if (!fade || fade.model === "trace") return [{ probability: 1, ratio: 1 }];
  const levels = fadingLevels(fade.model, ...fade.parameters);
  const tails = tailsOf(levels);
  let at = 0;
  return Array.from({ length: FADE_CASES }, (_, decade) => {
    const probability = 0.9 * 10 ** -decade;
    const tail = 10 ** -decade - probability * random.uniform();
    while (tails[at + 1] >= tail) at++;
    return { probability, ratio: fromDb(levels.levelsDb[at]) / fade.gain };
  });
}

/** How many cases `weightedCases` gives. */
export const caseCount = ({ faded, burstS }: Interferer): number => (faded ? FADE_CASES : 1) + (burstS ? 1 : 0);

/** A source's cases: all its bursts miss the packet, or the packet is hit at each depth of the source's fading. */
export function weightedCases(source: Interferer, arrival: Arrival, random: RandomStream): NoiseCase[] {
  const [{ burstS, dutyCycle, inBandMw }, { radio, noiseVariance }] = [source, arrival];
  const hit = burstS ? hitProbability(exposedS(radio), burstS, dutyCycle) : 1;
  const cover = burstS ? coverOf(drawHit(exposedS(radio), burstS, dutyCycle, random), radio) : undefined;
  const on = fadesOf(source, random).map(({ probability, ratio }) => ({
    probability: hit * probability,
    ratio: (ratio * inBandMw) / noiseVariance,
    cover,
  }));
  return burstS ? [{ probability: 1 - hit, ratio: 0 }, ...on] : on;
}
