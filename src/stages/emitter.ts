import { WbanError } from "../base/errors";
import type { Interferer, Packet, Sections, Signal } from "../channel/types";
import { UNIT_TAP } from "../dsp/taps";
import type { Samples, Workspace } from "../dsp/workspace";
import { INTERFERERS, maskOf, type Mask } from "../models/interferers";
import { orElse } from "../params/fields";
import { bandwidthHz, noiseBandwidthHz } from "../radio/band-limits";
import { receiveFilterOf } from "../radio/receive-filter";
import { asWhiteNoise, isWhite, maskedNoise, powerGainAt, shareInBand } from "../radio/masked-noise";
import { classicBluetooth, sameRadio } from "../radio/neighbours";
import type { Radio } from "../radio/radio";
import type { RandomStream } from "../random/stream";
import type { InterferenceParams } from "./interference-fields";

/** What an interferer of unit power puts into our sample rate, from one carrier. */
export interface Emission {
  readonly form: Interferer["form"];
  readonly inBand: number;
  /** The variance of the white noise that would put as much through our receiver's filter. */
  readonly asNoise: number;
  /** The frequency that its samples must yet be moved by. */
  readonly shiftHz: number;
  /** Absent for a bare carrier. */
  readonly samples?: (workspace: Workspace, count: number, random: RandomStream) => Samples;
}

/** One kind of interferer, beside one link. */
export interface Emitter {
  readonly powerDbm: number;
  readonly burstMs: number;
  /** It takes one of so many channels for each burst, this far apart. */
  readonly hops?: { readonly channels: number; readonly spacingHz: number };
  at(offsetHz: number): Emission;
}

type Link = Sections & { signal: Signal };

/** A real waveform may reach this far past half the sample rate, over that rate. Further out it would alias. */
const OVERHANG = 0.01;

const filterOf = (packet: Packet | undefined): Samples => (packet ? receiveFilterOf(packet) : UNIT_TAP);

function asNoise({ signal: { sampleRateHz }, packet }: Link, mask: Mask, offsetHz: number): Emission {
  return {
    form: isWhite(mask, offsetHz, sampleRateHz) ? "white" : "shaped",
    inBand: shareInBand(mask, offsetHz, sampleRateHz),
    asNoise: asWhiteNoise(mask, offsetHz, sampleRateHz, filterOf(packet), packet?.slotSamples ?? 1),
    shiftHz: 0,
    samples: (workspace, count, random) => maskedNoise(workspace, count, mask, offsetHz, sampleRateHz, random),
  };
}

/** Its own waveform where that fits the sample rate, and otherwise noise under its mask. */
function asRadio(link: Link, mask: Mask, widthHz: number, offsetHz: number, samples: Emission["samples"]): Emission {
  const noise = asNoise(link, mask, offsetHz);
  const fits = Math.abs(offsetHz) + widthHz / 2 <= (0.5 + OVERHANG) * link.signal.sampleRateHz;
  return fits ? { form: "radio", inBand: 1, asNoise: noise.asNoise, shiftHz: offsetHz, samples } : noise;
}

function asTone({ signal: { sampleRateHz }, packet }: Link, offsetHz: number): Emission {
  if (Math.abs(offsetHz) >= sampleRateHz / 2) return { form: "white", inBand: 0, asNoise: 0, shiftHz: 0 };
  return {
    form: "tone",
    inBand: 1,
    asNoise: powerGainAt(filterOf(packet), offsetHz / sampleRateHz),
    shiftHz: offsetHz,
  };
}

/** Any of our radios beside a link, with that link's echoes. */
export function radioEmitter(link: Link, packet: Radio, floorDb: number | "auto" = "auto"): Emitter {
  const { profile } = link;
  // No source gives the masks of most radios. They are taken to have Bluetooth's, in proportion to their width.
  const { skirtHz, skirtDb, widthHz, floorDb: usualFloor } = INTERFERERS.bluetooth;
  const floor = packet.modulation === "oqpsk" ? INTERFERERS["802.15.4"].floorDb : usualFloor;
  const ownHz = noiseBandwidthHz(packet);
  const mask = maskOf(ownHz, (ownHz * skirtHz.value) / widthHz.value, skirtDb.value, orElse(floorDb, floor.value));
  const samples: Emission["samples"] = (workspace, count, random) =>
    sameRadio(workspace, count, packet, profile, random);
  return {
    powerDbm: packet.powerDbm,
    burstMs: 1000 * packet.airTimeS,
    at: (offsetHz) =>
      packet.sampleRateHz === link.signal.sampleRateHz
        ? asRadio(link, mask, Math.min(packet.sampleRateHz, bandwidthHz(packet)), offsetHz, samples)
        : asNoise(link, mask, offsetHz),
  };
}

export function emitterOf(link: Link, { kind, bandwidthHz: typedHz, floorDb }: InterferenceParams): Emitter {
  const { sampleRateHz } = link.signal;
  const usual = { powerDbm: INTERFERERS.other.powerDbm.value, burstMs: INTERFERERS.other.burstMs.value };
  if (kind === "same-radio") {
    if (link.packet) return radioEmitter(link, link.packet, floorDb);
    throw new WbanError(
      'kind: "same-radio" needs a transmitter to copy, and a recording has none. Choose another kind.',
    );
  }
  if (kind === "tone") return { ...usual, at: (offsetHz) => asTone(link, offsetHz) };
  if (kind === "noise") {
    const widthHz = orElse(typedHz, sampleRateHz);
    return { ...usual, at: (offsetHz) => asNoise(link, maskOf(widthHz, widthHz, -Infinity, -Infinity), offsetHz) };
  }
  const { powerDbm, widthHz, skirtHz, skirtDb, floorDb: floor } = INTERFERERS[kind];
  const mask = maskOf(widthHz.value, skirtHz.value, skirtDb.value, orElse(floorDb, floor.value));
  if (kind === "wifi") {
    const { frameOctets, bitRateBps } = INTERFERERS.wifi;
    const burstMs = (8000 * frameOctets.value) / bitRateBps.value;
    return { powerDbm: powerDbm.value, burstMs, at: (offsetHz) => asNoise(link, mask, offsetHz) };
  }
  const samples: Emission["samples"] = (workspace, count, random) =>
    classicBluetooth(workspace, count, sampleRateHz, random);
  return {
    powerDbm: powerDbm.value,
    burstMs: INTERFERERS.bluetooth.burstMs.value,
    hops: { channels: INTERFERERS.bluetooth.channels.value, spacingHz: widthHz.value },
    at: (offsetHz) => asRadio(link, mask, widthHz.value, offsetHz, samples),
  };
}
