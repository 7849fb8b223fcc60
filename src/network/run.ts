import { detach } from "../experiment/inputs";
import type { Executor } from "../experiment/batch";
import type { RunHooks } from "../experiment/monte-carlo";
import { Pipeline, unlessAborted } from "../experiment/pipeline";
import { parseParams } from "../params/parse";
import { TRAFFIC_FIELDS, periodUs, trafficOf } from "../protocol/traffic";
import { MOST_BATCH_RUNS, type NetworkBatch, type NetworkReport } from "./batch";
import { pack, type Network } from "./description";
import { networkColumns, SensorTally, type SensorResult } from "./rows";
import { DoesNotFit } from "./schedule";

/** About a tenth of a second's work. */
const BATCH_FRAMES = 50_000;
const SATURATED_FRAMES_PER_S = 500;
const WAVEFORM_COST = 100;
const BATCH_BYTES = 16 * 2 ** 20;

/** It follows from the settings alone, so that every machine plans alike. */
function runsPerBatch({ recipes, mac }: Network): number {
  const rates = recipes.map((recipe) => {
    const loads = recipe
      .filter(({ stage }) => stage === "traffic")
      .map(({ params }) => trafficOf(parseParams(TRAFFIC_FIELDS, params)));
    const beacons = mac.beaconPeriodMs && 1000 / mac.beaconPeriodMs;
    return Math.max(
      0,
      ...loads.map(
        (one) => one.copies * (beacons + (one.arrivals === "saturated" ? SATURATED_FRAMES_PER_S : 1e6 / periodUs(one))),
      ),
    );
  });
  const frames =
    mac.durationS * rates.reduce((sum, rate) => sum + rate, 0) * (mac.method === "count" ? WAVEFORM_COST : 1);
  return Math.max(1, Math.min(MOST_BATCH_RUNS, Math.floor(BATCH_FRAMES / frames)));
}

/** One result for each sensor; none if it is cancelled before its first run has ended. They do not depend on who ran the batches. */
export async function runNetwork(
  network: Network,
  executor: Executor,
  { signal = new AbortController().signal, onProgress }: RunHooks,
): Promise<SensorResult[]> {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const packed = pack(network);
  const detached = await detach(packed.experiment);
  const bytes = detached.inputs.reduce((sum, input) => sum + 4 * input.bytes.length, BATCH_BYTES);
  const [size, { runs }] = [runsPerBatch(network), network.mac];
  function* batches(): Generator<NetworkBatch, void> {
    for (let firstRun = 0; firstRun < runs; firstRun += size)
      yield { kind: "network", ...packed, ...detached, bytes, firstRun, runs: Math.min(size, runs - firstRun) };
  }

  const pipeline = new Pipeline<NetworkBatch, NetworkReport>(executor, batches());
  let [tallies, done, counted] = [[] as SensorTally[], 0, false];
  try {
    for (let next = pipeline.next(); next; next = pipeline.next()) {
      const report = await unlessAborted(next.result, signal);
      if (!report) break;
      if ("doesNotFit" in report) throw new DoesNotFit(report.doesNotFit);
      if (done === 0) tallies = report.sensors.map((sensor) => new SensorTally(sensor, network));
      report.sensors.forEach((sensor, i) => tallies[i].add(sensor));
      [done, counted] = [done + next.batch.runs, counted || report.counted];
      onProgress?.({
        trials: done,
        errors: undefined,
        share: done / runs,
        secondsLeft: (seconds() * (runs - done)) / done,
      });
    }
  } finally {
    pipeline.abandon();
  }
  const took = seconds();
  const results = tallies.map((tally) => tally.result(done < runs ? "cancelled" : "complete", took, counted));
  const whole = networkColumns(results.map(({ row }) => row));
  return results.map((result) => ({ ...result, row: { ...result.row, ...whole } }));
}
