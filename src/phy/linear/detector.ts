import { correlate } from "../../dsp/correlate";
import { from, isReal } from "../../dsp/samples";
import type { Samples, Workspace } from "../../dsp/workspace";
import { despread } from "../codes/spreading";
import { decideBits, differentialProducts, payloadStart, retimed } from "../detection";
import type { Arrival, Decided, DetectorChoice } from "../detection";
import { shareCaptured, templateOf, windowOf } from "../front-end";
import { CONSTELLATIONS } from "./constellations";
import { equalise } from "./equaliser";
import { onOffThreshold } from "./awgn";

/** The decision variable of PPM: the second slot of each symbol minus the first. */
function slotDifferences(workspace: Workspace, slots: Samples): Samples {
  const out = workspace.samples(slots.re.length / 2);
  for (let k = 0; k < out.re.length; k++) {
    out.re[k] = slots.re[2 * k + 1] - slots.re[2 * k];
    out.im[k] = slots.im[2 * k + 1] - slots.im[2 * k];
  }
  return out;
}

/** Correlates each slot with a filter. Differential keying then multiplies each output by the conjugate of the last. */
function filteredDecisions(arrival: Arrival, template: Samples, equalised: boolean): Samples {
  const { workspace, radio, signal } = arrival;
  const { kind } = CONSTELLATIONS[radio.modulation];
  const [symbols, start, stride] = [radio.dataSymbols * radio.spreading, payloadStart(radio), radio.slotSamples];
  const count = kind === "position" ? 2 * symbols : symbols + (kind === "differential" ? 1 : 0);
  // A filter of one real tap needs no pass of its own.
  if (kind === "differential" && !equalised && stride === 1 && template.re.length === 1 && isReal(template))
    return differentialProducts(workspace, from(workspace, signal, start, count), symbols, template.re[0]);
  const outputs = equalised
    ? equalise(arrival, template, count)
    : correlate(workspace, signal, template, { start, stride, count });
  if (kind === "differential") return differentialProducts(workspace, outputs, symbols);
  return kind === "position" ? slotDifferences(workspace, outputs) : outputs;
}

/** Sums |y|² over a window of each slot, from the first path on, with no filter before it. */
function energyDecisions(arrival: Arrival, width: number, offset: number, onEnergy: number): Samples {
  const { workspace, radio, noiseVariance } = arrival;
  const { slotSamples, spreading } = radio;
  const position = radio.modulation === "ppm";
  const count = radio.dataSymbols * spreading * (position ? 2 : 1);
  const signal = retimed(arrival, arrival.signal, -1);
  const { re, im } = from(workspace, signal, payloadStart(radio) + offset, count * slotSamples);
  const energies = workspace.zeros(count);
  const gain = (position ? 1 : 2) / onEnergy;
  workspace.kernels.windowEnergy(re.byteOffset, im.byteOffset, count, slotSamples, width, gain, energies.re.byteOffset);
  if (position) return slotDifferences(workspace, energies);

  // Without noise the best threshold lies halfway in amplitude, as it does in the limit of little noise.
  const threshold =
    noiseVariance > 0
      ? (noiseVariance * onOffThreshold((spreading * onEnergy) / noiseVariance, spreading * width)) / spreading
      : onEnergy / 4;
  for (let k = 0; k < count; k++) energies.re[k] -= gain * threshold;
  return energies;
}

/** Detector → despreading → nearest point → decoder. */
export function detect(arrival: Arrival, choice: DetectorChoice): Decided {
  const { workspace, radio } = arrival;
  if (choice.detector === "energy") {
    const { offset, onEnergy, capturedShare } = windowOf(arrival, choice.windowSamples);
    const onAir = energyDecisions(arrival, choice.windowSamples, offset, onEnergy);
    const decisions = despread(workspace, onAir, radio.spreading);
    const decidedBits = decideBits(arrival, decisions, CONSTELLATIONS.ppm.points);
    return { decisions, decidedBits, capturedShare, template: undefined };
  }
  const [template, equalised] = [templateOf(arrival, choice), choice.detector === "mmse"];
  const decisions = despread(workspace, filteredDecisions(arrival, template, equalised), radio.spreading);
  const { points } = CONSTELLATIONS[radio.modulation];
  const decidedBits = decideBits(arrival, decisions, points, radio.modulation === "16qam" ? 1 : 0);
  const capturedShare = shareCaptured(arrival, template);
  return { decisions, decidedBits, capturedShare, template: equalised ? undefined : template };
}
