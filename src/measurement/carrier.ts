import { WbanError } from "../base/errors";
import { keysOf } from "../base/objects";
import { withPrefix } from "../base/units";
import {
  BAND_LABELS,
  BANDS,
  centreHz,
  inRange,
  RADIO_RANGES,
  rangeText,
  type Band,
  type Range,
} from "../propagation/models/bands";
import { orElse } from "../params/fields";

export interface CarrierChoice {
  readonly band: Band | "auto";
  readonly carrierHz: number | "auto";
}

export interface Carrier {
  readonly band: Band;
  readonly carrierHz: number;
}

/** A sweep at least this wide can resolve separate paths. */
const WIDE_HZ = 400e6;

function nearestBand(hertz: number, among = keysOf(BANDS)): Band {
  const distance = (band: Band): number =>
    inRange(RADIO_RANGES[band], hertz) ? 0 : Math.abs(Math.log(centreHz(band) / hertz));
  return among.reduce((best, band) => (distance(band) < distance(best) ? band : best));
}

/** The carrier of a measurement that has no frequencies of its own. */
export function carrierWithout({ band, carrierHz }: CarrierChoice, usual: Band): Carrier {
  const chosen = orElse(band, carrierHz === "auto" ? usual : nearestBand(carrierHz));
  return { band: chosen, carrierHz: orElse(carrierHz, centreHz(chosen)) };
}

/** The centre of a narrow band, or if the sweep lacks it, the centre of their overlap with the radios' range. */
function middleOf(band: Band, sweep: Range): number | undefined {
  if (inRange(sweep, centreHz(band))) return centreHz(band);
  const [lowHz, highHz] = [Math.max(sweep[0], RADIO_RANGES[band][0]), Math.min(sweep[1], RADIO_RANGES[band][1])];
  return lowHz <= highHz ? (lowHz + highHz) / 2 : undefined;
}

const sharedHz = (sweep: Range, band: Band): number =>
  Math.min(sweep[1], RADIO_RANGES[band][1]) - Math.max(sweep[0], RADIO_RANGES[band][0]);

const narrowBandsIn = (sweep: Range): Band[] =>
  keysOf(BANDS).filter((band) => band !== "uwb" && sharedHz(sweep, band) >= 0);

/** A wide sweep is UWB, unless it covers a narrow band and too little of the UWB range. */
function bandOf(sweep: Range): Band {
  const middleHz = (sweep[0] + sweep[1]) / 2;
  if (sweep[1] - sweep[0] < WIDE_HZ) return nearestBand(middleHz);
  const narrow = narrowBandsIn(sweep);
  return narrow.length === 0 || sharedHz(sweep, "uwb") >= WIDE_HZ ? "uwb" : nearestBand(middleHz, narrow);
}

/** Doubts a band that Auto picked, if the sweep does not clearly belong to one band. */
export function carrierDoubts(sweep: Range, choice: CarrierChoice, { band, carrierHz }: Carrier): string[] {
  if (choice.band !== "auto" || choice.carrierHz !== "auto") return [];
  const taken = `Later nodes take it for ${BAND_LABELS[band]}, at ${withPrefix(carrierHz, "Hz")}.`;
  const narrow = narrowBandsIn(sweep);
  if (narrow.length === 0 && sharedHz(sweep, "uwb") < 0)
    return [`The sweep, ${rangeText(sweep)}, lies in no band. ${taken} Check its unit, or choose the band.`];
  return !inRange(RADIO_RANGES[band], carrierHz) || (band !== "uwb" && narrow.length > 1)
    ? [`The sweep, ${rangeText(sweep)}, is not that of one band. ${taken} Choose the band, or type the carrier.`]
    : [];
}

/** The band and the carrier within a sweep. A chosen band or carrier outside the sweep is refused. */
export function carrierIn(sweep: Range, choice: CarrierChoice): Carrier {
  if (choice.carrierHz !== "auto") {
    if (inRange(sweep, choice.carrierHz)) return carrierWithout(choice, "uwb");
    throw new WbanError(
      `carrierHz: ${withPrefix(choice.carrierHz, "Hz")} lies outside the sweep, ${rangeText(sweep)}. Type a frequency within it.`,
    );
  }
  const middleHz = (sweep[0] + sweep[1]) / 2;
  const band = orElse(choice.band, bandOf(sweep));
  const carrierHz = band === "uwb" ? middleHz : middleOf(band, sweep);
  if (carrierHz !== undefined || choice.band === "auto") return { band, carrierHz: carrierHz ?? middleHz };
  throw new WbanError(
    `band: the carrier of ${BAND_LABELS[band]} lies outside the sweep, ${rangeText(sweep)}. Choose a band within it, or type a carrier.`,
  );
}
