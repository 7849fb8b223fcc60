import { spend } from "../base/effort";
import { quote, WbanError } from "../base/errors";
import { checkSampleCount } from "../base/limits";
import { doubt, routine, type Note } from "../base/notes";
import { isRecord } from "../base/objects";
import { fromDb, tenths, toFiniteDb } from "../base/units";
import { checkSection } from "../link/channel/shapes";
import type { Link, LossMap, PathGain, Profile, Sections } from "../link/channel/types";
import { powerAt } from "../dsp/samples";
import type { Paths } from "../dsp/taps";
import type { Band } from "../propagation/models/bands";
import { SITES } from "../propagation/body/sites";
import { lossBetween, type Loss } from "../propagation/models/loss-table";
import { FRAME_CHARACTERS, type Recording } from "../propagation/motion/recording";
import { delayStatistics } from "../propagation/models/paths";
import { gainAroundDb, matchedAtCarrier } from "./at-carrier";
import { carrierDoubts, carrierIn, carrierWithout, type Carrier, type CarrierChoice } from "./carrier";
import { extractPaths } from "./clean";
import { windowNote } from "./delay-window";
import { responseAt, responseOf, retuned, whyNoTransform, type Sweep } from "./response";
import { traceOf, type Readings } from "./trace";

/** The measurement from a file, in the form that the recipe carries. */
export type Measurement =
  | ({ readonly kind: "response"; readonly hasPhase: boolean } & Sweep)
  | ({ readonly kind: "paths"; readonly hasPhase: boolean } & Paths)
  | ({ readonly kind: "trace" } & Readings)
  /** `among` is [index, count], if several links of a map were sent together. */
  | { readonly kind: "gain"; readonly gainDb: number; readonly among?: readonly [number, number] }
  | { readonly kind: "losses"; readonly losses: readonly Loss[] }
  | ({ readonly kind: "motion" } & Recording)
  /** The samples are pairs of little-endian float32, in base 64. */
  | { readonly kind: "signal"; readonly sampleRateHz: number; readonly frequencyHz?: number; readonly samples: string };

export interface Imported {
  readonly sections: Sections;
  readonly notes: readonly Note[];
}

const CLEAN = { window: "hann", dynamicRangeDb: 45, maxPaths: 400, keepGhosts: true } as const;
const WELL_EXPLAINED = 0.95;
/** The gain at a typed UWB carrier is the mean over one channel. */
const UWB_WIDTH_HZ = 500e6;
/** A UWB signal cannot resolve paths that are closer than this. */
const UNRESOLVED_NS = 2;

export const measuredGain = (gainDb: number, { band, carrierHz }: Carrier): PathGain => ({
  model: "imported",
  band,
  environment: "hospital",
  frequencyHz: carrierHz,
  meanDb: gainDb,
  sigmaDb: 0,
  gainDb,
});

/** A calibration may leave a through connection this far above 0 dB. */
const RIPPLE_DB = 0.1;

/** A gain above this is too high even for an amplifier in the measurement, so it may be raw counts (assumed). */
const COUNTS_DB = 20;
/** A typical gain on a body, for the example in a doubt. */
const EXAMPLE_DB = -60;

function positiveGainNotes(what: string, gainDb: number): Note[] {
  if (gainDb <= RIPPLE_DB) return [];
  const cause =
    gainDb > COUNTS_DB
      ? `Its levels may be losses, or a radio's raw counts. To calibrate counts, set gainOffsetDb in the import node: adding ${Math.round(EXAMPLE_DB - gainDb)} dB to it makes this ${EXAMPLE_DB} dB.`
      : "Its levels may be losses, or relative to the strongest, or include an amplifier. To shift them, set gainOffsetDb in the import node.";
  return [doubt(`${what} reaches a gain of +${tenths(gainDb)} dB, and no body amplifies. ${cause}`)];
}

/** The paths divided by the gain, because the path gain section holds the gain. */
function profileOf({ delaysNs, re, im }: Paths, gainDb: number): Profile {
  const scale = fromDb(-gainDb / 2);
  const paths = { delaysNs, re: re.map((value) => value * scale), im: im.map((value) => value * scale) };
  return { model: "measured", environment: "hospital", ...paths, ...delayStatistics(paths) };
}

/**
 * The profile describes S21 about the carrier. If the user chose a carrier or a narrow band, the path gain is the gain
 * at the carrier. Otherwise it is the mean of the whole sweep, as a measurement campaign would report it.
 */
