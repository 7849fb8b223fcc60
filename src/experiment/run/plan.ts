import type { Sections } from "../../link/channel/types";
import { MAX_BATCH_TRIALS, type Batch } from "./batch";
import type { Input } from "./inputs";
import { UNSCREENED_TRIALS } from "../../analytic/screen";
import { isMultipath } from "../../link/channel/multipath";

/** The usual time for a batch: short enough to stop soon, and long enough that handing it over costs about 1%. */
const BATCH_NS = 50e6;

/** Estimates the time for one trial from the chain's sizes, never from a clock, so all machines plan alike. */
function trialNs(
  { profile, signal, taps, packet, response, analysis, interference }: Sections,
  packets: number,
): number {
  const paths = profile?.delaysNs.length ?? 0;
  const points = response?.frequenciesHz.length ?? 0;
  const channelNs = 1000 + 60 * paths + (analysis ? 4000 * points : 0) + (response ? 5 * points * (10 + paths) : 0);
  if (!signal) return channelNs + 300 * packets;
  const filterTaps = Math.min(
    100,
    (taps?.re.length ?? 0) / (packet?.pulse === "impulse" ? packet.samplesPerSymbol : 1),
  );
  return (
    channelNs +
    packets * (4000 + 40 * paths + signal.length * (4 + filterTaps / 2 + 8 * (interference?.sources.length ?? 0)))
  );
}

/** The memory that a thread needs: one packet's arrays in the workspace, and each input file with its parsed data. */
export const trialBytes = ({ signal, interference }: Sections, inputs: readonly Input[]): number =>
  inputs.reduce(
    (sum, { bytes }) => sum + 4 * bytes.length,
    (64 + 32 * (interference?.sources.length ?? 0)) * (signal?.length ?? 0),
  );

/**
 * Yields the first trial and the length of each batch. Early batches are short, because many runs end early. In a long
 * run a batch grows to 1/64 of the trials so far, up to about a second of work, so that a cluster has few jobs.
 */
export function* planBatches(sample: Sections, packets: number, maxTrials: number): Generator<[number, number], void> {
  const usual = Math.ceil(BATCH_NS / trialNs(sample, packets));
  for (let first = 0, size = Math.ceil(usual / 16); first < maxTrials;) {
    yield [first, Math.min(size, maxTrials - first)];
    first += size;
    size = Math.min(MAX_BATCH_TRIALS, 2 * size, 20 * usual, Math.max(usual, Math.floor(first / 64)));
  }
}

/** A trial with screening is about this many times faster than a trial that is computed in full. */
const SCREENED_SPEED = 4;

/** The fast method's batches. It checks its precision after each, and the first is enough for a steady link. */
export function* planFastBatches(
  sample: Sections,
  packets: number,
  maxTrials: number,
  screening: Batch["screening"] = "off",
): Generator<[number, number], void> {
  const multipath = isMultipath(sample);
  const trialNs = 20_000 + (multipath ? 40 * packets * (sample.packet?.codedBits ?? 0) : 0);
  for (let first = 0; first < maxTrials;) {
    const screened = multipath && screening === "auto" && first >= UNSCREENED_TRIALS;
    const usual = Math.ceil(BATCH_NS / trialNs) * (screened ? SCREENED_SPEED : 1);
    const size = Math.min(
      Math.max(250, Math.floor(first / 4)),
      Math.max(usual, Math.min(20 * usual, Math.floor(first / 64))),
    );
    yield [first, Math.min(size, maxTrials - first)];
    first += size;
  }
}
