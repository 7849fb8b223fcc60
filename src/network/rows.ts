import { MAX_NOTES } from "../base/limits";
import { Notes, doubt } from "../base/notes";
import { Distribution, quantile } from "../experiment/distribution";
import { addCluster, clusteredInterval, noClusters, type Clusters } from "../experiment/intervals";
import type { Activity } from "../experiment/messages";
import { resultInDoubt, type Result, type Row, type Stop } from "../experiment/row";
import type { Outcome, SensorReport } from "./batch";
import type { Network } from "./description";
import { COUNTS, noCounts } from "./ledger";
import { Moments, reachOf } from "./moments";

/** One sensor's row, with what travels beside it. */
export interface SensorResult extends Result {
  /** The place of its link among the network's. */
  readonly link: number;
  readonly activity: Activity;
}

/** The figures of a run whose means and intervals are kept. The first three are what a battery needs. */
const FIGURES = [
  "txShare",
  "rxShare",
  "wakeupsPerS",
  "sleepShare",
  "throughputBps",
  "latencySumMs",
  "delivered",
] as const;
type Figures = Record<(typeof FIGURES)[number], number>;

const weights = (given: Partial<Figures>): number[] => FIGURES.map((name) => given[name] ?? 0);

/** All the runs of one sensor, in memory that does not grow with them. */
export class SensorTally {
  private readonly counts = noCounts();
  private readonly lost = noClusters();
  private readonly missed = noClusters();
  private readonly moments = new Moments(FIGURES.length);
  private readonly link = new Moments(2);
  private readonly latencies = new Distribution();
  private readonly notes = new Notes(MAX_NOTES);
  private precarious = false;

  constructor(
    private readonly first: SensorReport,
    private readonly network: Network,
  ) {}

  add(report: SensorReport): void {
    for (const outcome of report.outcomes) this.addRun(outcome);
    if (report.latencies.count > 0) this.latencies.merge(report.latencies);
    this.notes.addAll(report);
  }

  result(stop: Stop, seconds: number, counted: boolean): SensorResult {
    const { link, name, tx, rx, via, traffic, txPowerDbm, airTimeS, ownProtocol, timeline, outcomes } = this.first;
    const { seed, mac } = this.network;
    const { count: runs, means } = this.moments;
    const [txShare, rxShare, wakeupsPerS, sleepShare] = means;
    const [distanceMm, marginDb] = this.link.means;
    const row: Row = {
      sensor: name,
      ...(tx && rx && { tx, rx }),
      seed,
      trials: runs,
      runs,
      durationS: mac.durationS,
      ...(via && { via }),
      ...(traffic && {
        application: traffic.application,
        payloadBytes: traffic.payloadBytes,
        priority: traffic.priority,
        deadlineMs: traffic.deadlineMs,
        airTimeS,
      }),
      ...this.counts,
      ...this.ratioColumns("deliveryRatio", this.lost),
      ...this.ratioColumns("onTimeRatio", this.missed),
      ...this.meanColumns(),
      txShare,
      rxShare,
      sleepShare,
      wakeupsPerS,
      txPowerDbm,
      ...(outcomes[0].distanceMm !== undefined && { distanceMmMean: distanceMm }),
      ...(outcomes[0].marginDb !== undefined && { marginDbMean: marginDb }),
      protocol: ownProtocol ? "IEEE 802.15.6" : "IEEE 802.15.6, not this radio's own",
      stop,
      seconds,
      method: counted ? "count" : "fast",
    };
    if (traffic && this.counts.offered === 0)
      this.notes.add(doubt(`No packet of ${name} came within the duration. Lengthen it.`));
    const activity = {
      log2LatenciesMs: this.latencies.count > 0 ? this.latencies.toData() : undefined,
      timeline,
      spread: this.moments
        .spread()
        ?.slice(0, 3)
        .map((line) => line.slice(0, 3)),
    };
    return { ...resultInDoubt({ row, distributions: {}, ...this.notes.toData() }, []), link, activity };
  }

  private addRun({
    counts,
    txUs,
    rxUs,
    sleepUs,
    wakeups,
    latencySumMs,
    deliveredInRun,
    distanceMm = 0,
    marginDb = 0,
    precarious,
  }: Outcome): void {
    const { durationS } = this.network.mac;
    const { offered, delivered, late } = counts;
    for (const name of COUNTS) this.counts[name] += counts[name];
    addCluster(this.lost, offered - delivered, offered);
    addCluster(this.missed, offered - delivered + late, offered);
    const [txShare, rxShare, sleepShare] = [txUs, rxUs, sleepUs].map((us) => us / 1e6 / durationS);
    const throughputBps = (8 * (this.first.traffic?.payloadBytes ?? 0) * deliveredInRun) / durationS;
    this.moments.add(
      weights({
        txShare,
        rxShare,
        sleepShare,
        wakeupsPerS: wakeups / durationS,
        throughputBps,
        latencySumMs,
        delivered,
      }),
    );
    this.link.add([distanceMm, marginDb]);
    this.precarious ||= precarious;
  }

  /** Where a link's margin is thin, the interval allows for one more body that loses everything. */
  private ratioColumns(name: string, failures: Clusters): Row {
    const { errors, tries, trials } = failures;
    if (tries === 0) return {};
    const { low, high } = clusteredInterval(failures, this.precarious ? tries / trials : 1, this.precarious);
    return { [name]: 1 - errors / tries, [`${name}Low`]: 1 - high, [`${name}High`]: 1 - low };
  }

  private meanColumns(): Row {
    const spread = this.moments.spread();
    const [throughputBps, latencySumMs, delivered] = this.moments.means.slice(-3);
    const withInterval = (name: string, value: number, by: Partial<Figures>): Row => {
      const reach = spread && reachOf(spread, weights(by));
      return {
        [name]: value,
        ...(reach !== undefined && { [`${name}Low`]: Math.max(0, value - reach), [`${name}High`]: value + reach }),
      };
    };
    const throughput = withInterval("throughputBps", throughputBps, { throughputBps: 1 });
    if (delivered === 0) return throughput;
    const [meanMs, latencies] = [latencySumMs / delivered, this.latencies.toData()];
    return {
      ...throughput,
      // A ratio of two means varies as its first-order terms do.
      ...withInterval("latencyMsMean", meanMs, { latencySumMs: 1 / delivered, delivered: -meanMs / delivered }),
      ...Object.fromEntries(
        [50, 95, 99].map((percent) => [`latencyMsP${percent}`, 2 ** quantile(latencies, percent / 100)]),
      ),
    };
  }
}

/** What every row says of its whole network. A relay that has no traffic of its own is left out. */
export function networkColumns(rows: readonly Row[]): Row {
  const sensors = rows.filter((row) => "application" in row);
  const total = (term: (row: Row) => unknown): number => sensors.reduce((sum, row) => sum + Number(term(row)), 0);
  const [offered, networkThroughputBps] = [total((row) => row.offered), total((row) => row.throughputBps)];
  const squares = total((row) => Number(row.throughputBps) ** 2);
  return {
    networkThroughputBps,
    ...(offered > 0 && { networkDeliveryRatio: total((row) => row.delivered) / offered }),
    // Jain's index is 1 for equal shares, and 1/n where one of n sensors has everything.
    ...(squares > 0 && { fairness: networkThroughputBps ** 2 / (sensors.length * squares) }),
  };
}