function fromResponse(stored: Record<string, unknown>, choice: CarrierChoice): Imported {
  const response = responseOf(checkSection("response", stored) as unknown as Sweep);
  const [lowHz, highHz] = [response.frequenciesHz[0], response.frequenciesHz[response.frequenciesHz.length - 1]];
  const carrier = carrierIn([lowHz, highHz], choice);
  const { carrierHz } = carrier;
  const narrow = carrier.band !== "uwb";
  const placed = choice.carrierHz !== "auto" || (narrow && choice.band !== "auto");
  let gainDb = placed ? gainAroundDb(response, carrierHz, narrow ? 0 : UWB_WIDTH_HZ) : response.meanGainDb;

  const peakDb = toFiniteDb(response.re.reduce((most, _, k) => Math.max(most, powerAt(response, k)), 0));
  const found = [
    ...carrierDoubts([lowHz, highHz], choice, carrier).map(doubt),
    ...positiveGainNotes("The sweep", peakDb),
  ];
  const obstacle = stored.hasPhase ? whyNoTransform(response) : "it has no phase";
  if (obstacle) {
    const which = placed ? "the gain at the carrier" : "the sweep's mean gain";
    const sentence = `The sweep gives no delay profile, because ${obstacle}. The channel is flat, with ${which}.`;
    const notes = [...found, (placed && narrow ? routine : doubt)(sentence)];
    return { sections: { response, pathGain: measuredGain(gainDb, carrier) }, notes };
  }
  const { analysis, explained } = extractPaths(response, CLEAN);
  let paths = retuned(analysis, carrierHz - (lowHz + highHz) / 2);
  if (narrow) paths = matchedAtCarrier(paths, response, carrierHz);
  if (narrow && placed)
    gainDb = toFiniteDb(Object.values(responseAt(paths, 0)).reduce((sum, part) => sum + part * part, 0));

  // A narrowband signal sees only S21 at its carrier, so missing paths or aliased delays do it no harm.
  const window = windowNote(analysis, response);
  const notes = [...found, narrow ? routine(window.text) : window];
  if (explained < WELL_EXPLAINED) {
    const sentence = `The paths found in the sweep hold only ${Math.round(100 * explained)}% of its energy; the rest is noise or diffuse.`;
    notes.push(doubt(sentence));
  }
  return { sections: { response, pathGain: measuredGain(gainDb, carrier), profile: profileOf(paths, gainDb) }, notes };
}

function phaseNotes({ delaysNs }: Paths, band: Band): Note[] {
  const sentence = "The table gives no phases, so every path has phase 0.";
  const merge = delaysNs.some((delayNs, l) => l > 0 && (band !== "uwb" || delayNs - delaysNs[l - 1] < UNRESOLVED_NS));
  return [
    merge
      ? doubt(`${sentence} The signal cannot tell them apart, so they add up to too much gain. Give their phases.`)
      : routine(sentence),
  ];
}

function fromPaths(stored: Record<string, unknown>, choice: CarrierChoice): Imported {
  const paths = checkSection("profile", stored) as unknown as Paths;
  const gainDb = toFiniteDb(delayStatistics(paths).energy);
  const carrier = carrierWithout(choice, "uwb");
  // A recipe of release 0.1.0 has no `hasPhase`.
  const hasPhase = stored.hasPhase ?? paths.re.some((part, l) => part < 0 || paths.im[l] !== 0);
  return {
    sections: { pathGain: measuredGain(gainDb, carrier), profile: profileOf(paths, gainDb) },
    notes: [...positiveGainNotes("The sum of the paths", gainDb), ...(hasPhase ? [] : phaseNotes(paths, carrier.band))],
  };
}

function fromTrace(stored: Record<string, unknown>, choice: CarrierChoice): Imported {
  const readings = checkSection("trace", { ...stored, meanGainDb: 0 }) as unknown as Readings;
  const trace = traceOf(readings, carrierWithout(choice, "2.4ghz"));
  const peakDb = trace.gainsDb.reduce((most, gainDb) => Math.max(most, gainDb));
  return { sections: { trace }, notes: positiveGainNotes("The trace", peakDb) };
}

