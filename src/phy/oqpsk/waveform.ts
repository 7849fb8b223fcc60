import { spend } from "../../base/effort";
import { memoize } from "../../base/memo";
import { fromDb } from "../../base/units";
import { correlate } from "../../dsp/correlate";
import { scaled, slice } from "../../dsp/samples";
import { joinSegments } from "../../dsp/shaping";
import type { Samples, Workspace } from "../../dsp/workspace";
import type { Arrival, Decided, DetectorChoice } from "../detection";
import type { Radio } from "../radio";
import { shareCaptured, templateOf } from "../front-end";

export const CHIPS_PER_SYMBOL = 32;
const FIRST_SEQUENCE = "11011001110000110101001000101110";

/** The chips as ±1. Sequence k is the first, rotated right by 4k chips. Sequence k + 8 inverts k's odd chips. */
export const CHIP_SEQUENCES: readonly (readonly number[])[] = Array.from({ length: 16 }, (_, symbol) =>
  Array.from({ length: CHIPS_PER_SYMBOL }, (_, chip) => {
    const sign = FIRST_SEQUENCE[(chip + 64 - 4 * symbol) % CHIPS_PER_SYMBOL] === "1" ? 1 : -1;
    return symbol >= 8 && chip % 2 ? -sign : sign;
  }),
);

const SIGNS = Float32Array.from({ length: 8 * CHIPS_PER_SYMBOL }, (_, i) => CHIP_SEQUENCES[i % 8][i >> 3]);

/**
 * The waveform of each sequence at unit power: half sines two chips long, even chips on I and odd ones on Q. It opens
 * with the end of the chip before it, so piece 2·sequence follows a negative chip, and the next piece a positive one.
 */
const segmentsOf = memoize((samplesPerChip: number): Samples => {
  const length = CHIPS_PER_SYMBOL * samplesPerChip;
  spend(1000 * length);
  const [re, im] = [new Float32Array(32 * length), new Float32Array(32 * length)];
  for (let piece = 0; piece < 32; piece++) {
    const chips = CHIP_SEQUENCES[piece >> 1];
    for (let n = 0; n < length; n++) {
      const chip = Math.floor(n / samplesPerChip);
      const angle = (Math.PI / 2) * (n / samplesPerChip - chip);
      const [rising, falling] = chip % 2 ? [im, re] : [re, im];
      rising[piece * length + n] = chips[chip] * Math.sin(angle);
      falling[piece * length + n] = (chip ? chips[chip - 1] : 2 * (piece & 1) - 1) * Math.cos(angle);
    }
  }
  return { re, im };
}, 2);

/** Four bits, the first least significant, choose a sequence. The signal ends with its last chip's pulse. */
export function modulate(workspace: Workspace, bits: Uint8Array, radio: Radio): Samples {
  const { dataSymbols, samplesPerSymbol, powerDbm } = radio;
  const pieces = workspace.bytes(dataSymbols + 1);
  for (let k = 0, before = 0; k <= dataSymbols; k++) {
    let symbol = 0;
    for (let at = Math.min(bits.length, 4 * k + 4) - 1; at >= 4 * k; at--) symbol = 2 * symbol + bits[at];
    pieces[k] = 2 * symbol + before;
    before = CHIP_SEQUENCES[symbol][CHIPS_PER_SYMBOL - 1] > 0 ? 1 : 0;
  }
  const table = scaled(workspace, segmentsOf(samplesPerSymbol), fromDb(powerDbm / 2));
  const whole = joinSegments(workspace, pieces, table, CHIPS_PER_SYMBOL * samplesPerSymbol);
  return slice(whole, 0, (CHIPS_PER_SYMBOL * dataSymbols + 1) * samplesPerSymbol);
}

/**
 * Filters each chip, and takes the sequence with the greatest correlation. The matched detector knows the channel's
 * phase, and compares the real parts. The correlator compares the magnitudes.
 */
export function detect(arrival: Arrival, choice: DetectorChoice): Decided {
  const [{ workspace, radio, signal }, template] = [arrival, templateOf(arrival, choice)];
  const { dataSymbols, samplesPerSymbol, bitCount } = radio;
  const count = CHIPS_PER_SYMBOL * dataSymbols;
  const { re, im } = correlate(workspace, signal, template, { start: 0, stride: samplesPerSymbol, count });
  const signs = workspace.floats(SIGNS.length);
  signs.set(SIGNS);
  const [bits, decisions] = [workspace.bytes(4 * dataSymbols), workspace.samples(dataSymbols)];
  const out = [bits.byteOffset, decisions.re.byteOffset, decisions.im.byteOffset];
  const coherent = Number(choice.detector === "matched");
  workspace.kernels.correlateChips(re.byteOffset, im.byteOffset, dataSymbols, signs.byteOffset, coherent, ...out);
  return { decisions, decidedBits: bits.subarray(0, bitCount), capturedShare: shareCaptured(arrival, template) };
}
