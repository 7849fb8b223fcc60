import type { NetworkReport } from "./batch";
import type { Network } from "../description";
import type { Outcome } from "./outcome";
import { SensorTally } from "./rows";
import { DoesNotFit } from "../mac/protocol";

/** The runs of a stopped sample differ in length by this factor at most. */
const UNEVEN = 2;

/** The totals of a network's runs. Runs must be added in their order. */
export class RunTotals {
  tallies: SensorTally[] = [];
  /** Whether any link's frames were all sent as waveforms. */
  counted = false;
  stopped = false;
  private shortestS = Infinity;
  private longestS = 0;

  constructor(private readonly network: Network) {}

  add(report: NetworkReport): void {
    if ("doesNotFit" in report) throw new DoesNotFit(report.doesNotFit);
    const { sensors, counted } = report;
    if (sensors[0].outcomes.length === 0) return;
    if (this.tallies.length === 0) this.tallies = sensors.map((sensor) => new SensorTally(sensor, this.network));
    sensors.forEach((sensor, i) => this.tallies[i].add(sensor));
    this.counted ||= counted;
    sensors[0].outcomes.forEach(this.admits);
  }

  /**
   * Adds what the stopped batches had simulated, up to the first run whose length is unlike the others'. A body with
   * many collisions is slow to simulate, so a sample of uneven runs would favour the bodies that lose little.
   */
  addStopped(reports: readonly NetworkReport[]): void {
    this.stopped = true;
    for (const report of reports) {
      if ("doesNotFit" in report) throw new DoesNotFit(report.doesNotFit);
      const uneven = report.sensors[0].outcomes.findIndex((outcome) => !this.admits(outcome));
      const runs = uneven < 0 ? Infinity : uneven;
      const sensors = report.sensors.map((sensor) => ({ ...sensor, outcomes: sensor.outcomes.slice(0, runs) }));
      this.add({ ...report, sensors });
      if (uneven >= 0) return;
    }
  }

  /** Records the length of a run, and returns whether the runs' lengths are still close enough. */
  private readonly admits = ({ watchedS }: Outcome): boolean => {
    [this.shortestS, this.longestS] = [Math.min(this.shortestS, watchedS), Math.max(this.longestS, watchedS)];
    return this.longestS <= UNEVEN * this.shortestS;
  };
}
