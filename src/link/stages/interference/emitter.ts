import { WbanError } from "../../../base/errors";
import { fromDb } from "../../../base/units";
import type { Interferer, Packet, Sections, Signal } from "../../channel/types";
import { addNoise, complexNormals } from "../../../dsp/noise";
import { UNIT_TAP } from "../../../dsp/taps";
import type { Samples } from "../../../dsp/workspace";
import { INTERFERERS, maskOf, type Mask } from "../../../propagation/models/interferers";
import { orElse } from "../../../params/fields";
import { noiseBandwidthHz } from "../../../phy/band-limits";
import { asWhiteNoise, isWhite, maskedNoise, powerGainAt, shareInBand } from "../../../phy/interferers/masked-noise";
import { bluetoothWaveform, fits, radioWaveform, samplerAt } from "../../../phy/interferers/neighbours";
import type { Sampler, Waveform } from "../../../phy/interferers/neighbours";
import type { Radio } from "../../../phy/radio";
import type { InterferenceParams } from "./fields";
import { maskValuesOf, receiveFilterOf } from "../../../phy/families";

/** What an interferer of unit power puts into our sample rate, from one carrier. */
export interface Emission {
  readonly form: Interferer["form"];
  readonly inBand: number;
  /** The variance of the white noise that would put as much through our receiver's filter. */
  readonly asNoise: number;
  /** The frequency by which the samples must still be shifted. */
  readonly shiftHz: number;
  /** Absent for a bare carrier. */
  readonly samples?: Sampler;
}

/** One kind of interferer, beside one link. */
export interface Emitter {
  readonly powerDbm: number;
  readonly burstMs: number;
  /** A hopping interferer picks one of these evenly spaced channels for each burst. */
  readonly hops?: { readonly channels: number; readonly spacingHz: number };
  at(offsetHz: number): Emission;
}

type Link = Sections & { signal: Signal };

/** Another radio: its ideal waveform, and the mask that a real transmitter of it must keep to. */
interface Neighbour {
  readonly waveform: Waveform;
  readonly mask: Mask;
  readonly floorDb: number;
  /** The mask's floor applies beyond this offset. */
  readonly floorFromHz: number;
}

/** A radio this many times wider than our sample rate has so many symbols per sample that their sum is Gaussian. */
const GAUSSIAN_WIDTH = 16;

const filterOf = (packet: Packet | undefined): Samples => (packet ? receiveFilterOf(packet) : UNIT_TAP);

const throughFilter = ({ signal, packet }: Link, spectrum: Mask, offsetHz: number): number =>
  asWhiteNoise(spectrum, offsetHz, signal.sampleRateHz, filterOf(packet), packet?.slotSamples ?? 1);

function asNoise(link: Link, mask: Mask, offsetHz: number): Emission {
  const { sampleRateHz } = link.signal;
  return {
    form: isWhite(mask, offsetHz, sampleRateHz) ? "white" : "shaped",
    inBand: shareInBand(mask, offsetHz, sampleRateHz),
    asNoise: throughFilter(link, mask, offsetHz),
    shiftHz: 0,
    samples: (workspace, count, random) => maskedNoise(workspace, count, mask, offsetHz, sampleRateHz, random),
  };
}

const asWhite = (variance: number): Emission => ({
  form: "white",
  inBand: variance,
  asNoise: variance,
  shiftHz: 0,
  samples: (workspace, count, random) => complexNormals(workspace, count, random, variance),
});

/**
 * The part of a radio's own waveform that lies within the sample rate. Far from its carrier an ideal waveform is
 * cleaner than any real transmitter. Where it puts less through our filter than the mask's floor would, white noise
 * makes up the difference. So the sample rate does not decide how much the receiver hears.
 */
