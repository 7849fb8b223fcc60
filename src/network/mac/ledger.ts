import type { Distribution } from "../../experiment/statistics/distribution";
import type { Traffic } from "../../link/channel/types";

export const COUNTS = [
  "offered",
  "delivered",
  "late",
  "attempts",
  "collisions",
  "lostChannel",
  "lostCollision",
  "lostQueue",
  "beaconsMissed",
] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;
export type Loss = "lostChannel" | "lostCollision" | "lostQueue";

export const noCounts = (): Counts => Object.fromEntries(COUNTS.map((name) => [name, 0])) as Counts;

/** What became of one sensor's packets in a run. */
export class Ledger {
  readonly counts = noCounts();
  latencySumMs = 0;
  /** 1 if the run counts these packets, and 0 for those before and after it. */
  readonly weight: number;

  /** `latencies` holds log₂ of each in ms, so that its bins are as fine for a short one as for a long one. */
  constructor(
    private readonly traffic?: Traffic,
    readonly latencies?: Distribution,
  ) {
    this.weight = latencies ? 1 : 0;
  }

  deliver(latencyMs: number): void {
    this.counts.delivered++;
    if (latencyMs > (this.traffic?.deadlineMs ?? Infinity)) this.counts.late++;
    this.latencySumMs += latencyMs;
    this.latencies?.add(Math.log2(latencyMs));
  }
}
