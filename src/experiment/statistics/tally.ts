import { MAX_NOTES } from "../../base/limits";
import { Notes, type Noted } from "../../base/notes";
import { keysOf } from "../../base/objects";
import { lostToOverlap } from "../../link/channel/error-floor";
import type { Sections } from "../../link/channel/types";
import { Distribution, type DistributionData } from "./distribution";
import { addCluster, mergeClusters, emptyClusters, type Clusters } from "./intervals";
import { addToMean, mergeMean, emptyMean, type Mean } from "./means";
import { METRICS, type Metric, type MetricName } from "./metrics";

export type FastFigure = "ber" | "per" | "outage";

/** The fast method's probabilities, which replace the counts, and the number of trials with overlapping symbols. */
export type FastTally = Record<FastFigure, Mean> & { overlapping: number };

const FAST_FIGURES = ["ber", "per", "outage"] as const;
const emptyFastTally = (): FastTally => ({ ber: emptyMean(), per: emptyMean(), outage: emptyMean(), overlapping: 0 });

/** A tally as JSON data, which a worker can send back. */
export interface TallyData extends Noted {
  trials: number;
  outages: number;
  overlapLosses: number;
  bits: Clusters;
  packets: Clusters;
  theorySum: number;
  theoryCount: number;
  fast?: FastTally;
  distributions: Partial<Record<MetricName, DistributionData>>;
}

interface Collector {
  readonly name: MetricName;
  readonly metric: Metric;
  distribution?: Distribution;
}

/** The counts and distributions of a run, in memory that does not grow with it. A trial is one channel. */
export class Tally {
  trials = 0;
  /** The trials whose packet error rate is above the target: with one packet a trial, the packet errors. */
  outages = 0;
  /** The packets that were lost to intersymbol interference (overlapping symbols), although their margin was ample. */
  overlapLosses = 0;
  readonly bits: Clusters = emptyClusters();
  readonly packets: Clusters = emptyClusters();
  theorySum = 0;
  theoryCount = 0;
  fast: FastTally | undefined;
  readonly notes = new Notes(MAX_NOTES);
  private readonly collectors: Collector[] = keysOf(METRICS).map((name) => ({
    name,
    metric: METRICS[name],
    distribution: undefined,
  }));
  /** The distance at this trial's first packet. NaN once the body has moved: each packet then has its own channel. */
  private firstMm: number | undefined;
  private readonly open = { visits: 0, packets: 0, packetErrors: 0, bits: 0, bitErrors: 0 };

  addMetrics(channel: Sections): void {
    const { open } = this;
    const first = open.visits++ === 0;
    const distanceMm = channel.link?.distanceMm;
    const fresh = first || distanceMm !== this.firstMm;
    if (fresh) this.firstMm = first ? distanceMm : NaN;
    for (const collector of this.collectors) {
      const value = fresh || collector.metric.perPacket ? collector.metric.read(channel) : undefined;
      if (Number.isFinite(value)) (collector.distribution ??= new Distribution()).add(value as number);
    }
  }

  addPacket(channel: Sections): void {
    this.addMetrics(channel);
    const { open } = this;
    const { reception } = channel;
    if (!reception) return;
    open.packets++;
    open.packetErrors += reception.bitErrors > 0 ? 1 : 0;
    if (lostToOverlap(channel, reception)) this.overlapLosses++;
    open.bits += reception.bits;
    open.bitErrors += reception.bitErrors;
    if (reception.berTheory === undefined) return;
    this.theorySum += reception.berTheory;
    this.theoryCount++;
  }

  endTrial(perTarget = 0): void {
    const { open } = this;
    this.trials++;
    if (open.packets > 0) {
      addCluster(this.bits, open.bitErrors, open.bits);
      addCluster(this.packets, open.packetErrors, open.packets);
      const per = open.packetErrors / open.packets;
      if (per > perTarget) this.outages++;
      if (open.packets > 1) this.distributionOf("channelPer").add(per);
    }
    open.visits = open.packets = open.packetErrors = open.bits = open.bitErrors = 0;
  }

  /** Closes a trial of the fast method, whose packets' metrics have been added. */
  endFastTrial(
    probabilities: Record<FastFigure, number>,
    overlaps: boolean,
    lostToOverlap: number,
    channelPer?: number,
  ): void {
    const fast = (this.fast ??= emptyFastTally());
    for (const figure of FAST_FIGURES) addToMean(fast[figure], probabilities[figure]);
    fast.overlapping += Number(overlaps);
    this.overlapLosses += lostToOverlap;
    if (channelPer !== undefined) this.distributionOf("channelPer").add(channelPer);
    this.endTrial();
  }

  merge(other: TallyData): void {
    if (other.fast) {
      const fast = (this.fast ??= emptyFastTally());
      for (const figure of FAST_FIGURES) mergeMean(fast[figure], other.fast[figure]);
      fast.overlapping += other.fast.overlapping;
    }
    this.trials += other.trials;
    this.outages += other.outages;
    this.overlapLosses += other.overlapLosses;
    this.theorySum += other.theorySum;
    this.theoryCount += other.theoryCount;
    mergeClusters(this.bits, other.bits);
    mergeClusters(this.packets, other.packets);
    this.notes.addAll(other);
    for (const { name } of this.collectors) {
      const part = other.distributions[name];
      if (part) this.distributionOf(name).merge(part);
    }
  }

  toData(): TallyData {
    const { trials, outages, overlapLosses, bits, packets, theorySum, theoryCount, fast } = this;
    const counts = structuredClone({ trials, outages, overlapLosses, bits, packets, theorySum, theoryCount });
    const distributions: TallyData["distributions"] = {};
    for (const { name, distribution } of this.collectors) if (distribution) distributions[name] = distribution.toData();
    return { ...counts, distributions, ...(fast && { fast: structuredClone(fast) }), ...this.notes.toData() };
  }

  private distributionOf(name: MetricName): Distribution {
    const [collector] = this.collectors.filter((candidate) => candidate.name === name);
    return (collector.distribution ??= new Distribution());
  }
}
