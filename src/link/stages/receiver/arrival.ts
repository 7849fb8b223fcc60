import { fromDb } from "../../../base/units";
import type { Packet, Sections, Signal } from "../../channel/types";
import { convolve } from "../../../dsp/convolve";
import { addNoise } from "../../../dsp/noise";
import { pulseOf } from "../../../dsp/pulse";
import { from, scaled } from "../../../dsp/samples";
import { UNIT_TAP } from "../../../dsp/taps";
import type { Arrival } from "../../../phy/detection";
import { tapsBehind, withKnownPulse, estimateResponse } from "../../../phy/preamble";
import { onSignalGrid, placeAmongTaps, timingOf } from "../../../phy/timing";
import type { Context } from "../../context";
import { symbolAmplitude } from "../../../phy/radio";

/** Where the paths lie among the taps. */
function placesOf({ profile, taps, packet }: Sections & { packet: Packet }): number[] {
  if (profile && taps) return profile.delaysNs.map(placeAmongTaps(profile, taps, packet.sampleRateHz));
  return Array.from(taps?.re ?? UNIT_TAP.re, (_, tap) => tap);
}

/** The signal as the detector sees it, and what the detector knows about the channel. */
export function arrive(
  channel: Sections & { packet: Packet; signal: Signal },
  lossDb: number,
  estimated: boolean,
  context: Context,
): Arrival {
  const { workspace } = context;
  const { packet: radio, noise, profile } = channel;
  const channelVariance = noise?.varianceMw ?? 0;
  const withLoss = channelVariance * fromDb(lossDb);
  const heard = context.air?.withFrames(channel, workspace) ?? channel.signal;
  const signal =
    withLoss > channelVariance && !context.modeller
      ? addNoise(workspace, heard, withLoss - channelVariance, context.packetRandom())
      : workspace.resident(heard);

  const pulse = pulseOf(radio.pulse, radio.slotSamples, radio.rollOff);
  let taps = scaled(workspace, channel.taps ?? UNIT_TAP, symbolAmplitude(radio));
  const trueResponse = pulse.re.length === 1 ? taps : convolve(workspace, pulse, taps);
  let response = trueResponse;
  if (estimated) {
    const preamble = from(workspace, signal, 0, radio.preambleSymbols * radio.samplesPerSymbol);
    response = estimateResponse(workspace, preamble, radio, trueResponse.re.length);
    if (pulse.re.length > 1)
      response = withKnownPulse(workspace, response, pulse, radio.slotSamples, placesOf(channel));
    taps = tapsBehind(workspace, response, pulse, taps.re.length);
  }
  const noiseVariance = withLoss + (channel.interference?.whiteMw ?? 0);
  const timing = timingOf(profile && onSignalGrid(profile, radio), channel.taps, radio.sampleRateHz);
  return { workspace, radio, signal, pulse, taps, response, trueResponse, timing, noiseVariance };
}
