import { shapePulses } from "../../dsp/shaping";
import { pulseOf } from "../../dsp/pulse";
import type { Samples, Workspace } from "../../dsp/workspace";
import { preambleOf } from "../preamble";
import { symbolAmplitude, type Radio } from "../radio";
import { spread } from "../codes/spreading";
import { CONSTELLATIONS, PHASE_RING, PHASE_STEPS } from "./constellations";
import { CODES } from "../codes/codes";

const SLOT_LEVELS: Samples = { re: Float32Array.of(0, 1), im: new Float32Array(2) };

function labelsOf(workspace: Workspace, coded: Uint8Array, { modulation, dataSymbols }: Radio): Uint8Array {
  const width = CONSTELLATIONS[modulation].bitsPerSymbol;
  if (dataSymbols === coded.length && width === 1) return coded;
  const padded = workspace.bytes(dataSymbols * width).fill(0, coded.length);
  padded.set(coded);
  const labels = workspace.bytes(dataSymbols);
  workspace.kernels.groupBits(padded.byteOffset, dataSymbols, width, labels.byteOffset);
  return labels;
}

/** The place on PHASE_RING of a reference symbol, and of each symbol after it. */
function differentialPhases(workspace: Workspace, labels: Uint8Array, bitsPerSymbol: number): Uint8Array {
  const steps = workspace.residentBytes(PHASE_STEPS[bitsPerSymbol - 1]);
  const phases = workspace.bytes(labels.length + 1);
  phases[0] = 0;
  workspace.kernels.lookUpBytes(labels.byteOffset, labels.length, steps.byteOffset, phases.byteOffset + 1);
  workspace.kernels.runningSum(phases.byteOffset, phases.length, PHASE_RING.re.length);
  return phases;
}

function occupiedSlots(workspace: Workspace, labels: Uint8Array): Uint8Array {
  const slots = workspace.bytes(2 * labels.length);
  for (let k = 0; k < labels.length; k++) {
    slots[2 * k] = 1 - labels[k];
    slots[2 * k + 1] = labels[k];
  }
  return slots;
}

/** The preamble, then points[index] for each index: one value for each pulse position. */
function slotValues(workspace: Workspace, radio: Radio, indices: Uint8Array, points: Samples): Samples {
  const amplitude = symbolAmplitude(radio);
  const slotsPerSymbol = radio.samplesPerSymbol / radio.slotSamples;
  const lead = radio.preambleSymbols * slotsPerSymbol;
  const values = workspace.samples(lead + indices.length);
  if (lead > 0) {
    values.re.fill(0, 0, lead);
    values.im.fill(0, 0, lead);
    preambleOf(radio.preambleSymbols).forEach((sign, k) => (values.re[k * slotsPerSymbol] = sign * amplitude));
  }
  const { kernels } = workspace;
  const { re, im } = workspace.resident(points);
  const [at, count] = [indices.byteOffset, indices.length];
  kernels.lookUpFloats(at, count, re.byteOffset, re.length, amplitude, values.re.byteOffset + 4 * lead);
  kernels.lookUpFloats(at, count, im.byteOffset, im.length, amplitude, values.im.byteOffset + 4 * lead);
  return values;
}

/** The label of each data symbol, after the code and before spreading. */
export const dataLabels = (workspace: Workspace, bits: Uint8Array, radio: Radio): Uint8Array =>
  labelsOf(workspace, CODES[radio.code].encode(workspace, bits), radio);

/** What each slot on the air carries. */
export function slotsOf(workspace: Workspace, data: Uint8Array, radio: Radio): Samples {
  const { kind, bitsPerSymbol, points } = CONSTELLATIONS[radio.modulation];
  const labels = spread(workspace, data, radio.spreading);
  if (kind === "differential")
    return slotValues(workspace, radio, differentialPhases(workspace, labels, bitsPerSymbol), PHASE_RING);
  if (kind === "position") return slotValues(workspace, radio, occupiedSlots(workspace, labels), SLOT_LEVELS);
  return slotValues(workspace, radio, labels, points);
}

/** Bits → code → labels → spreading → constellation → pulses. */
export function modulate(workspace: Workspace, bits: Uint8Array, radio: Radio): Samples {
  const values = slotsOf(workspace, dataLabels(workspace, bits, radio), radio);
  return shapePulses(workspace, values, radio.slotSamples, pulseOf(radio.pulse, radio.slotSamples, radio.rollOff));
}
