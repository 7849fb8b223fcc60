import { spend } from "../../base/effort";
import { quote, WbanError } from "../../base/errors";
import { MAX_PATHS, MAX_SAMPLES, MAX_TAPS } from "../../base/limits";
import { isList, isRecord } from "../../base/objects";
import { SITES } from "../../propagation/body/sites";
import { BANDS, ENVIRONMENTS } from "../../propagation/models/bands";
import { FADING_LABELS } from "../../propagation/models/fading-table";
import type { SectionName } from "./sections";
import { POSTURES } from "../../propagation/motion/postures";
import { POLARISATIONS } from "../../propagation/models/creeping";

/** What a section must hold for later stages to read it safely, after it came from another package or a file. */
interface Shape {
  /** The fields that must be finite numbers, each with its minimum. */
  numbers: Readonly<Record<string, number>>;
  /** The fields that must be lists of finite numbers, all of the same length. */
  lists?: { names: readonly string[]; limit: number; make?: Float32ArrayConstructor };
  bits?: string;
  /** A field that must be text. */
  text?: string;
  /** A field that must be a list of objects of the given shape. */
  items?: { name: string; shape: Shape };
  /** The optional fields whose value must be a key of the given table. */
  choices?: Readonly<Record<string, object>>;
}

const ANY = -Infinity;
const POSITIVE = Number.MIN_VALUE;
const PATHS = { names: ["delaysNs", "re", "im"], limit: MAX_PATHS };

const SHAPES: Readonly<Record<SectionName, Shape>> = {
  link: {
    numbers: { distanceMm: POSITIVE },
    choices: { tx: SITES, rx: SITES, posture: POSTURES, draws: { "per-link": 0 } },
  },
  pathGain: {
    numbers: { meanDb: ANY, gainDb: ANY },
    choices: { band: BANDS, environment: ENVIRONMENTS, polarisation: POLARISATIONS },
  },
  profile: { numbers: {}, lists: PATHS },
  fading: { numbers: { re: ANY, im: ANY, gainDb: ANY } },
  packet: { numbers: { bitCount: 1, airTimeS: POSITIVE }, bits: "bits" },
  signal: {
    numbers: { sampleRateHz: POSITIVE, sentPowerMw: POSITIVE },
    lists: { names: ["re", "im"], limit: MAX_SAMPLES, make: Float32Array },
  },
  taps: {
    numbers: { delaySamples: 0, meanGain: POSITIVE, gain: POSITIVE },
    lists: { names: ["re", "im"], limit: MAX_TAPS, make: Float32Array },
  },
  interference: {
    numbers: { powerMw: 0, asNoiseMw: 0, whiteMw: 0 },
    items: { name: "sources", shape: { numbers: { inBandMw: 0, asNoiseMw: 0, powerDbm: ANY } } },
  },
  noise: { numbers: { varianceMw: 0 } },
  reception: {
    numbers: { bits: 1, bitErrors: 0 },
    lists: { names: ["decisionsRe", "decisionsIm"], limit: MAX_SAMPLES, make: Float32Array },
    bits: "decidedBits",
  },
  traffic: { numbers: { bitRateBps: POSITIVE, payloadBytes: 1 } },
  response: { numbers: {}, lists: { names: ["frequenciesHz", "re", "im"], limit: MAX_SAMPLES } },
  analysis: { numbers: { startNs: ANY, stepNs: POSITIVE }, lists: PATHS },
  trace: {
    numbers: { meanGainDb: ANY },
    lists: { names: ["timesS", "gainsDb"], limit: MAX_SAMPLES },
    choices: { band: BANDS, distribution: FADING_LABELS },
  },
  motion: { numbers: { frames: 1, frameRateHz: POSITIVE }, text: "poses" },
  lossMap: {
    numbers: { frequencyHz: POSITIVE },
    choices: { band: BANDS },
    items: { name: "losses", shape: { numbers: { lossDb: 0 }, choices: { from: SITES, to: SITES } } },
  },
};

export function refuseValue(path: string, value: unknown, expected: string): never {
  throw new WbanError(
    `payload.${path}: ${quote(value)} is not ${expected}. Check the node that changed the channel object.`,
  );
}

function numberList(path: string, value: unknown, limit: number): ArrayLike<number> {
  // JSON turns a typed array into an object with the keys 0, 1, 2 …
  const list = isRecord(value) ? Object.values(value) : value;
  if (!isList(list) || list.length === 0) refuseValue(path, value, "a list of numbers");
  if (list.length > limit)
    throw new WbanError(`payload.${path} has ${list.length} values; the limit is ${limit}. Use fewer.`);
  spend(20 * list.length);
  // Not a plain loop: once that has seen other kinds of list, V8 would turn each number of a long one into an object.
  const at = (list as unknown[]).findIndex((item) => !Number.isFinite(item));
  if (at >= 0) refuseValue(`${path}[${at}]`, list[at], "a finite number");
  return list as ArrayLike<number>;
}

/** Checks a section, and returns it with its arrays converted to their proper types. */
export const checkSection = (name: SectionName, section: unknown): Record<string, unknown> =>
  checkShape(name, section, SHAPES[name]);

function checkShape(
  name: string,
  section: unknown,
  { numbers, lists, bits, text, items, choices = {} }: Shape,
): Record<string, unknown> {
  if (!isRecord(section)) refuseValue(name, section, "an object");
  if (text && typeof section[text] !== "string") refuseValue(`${name}.${text}`, section[text], "text");
  if (items) {
    const [path, list] = [`${name}.${items.name}`, section[items.name]];
    if (!Array.isArray(list)) refuseValue(path, list, "a list");
    Array.from(list, (item, i) => checkShape(`${path}[${i}]`, item, items.shape));
  }
  for (const field in numbers) {
    const [value, least] = [section[field], numbers[field]];
    if (Number.isFinite(value) && (value as number) >= least) continue;
    refuseValue(`${name}.${field}`, value, least === ANY ? "a finite number" : "a positive number");
  }
  for (const field in section) {
    const value = section[field];
    if (typeof value === "number" && !Number.isFinite(value)) refuseValue(`${name}.${field}`, value, "a finite number");
  }
  for (const field in choices) {
    const [value, table] = [section[field], choices[field]];
    if (value === undefined || (typeof value === "string" && Object.hasOwn(table, value))) continue;
    refuseValue(`${name}.${field}`, value, `one of ${Object.keys(table).join(", ")}`);
  }
  if (!lists && !bits) return section;

  // A section whose lists are valid plain arrays needs no copy.
  const asItIs = !bits && !lists?.make && lists?.names.every((field) => Array.isArray(section[field]));
  const checked = asItIs ? section : { ...section };
  let length: number | undefined;
  for (const field of lists?.names ?? []) {
    const list = numberList(`${name}.${field}`, section[field], lists?.limit ?? 0);
    if (list.length !== (length ??= list.length))
      refuseValue(`${name}.${field}`, list.length, `the length of the others, ${length}`);
    if (lists?.make) spend(40 * length);
    // A number too large for single precision becomes infinite in the copy, so the copy is checked too.
    if (asItIs) continue;
    checked[field] = lists?.make
      ? numberList(`${name}.${field}`, lists.make.from(list), lists.limit)
      : Array.isArray(list)
        ? list
        : Array.from(list);
  }
  if (bits) {
    const list = numberList(`${name}.${bits}`, section[bits], MAX_SAMPLES);
    spend(40 * list.length);
    checked[bits] = Uint8Array.from(list, (bit) => (bit ? 1 : 0));
  }
  if (name === "signal") checked.length = length;
  return checked;
}