function fromSignal({ samples, sampleRateHz }: Record<string, unknown>, powerDbm: number | "auto"): Imported {
  const bytes = Buffer.from(typeof samples === "string" ? samples : "", "base64");
  const length = Math.floor(bytes.length / 8);
  checkSampleCount(length, "Cut the recording.");
  const [re, im] = [new Float32Array(length), new Float32Array(length)];
  let recordedMw = 0;
  for (let n = 0; n < length; n++) {
    re[n] = bytes.readFloatLE(8 * n);
    im[n] = bytes.readFloatLE(8 * n + 4);
    recordedMw += (re[n] * re[n] + im[n] * im[n]) / length;
  }
  if (!(recordedMw > 0 && recordedMw < Infinity))
    throw new WbanError("The recording is empty, silent, or holds values that are not numbers. Record it again.");
  if (typeof sampleRateHz !== "number" || !(sampleRateHz >= 1 && sampleRateHz <= 1e12)) {
    throw new WbanError(
      `The recording's sample rate, ${quote(sampleRateHz)}, is not from 1 Hz to 1 THz. Set core:sample_rate in its metadata.`,
    );
  }
  const sentPowerMw = powerDbm === "auto" ? recordedMw : fromDb(powerDbm);
  const scale = Math.sqrt(sentPowerMw / recordedMw);
  return {
    sections: {
      signal: { sampleRateHz, length, sentPowerMw, re: re.map((x) => x * scale), im: im.map((x) => x * scale) },
    },
    notes: [],
  };
}

function fromLosses({ losses }: Record<string, unknown>, choice: CarrierChoice): Imported {
  const { band, carrierHz: frequencyHz } = carrierWithout(choice, "2.4ghz");
  return {
    sections: { lossMap: checkSection("lossMap", { losses, band, frequencyHz }) as unknown as LossMap },
    notes: [],
  };
}

/** The path gain of a link, from a map of losses. */
export function mappedGain(
  { losses, band, frequencyHz }: LossMap,
  { tx, rx }: Link,
): { pathGain: PathGain; notes: Note[] } {
  if (!tx || !rx)
    throw new WbanError('A map of losses needs sites on the body, not a distance. Set topology.mode to "network".');
  const found = lossBetween(losses, tx, rx);
  if (found) return { pathGain: measuredGain(0 - found.lossDb, { band, carrierHz: frequencyHz }), notes: found.notes };
  const sites = [...new Set(losses.flatMap(({ from, to }) => [SITES[from], SITES[to]]))];
  throw new WbanError(
    `The imported map has no loss between ${SITES[tx]} and ${SITES[rx]}. In the topology node, choose among ${sites.join(", ")}.`,
  );
}

const [MOTION_START, POSES_START] = ['{"kind":"motion"', ',"poses":"'];

/** The poses come last, and are cut out of the JSON as they are. So a sweep can replay a long motion at no cost. */
function fromMotion(json: string): Imported {
  const at = json.slice(0, 1000).indexOf(POSES_START);
  const { frames, frameRateHz, durationS } = JSON.parse(at < 0 ? "{}" : `${json.slice(0, at)}}`) as Partial<Recording>;
  const poses = json.slice(at + POSES_START.length, -2);
  if (poses.length !== Number(frames) * FRAME_CHARACTERS)
    throw new WbanError("The recipe's motion has lost some of its frames. Import the file again.");
  const motion = checkSection("motion", { frames, frameRateHz, durationS, poses }) as unknown as Recording;
  return { sections: { motion }, notes: [] };
}

/** Turns a measurement into sections of a channel. The JSON is checked, since a recipe may come from anywhere. */
export function sectionsOfMeasurement(
  json: string | undefined,
  band: Band | "auto",
  carrierHz: number | "auto",
  powerDbm: number | "auto",
): Imported {
  if (json?.startsWith(MOTION_START)) return fromMotion(json);
  const choice = { band, carrierHz };
  spend(30 * (json?.length ?? 0));
  const stored: unknown = JSON.parse(json ?? "null");
  if (isRecord(stored)) {
    if (stored.kind === "response") return fromResponse(stored, choice);
    if (stored.kind === "paths") return fromPaths(stored, choice);
    if (stored.kind === "trace") return fromTrace(stored, choice);
    if (stored.kind === "losses") return fromLosses(stored, choice);
    if (stored.kind === "signal") return fromSignal(stored, powerDbm);
    if (stored.kind === "gain" && typeof stored.gainDb === "number") {
      return { sections: { pathGain: measuredGain(stored.gainDb, carrierWithout(choice, "2.4ghz")) }, notes: [] };
    }
  }
  throw new WbanError("The recipe's import step holds no measurement. Import the file again.");
}
