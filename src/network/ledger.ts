import type { Distribution } from "../experiment/distribution";
import type { Traffic } from "../protocol/traffic";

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
  /** Those that count towards the throughput: not a backlog that was worked off, late, after the run's time. */
  deliveredInRun = 0;

  /** `latencies` holds log₂ of each in ms, so that its bins are as fine for a short one as for a long one. */
  constructor(
    private readonly traffic: Traffic | undefined,
    private readonly latencies: Distribution,
  ) {}

  deliver(latencyMs: number, inRun: boolean): void {
    this.counts.delivered++;
    const late = latencyMs > (this.traffic?.deadlineMs ?? Infinity);
    if (late) this.counts.late++;
    if (inRun || !late) this.deliveredInRun++;
    this.latencySumMs += latencyMs;
    this.latencies.add(Math.log2(latencyMs));
  }
}
