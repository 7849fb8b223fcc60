import { doubt, type Note } from "../base/notes";
import { tenths, toDb, withPrefix } from "../base/units";
import { BAND_LABELS, inRange, RADIO_RANGES, rangeText, type Band } from "../propagation/models/bands";
import { rangeOf } from "../propagation/models/path-gain-table";
import type { Radio } from "./radio";

/** The emission limit of UWB, and what rounding a power to a tenth of a dB may add to it. */
const UWB_DBM_PER_MHZ = -41.3;
const ROUNDING_DB = 0.1;

/** The part of a path gain that gives a signal's band and carrier. */
interface Carrier {
  readonly model: string;
  readonly band: Band;
  readonly frequencyHz: number;
}

/** The noise bandwidth: the width that the signal's power would fill at its peak density. */
export const noiseBandwidthHz = ({ pulse, sampleRateHz, slotSamples }: Radio): number =>
  pulse === "impulse" ? sampleRateHz : sampleRateHz / slotSamples;

/** The occupied bandwidth. For a rectangular pulse it is the width between the 4 dB points. */
export const bandwidthHz = (radio: Radio): number =>
  noiseBandwidthHz(radio) * (radio.pulse === "rrc" && radio.slotSamples > 1 ? 1 + radio.rollOff : 1);

/** A doubt for each way in which a signal does not fit a channel's band. */
export function bandDoubts(radio: Radio, { model, band, frequencyHz }: Carrier): Note[] {
  const sentences: string[] = [];
  const range = rangeOf(model, band);
  if (!inRange(RADIO_RANGES[band], frequencyHz)) {
    sentences.push(
      `The carrier, ${withPrefix(frequencyHz, "Hz")}, lies outside the band that the radio follows, ${BAND_LABELS[band]} (${rangeText(RADIO_RANGES[band])}). Choose its band, or another frequency.`,
    );
  }
  if (bandwidthHz(radio) > range[1] - range[0]) {
    sentences.push(
      `The signal is ${withPrefix(bandwidthHz(radio), "Hz", 3)} wide, and the channel's band is only ${rangeText(range)}. Lower the rate.`,
    );
  } else if (band !== "uwb" && radio.pulse === "impulse" && radio.slotSamples > 1) {
    sentences.push(`Impulses belong to UWB, and this channel is at ${BAND_LABELS[band]}. Choose another pulse.`);
  }
  const mostDbm = UWB_DBM_PER_MHZ + toDb(noiseBandwidthHz(radio) / 1e6);
  if (band === "uwb" && radio.powerDbm > mostDbm + ROUNDING_DB) {
    sentences.push(
      `The power is over the emission limit of UWB, −41.3 dBm/MHz, which allows this signal ${tenths(mostDbm)} dBm.`,
    );
  }
  return sentences.map(doubt);
}

const TOO_EARLY = doubt(
  "The transmitter ran before the band was chosen, so its auto settings are those of UWB. Move it after the path gain or import node.",
);

/** The band's doubts for a signal that was made before the band was known. */
export const lateBandDoubts = (radio: Radio, carrier: Carrier): Note[] => [
  ...(carrier.band === "uwb" ? [] : [TOO_EARLY]),
  ...bandDoubts(radio, carrier),
];
