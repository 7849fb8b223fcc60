// An imported file travels beside the batches of a run, not in each of them: threads share its bytes, and a cluster
// stores them once.
import { decodeText, encodedTextIn, encodeText, type EncodedText } from "../../base/long-text";
import { inBackground, inSlices } from "../../platform/clock";
import type { Experiment } from "../../link/chain/recipe";
import type { Pausable } from "../../base/effort";
import { newHash, sharedBytes } from "../../platform/bytes";

/** The data of one step of a recipe. */
export interface Input extends EncodedText {
  readonly step: number;
  readonly digest: string;
}

export interface Detached {
  /** Its recipe lacks the data that `inputs` hold. */
  readonly experiment: Experiment;
  readonly inputs: readonly Input[];
}

/** Shorter data stay in the recipe. */
const INLINE_CHARACTERS = 4096;
export const PIECE_BYTES = 2 ** 22;
const REMEMBERED_MS = 60_000;

export function* digestOf({ encoding, bytes }: EncodedText): Pausable<string> {
  const hash = newHash().update(encoding);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    hash.update(bytes.subarray(at, at + PIECE_BYTES));
    yield;
  }
  return hash.digest("hex").slice(0, 32);
}

function* shared(source: string | EncodedText): Pausable<Omit<Input, "step">> {
  const text = typeof source === "string" ? yield* encodeText(source) : source;
  const bytes = sharedBytes(text.bytes.length);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    bytes.set(text.bytes.subarray(at, at + PIECE_BYTES), at);
    yield;
  }
  return { encoding: text.encoding, bytes, digest: yield* digestOf(text) };
}

/** The latest file is cached: the points of a sweep mostly share one, and shared memory is freed only slowly. */
let latest: { source: string | EncodedText; input: Promise<Omit<Input, "step">>; cancelTimer: () => void } | undefined;

function inputFor(source: string | EncodedText): Promise<Omit<Input, "step">> {
  const input = latest?.source === source ? latest.input : inSlices(shared(source));
  latest?.cancelTimer();
  latest = { source, input, cancelTimer: inBackground(REMEMBERED_MS, () => (latest = undefined)) };
  return input;
}

export async function detach(experiment: Experiment): Promise<Detached> {
  const recipe = [...experiment.recipe];
  const inputs: Input[] = [];
  for (const [step, given] of recipe.entries()) {
    const source = encodedTextIn(given, "data") ?? given.data ?? "";
    if (typeof source === "string" && source.length <= INLINE_CHARACTERS) continue;
    inputs.push({ ...(await inputFor(source)), step });
    recipe[step] = { version: given.version, stage: given.stage, params: given.params, doubts: given.doubts };
  }
  return { experiment: { ...experiment, recipe }, inputs };
}

/** Each batch gets the very same strings, because the stages' caches compare them by identity. */
let decoded = new Map<string, string>();

export function attach({ experiment, inputs }: Detached): Experiment {
  if (inputs.length === 0) return experiment;
  decoded = new Map(inputs.map((input) => [input.digest, decoded.get(input.digest) ?? decodeText(input)]));
  const recipe = [...experiment.recipe];
  for (const { step, digest } of inputs) recipe[step] = { ...recipe[step], data: decoded.get(digest) };
  return { ...experiment, recipe };
}