function asRadio(link: Link, { waveform, mask, floorDb, floorFromHz }: Neighbour, offsetHz: number): Emission {
  const { sampleRateHz } = link.signal;
  const { spectrum } = waveform;
  const whole = fits(waveform, offsetHz, sampleRateHz);
  const share = whole ? 1 : shareInBand(spectrum, offsetHz, sampleRateHz);
  // On our own carrier the link budget takes the radio as flat over its width, as it does any other interferer.
  const heard = throughFilter(link, whole && offsetHz === 0 ? mask : spectrum, offsetHz);
  const floor = Math.abs(offsetHz) > floorFromHz ? (fromDb(floorDb) * sampleRateHz) / spectrum.widthHz : 0;
  if (Math.max(share, heard) <= floor) return asWhite(floor);
  if (spectrum.widthHz > GAUSSIAN_WIDTH * sampleRateHz) return asWhite(share);

  const own = samplerAt(waveform, offsetHz, sampleRateHz);
  const noise = Math.max(0, floor - heard);
  const withFloor: Sampler = (workspace, count, random) =>
    addNoise(workspace, own(workspace, count, random), noise, random);
  const samples = noise > 0 ? withFloor : own;
  return { form: "radio", inBand: share + noise, asNoise: heard + noise, shiftHz: offsetHz, samples };
}

function asTone({ signal: { sampleRateHz }, packet }: Link, offsetHz: number): Emission {
  if (Math.abs(offsetHz) >= sampleRateHz / 2) return { form: "white", inBand: 0, asNoise: 0, shiftHz: 0 };
  const asNoise = powerGainAt(filterOf(packet), offsetHz / sampleRateHz);
  return { form: "tone", inBand: 1, asNoise, shiftHz: offsetHz };
}

/** Gives a waveform Bluetooth's mask, scaled to the waveform's width. */
function neighbourOf(waveform: Waveform, floorDb: number, floorFromHz = waveform.spectrum.widthHz / 2): Neighbour {
  const [{ skirtHz, skirtDb, widthHz }, ownHz] = [INTERFERERS.bluetooth, waveform.spectrum.widthHz];
  const mask = maskOf(ownHz, (ownHz * skirtHz.value) / widthHz.value, skirtDb.value, floorDb);
  return { waveform, mask, floorDb, floorFromHz };
}

/** Any of our radios beside a link, with that link's echoes. Its sample rate need not be the link's. */
export function radioEmitter(link: Link, packet: Radio, floorDb: number | "auto" = "auto"): Emitter {
  const values = maskValuesOf(packet.modulation);
  const floorFromHz =
    "floorFromHz" in values ? (noiseBandwidthHz(packet) * values.floorFromHz.value) / values.widthHz.value : undefined;
  const waveform = radioWaveform(packet, link.profile);
  const neighbour = neighbourOf(waveform, orElse(floorDb, values.floorDb.value), floorFromHz);
  const { powerDbm, airTimeS } = packet;
  return { powerDbm, burstMs: 1000 * airTimeS, at: (offsetHz) => asRadio(link, neighbour, offsetHz) };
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
  if (kind === "wifi") {
    const { powerDbm, widthHz, skirtHz, skirtDb, floorDb: floor, frameOctets, bitRateBps } = INTERFERERS.wifi;
    const mask = maskOf(widthHz.value, skirtHz.value, skirtDb.value, orElse(floorDb, floor.value));
    const burstMs = (8000 * frameOctets.value) / bitRateBps.value;
    return { powerDbm: powerDbm.value, burstMs, at: (offsetHz) => asNoise(link, mask, offsetHz) };
  }
  const { powerDbm, burstMs, channels, widthHz, floorDb: floor } = INTERFERERS.bluetooth;
  const neighbour = neighbourOf(bluetoothWaveform(sampleRateHz), orElse(floorDb, floor.value));
  return {
    powerDbm: powerDbm.value,
    burstMs: burstMs.value,
    hops: { channels: channels.value, spacingHz: widthHz.value },
    at: (offsetHz) => asRadio(link, neighbour, offsetHz),
  };
}
