import { from, totalPower, windowProduct } from "../../dsp/samples";
import { payloadStart, retimed, slotDifferences, type Arrival, type Detection } from "../detection";
import { MODULATIONS } from "../modulations";
import { onOffThreshold } from "./threshold";

/** Where in a slot the window starts, and the energy that a symbol which is on brings into it. */
export function windowOf(
  arrival: Arrival,
  windowSamples: number,
): { offset: number; onEnergy: number; capturedShare: number } {
  const { radio, pulse, trueResponse } = arrival;
  const position = radio.modulation === "ppm";
  // A pulse longer than its slot peaks in its middle, and the window is centred there.
  const offset =
    arrival.timing.firstTap + (pulse.re.length > radio.slotSamples ? (pulse.re.length - windowSamples) >> 1 : 0);
  const pulseEnergy = windowProduct(retimed(arrival, trueResponse, -1), offset, offset, windowSamples);
  const wholeEnergy = totalPower(trueResponse);
  const onEnergy = (position ? 1 : 2) * (pulseEnergy || wholeEnergy);

  return { offset, onEnergy, capturedShare: Math.min(1, pulseEnergy / wholeEnergy) };
}

/** Sums |y|² over a window of each slot, from the first path on, with no filter before it. */
export function detectEnergy(arrival: Arrival, windowSamples: number): Detection {
  const { workspace, radio, noiseVariance } = arrival;
  const position = radio.modulation === "ppm";
  const count = radio.dataSymbols * radio.spreading * (position ? 2 : 1);
  const { offset, onEnergy, capturedShare } = windowOf(arrival, windowSamples);

  const signal = retimed(arrival, arrival.signal, -1);
  const { re, im } = from(workspace, signal, payloadStart(radio) + offset, count * radio.slotSamples);
  const energies = workspace.zeros(count);
  const gain = (position ? 1 : 2) / onEnergy;
  workspace.kernels.windowEnergy(
    re.byteOffset,
    im.byteOffset,
    count,
    radio.slotSamples,
    windowSamples,
    gain,
    energies.re.byteOffset,
  );

  const detection = { points: MODULATIONS.ppm.points, capturedShare };
  if (position) return { ...detection, decisions: slotDifferences(workspace, energies) };

  // Without noise the best threshold lies halfway in amplitude, as it does in the limit of little noise.
  const repeats = radio.spreading;
  const threshold =
    noiseVariance > 0
      ? (noiseVariance * onOffThreshold((repeats * onEnergy) / noiseVariance, repeats * windowSamples)) / repeats
      : onEnergy / 4;
  for (let k = 0; k < count; k++) energies.re[k] -= gain * threshold;
  return { ...detection, decisions: energies };
}
