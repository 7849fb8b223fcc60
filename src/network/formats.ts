import { WbanError } from "../base/errors";
import type { Band } from "../models/bands";
import type { Params } from "../params/fields";
import { MAC_VALUES } from "../protocol/values";
import { noiseBandwidthHz } from "../radio/band-limits";
import { PRESETS } from "../radio/presets";
import { type Radio } from "../radio/radio";
import type { transmitterStage } from "../stages/transmitter";
import { resolveRadio } from "../radio/resolve";

export const HEADER_OCTETS = MAC_VALUES.headerOctets.value;

export type TransmitterParams = Params<typeof transmitterStage.fields>;

/** One kind of frame: a radio, and the octets that it carries, the MAC's own among them. */
export interface Format {
  /** The transmitter's settings for it. */
  readonly settings: TransmitterParams;
  readonly radio: Radio;
  readonly airUs: number;
  readonly bandwidthHz: number;
}

/** Whether the MAC is this radio's own, as it is for the narrowband presets of 802.15.6. */
export const isOwnProtocol = ({ preset }: TransmitterParams): boolean =>
  preset !== "none" && PRESETS[preset].band !== "uwb" && !PRESETS[preset].frame;

/** Equal formats are one object. */
export class Formats {
  private readonly known = new Map<string, Format>();

  of(given: TransmitterParams, band: Band, bodyOctets: number): Format {
    const octets = HEADER_OCTETS + bodyOctets;
    const settings = { ...given, source: "random", packetBits: 8 * octets } as const;
    const key = JSON.stringify([settings, band]);
    const known = this.known.get(key);
    if (known) return known;
    const { label, frame } = given.preset === "none" ? { label: "", frame: undefined } : PRESETS[given.preset];
    if (frame && octets > frame.mostOctets) {
      throw new WbanError(
        `payloadBytes: with the MAC's own, a frame has ${octets} octets, and ${label} carries ${frame.mostOctets}. Send ${octets - frame.mostOctets} fewer.`,
      );
    }
    const radio = resolveRadio(settings, band, 8 * octets);
    // The air time of 802.15.6 counts the MAC's octets already.
    const { airTimeS } = isOwnProtocol(given) ? resolveRadio(settings, band, 8 * bodyOctets) : radio;
    const format = { settings, radio, airUs: 1e6 * airTimeS, bandwidthHz: noiseBandwidthHz(radio) };
    this.known.set(key, format);
    return format;
  }
}
