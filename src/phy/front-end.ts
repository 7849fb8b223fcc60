// What a detector gathers of the received signal: through a filter (its template), or in a window of each slot.
import { spend } from "../base/effort";
import { convolve } from "../dsp/convolve";
import { innerProduct, powerAt, scaled, totalPower, windowProduct } from "../dsp/samples";
import type { Samples } from "../dsp/workspace";
import { retimed, type Arrival, type DetectorChoice } from "./detection";

/** Up to this many fingers, inserting each tap in order is quicker than sorting all taps. */
const FEW_FINGERS = 16;

/** The places of the `count` strongest taps. Of equal taps the earlier comes first. */
function strongestTaps(taps: Samples, count: number): number[] {
  if (count > FEW_FINGERS)
    return [...taps.re.keys()]
      .filter((tap) => powerAt(taps, tap))
      .sort((a, b) => powerAt(taps, b) - powerAt(taps, a))
      .slice(0, count);
  const { re, im } = taps;
  const chosen = new Array<number>(count).fill(-1);
  const powers = new Array<number>(count).fill(0);
  for (let tap = 0; tap < re.length; tap++) {
    const power = re[tap] * re[tap] + im[tap] * im[tap];
    let place = count - 1;
    if (power <= powers[place]) continue;
    for (; place > 0 && powers[place - 1] < power; place--) {
      chosen[place] = chosen[place - 1];
      powers[place] = powers[place - 1];
    }
    chosen[place] = tap;
    powers[place] = power;
  }
  return chosen.filter((tap) => tap >= 0);
}

/** The places of the first `count` taps from `start` on that are not zero. */
function firstTaps(taps: Samples, count: number, start: number): number[] {
  const chosen: number[] = [];
  for (let tap = start; tap < taps.re.length && chosen.length < count; tap++) if (powerAt(taps, tap)) chosen.push(tap);
  return chosen;
}

/** The rake's fingers: the strongest taps, or the first taps from the first path on. All other taps are zero. */
function fingerTaps({ workspace, timing }: Arrival, taps: Samples, choice: DetectorChoice): Samples {
  spend(30 * taps.re.length * Math.log2(taps.re.length));
  const fingers = workspace.zeros(taps.re.length);
  const { fingers: count, fingerChoice } = choice;
  for (const tap of fingerChoice === "first" ? firstTaps(taps, count, timing.firstTap) : strongestTaps(taps, count)) {
    fingers.re[tap] = taps.re[tap];
    fingers.im[tap] = taps.im[tap];
  }
  return fingers;
}

/** The pulse on each finger of a rake, or on the strongest tap, as the receiver's clock samples the channel. */
function pulsesOnTaps(arrival: Arrival, choice: DetectorChoice): Samples {
  const { workspace, pulse } = arrival;
  const taps = retimed(arrival, arrival.taps, -1);
  if (choice.detector === "rake") return convolve(workspace, fingerTaps(arrival, taps, choice), pulse);
  let strongest = 0;
  for (let tap = 1; tap < taps.re.length; tap++) if (powerAt(taps, tap) > powerAt(taps, strongest)) strongest = tap;
  if (strongest === 0) return pulse;
  const delayed = workspace.zeros(strongest + pulse.re.length);
  delayed.re.set(pulse.re, strongest);
  return delayed;
}

/** The waveform that the detector correlates with, scaled so that a symbol passes at unit gain. */
export function templateOf(arrival: Arrival, choice: DetectorChoice): Samples {
  const { workspace, response } = arrival;
  const matched = choice.detector === "matched" || choice.detector === "mmse";
  const shape = matched ? response : retimed(arrival, pulsesOnTaps(arrival, choice), 1, response.re.length);
  const gain = innerProduct(response, shape);
  const gainPower = gain.re * gain.re + gain.im * gain.im;
  // A noncoherent detector does not know the phase. Its scale matters only to the plots.
  return choice.detector === "differential" || choice.detector === "correlator"
    ? scaled(workspace, shape, 1 / Math.sqrt(gainPower))
    : scaled(workspace, shape, gain.re / gainPower, gain.im / gainPower);
}

export function shareCaptured({ trueResponse }: Arrival, template: Samples): number {
  const passed = innerProduct(trueResponse, template);
  const possible = totalPower(template) * totalPower(trueResponse);
  return Math.min(1, (passed.re * passed.re + passed.im * passed.im) / possible);
}

/** Where in a slot an energy detector's window starts, and the energy that a symbol which is on brings into it. */
export function windowOf(arrival: Arrival, length: number): Record<"offset" | "onEnergy" | "capturedShare", number> {
  const { radio, pulse, timing, trueResponse } = arrival;
  // A pulse longer than its slot peaks in its middle, and the window is centred there.
  const offset = timing.firstTap + (pulse.re.length > radio.slotSamples ? (pulse.re.length - length) >> 1 : 0);
  const pulseEnergy = windowProduct(retimed(arrival, trueResponse, -1), offset, offset, length);
  const wholeEnergy = totalPower(trueResponse);
  // With one slot a symbol, half of the symbols are off, and the others have twice the mean energy.
  const onEnergy = (radio.slotSamples < radio.samplesPerSymbol ? 1 : 2) * (pulseEnergy || wholeEnergy);
  return { offset, onEnergy, capturedShare: Math.min(1, pulseEnergy / wholeEnergy) };
}
