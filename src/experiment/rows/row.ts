import { withDoubts, type Noted } from "../../base/notes";
import { isRecord } from "../../base/objects";
import { changingOf } from "../../link/channel/disturbance";
import type { Channel } from "../../link/channel/types";
import { MODULATIONS } from "../../phy/families";
import { quantile } from "../statistics/distribution";
import { theoreticalBer } from "../../analytic/theory";
import { fastColumns } from "./fast-row";
import { notesWithErrorFloor } from "./error-floor";
import { binomialInterval, clusteredInterval, type Interval } from "../statistics/intervals";
import type { TallyData } from "../statistics/tally";
import { fadingFollowsShadowing } from "../../link/registry";
import { wavesMove } from "../../link/channel/body-link";

/** The results at one point. It holds only finite numbers and strings, so that the csv and join nodes accept it. */
export type Row = Record<string, number | string>;

export const looksLikeRow = (payload: unknown): payload is Row =>
  isRecord(payload) && typeof payload.trials === "number" && typeof payload.stop === "string";

/** Whether a line in a file of rows stands for a gap: a point that was refused or not run. */
export const isGapRow = ({ stop }: Row): boolean => stop === "refused" || stop === "not run";

export type Stop =
  "targetErrors" | "precision" | "maxTrials" | "maxSeconds" | "cancelled" | "complete" | "incomplete" | "idle";

export interface Result extends Noted {
  readonly row: Row;
  readonly distributions: TallyData["distributions"];
}

/** Adds doubts to a result. The row's `warning` column lists all of the result's doubts. */
export function resultWithDoubts(result: Result, sentences: readonly string[]): Result {
  const noted = withDoubts(result, sentences);
  return noted.doubts.length ? { ...noted, row: { ...noted.row, warning: noted.doubts.join(" ") } } : noted;
}

/** Errors in a burst: a BCH decoder that fails on 3 may add 2, and a Viterbi decoder seldom makes more than 8. */
const CODED_BURSTS = { "bch-63-51": 5, convolutional: 8 };

/** The bit errors that one bad trial could bring: half its bits in a deep fade, and only a few on a steady channel. */
function burstBits({ bits }: TallyData, { packet }: Channel, steady: boolean): number {
  const halfOfAll = Math.max(1, bits.tries / bits.trials / 2);
  if (!steady || !packet) return halfOfAll;
  const { pairedErrors, bitsPerSymbol } = MODULATIONS[packet.modulation];
  if (packet.code !== "none") return Math.min(halfOfAll, CODED_BURSTS[packet.code]);
  return Math.min(halfOfAll, bitsPerSymbol * (pairedErrors ? 2 : 1));
}

/** With fewer failed trials than this, a run has not yet shown how bad a trial can be. */
const FEW_FAILURES = 30;

function berInterval(tally: TallyData, sample: Channel): Interval {
  const { ebN0Db, rmsDelaySpreadNs } = tally.distributions;
  const steady =
    !changingOf(sample.interference).some(({ burstsS, faded }) => burstsS !== undefined || faded) &&
    [ebN0Db, rmsDelaySpreadNs].every((metric) => !metric || metric.max - metric.min < 1e-4);
  const longTail = !steady && (sample.fading !== undefined || tally.bits.failed < FEW_FAILURES);
  return clusteredInterval(tally.bits, burstBits(tally, sample, steady), longTail);
}

function countedColumns(tally: TallyData, sample: Channel): Row {
  const { bits, packets, trials, outages } = tally;
  const packetsPerChannel = packets.tries / packets.trials;
  const ber = berInterval(tally, sample);
  const per =
    packetsPerChannel > 1
      ? clusteredInterval(packets, packetsPerChannel)
      : binomialInterval(packets.errors, packets.tries);
  const row: Row = {
    bits: bits.tries,
    bitErrors: bits.errors,
    ber: bits.errors / bits.tries,
    berLow: ber.low,
    berHigh: ber.high,
    packets: packets.tries,
    packetErrors: packets.errors,
    per: packets.errors / packets.tries,
    perLow: per.low,
    perHigh: per.high,
  };
  if (packetsPerChannel > 1) {
    const { low, high } = binomialInterval(outages, trials);
    Object.assign(row, { outages, outage: outages / trials, outageLow: low, outageHigh: high });
  }
  return row;
}

function errorColumns(tally: TallyData, sample: Channel): Row {
  const { fast, packets, distributions } = tally;
  if (!fast && packets.tries === 0) return {};
  const row = fast
    ? fastColumns({ ...tally, fast }, sample, "channelPer" in distributions)
    : countedColumns(tally, sample);
  Object.assign(
    row,
    theoreticalBer(tally, sample, { riceFactor: fadingFollowsShadowing(sample.recipe) || wavesMove(sample) }),
  );
  if (!sample.packet) return row;
  const { bitRateBps, airTimeS, bitCount } = sample.packet;
  return { ...row, bitRateBps, airTimeS, goodputBps: ((1 - Number(row.per)) * bitCount) / airTimeS };
}

function metricColumns({ distributions }: TallyData): Row {
  const row: Row = {};
  for (const [name, metric] of Object.entries(distributions)) {
    row[`${name}Mean`] = metric.mean;
    row[`${name}Std`] = metric.count > 1 ? Math.sqrt(metric.squares / (metric.count - 1)) : 0;
    for (const percent of [5, 50, 95]) row[`${name}P${percent}`] = quantile(metric, percent / 100);
  }
  return row;
}

/** Makes a run's row. `sample` is any one channel of the run, and shows which stages the chain has. */
export function resultOf(tally: TallyData, sample: Channel, stop: Stop, seconds: number): Result {
  const { seed, link } = sample;
  const sites: Row = link?.tx && link.rx ? { tx: link.tx, rx: link.rx } : {};
  const row = {
    ...sites,
    seed,
    trials: tally.trials,
    ...errorColumns(tally, sample),
    stop,
    seconds,
    method: tally.fast ? "fast" : "count",
    ...metricColumns(tally),
  };
  return resultWithDoubts({ row, distributions: tally.distributions, ...notesWithErrorFloor(tally, row) }, []);
}
