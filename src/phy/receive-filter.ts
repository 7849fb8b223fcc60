import { pulseOf } from "../dsp/pulse";
import type { Samples } from "../dsp/workspace";
import { channelFilter } from "./gfsk/waveform";
import type { Radio } from "./radio";

/** The filter that a radio's receiver has on a flat channel, of unit energy: its pulse, or GFSK's channel filter. */
export const receiveFilterOf = ({ modulation, code, pulse, slotSamples, rollOff }: Radio): Samples =>
  modulation === "gfsk" ? channelFilter(slotSamples, code !== "none", 0) : pulseOf(pulse, slotSamples, rollOff);
