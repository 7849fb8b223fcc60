// The bodies that a network's runs are made on, and for how long each is watched.
import type { MacParams } from "../mac/fields";
import { periodUs } from "../../link/stages/traffic/applications";
import { Strata } from "../../random/strata";
import type { Traffic } from "../../link/channel/types";
import type { Devices } from "../world/devices";
import type { Protocol } from "../mac/protocol";
import type { Draws } from "../world/links";
import type { Network } from "../description";

/** One simulation: a body, with the phases of its traffic. */
export interface Body extends Draws {
  /** For how long the packets that count are offered. */
  readonly lengthUs: number;
  /** For how long at least the network runs before that. At 0 it starts with empty queues, and traffic ends with the run. */
  readonly warmUs: number;
  /** The longest that it may wait for its queues to settle, or to send the packets that count. */
  readonly patienceUs: number;
  /** How much of its run lies before it. */
  readonly ageUs: number;
}

/** Stratified runs are cut into parts until there are about this many bodies in all. */
export const ENOUGH_BODIES = 600;
const MOST_PARTS = 32;
/** The shortest part, the shortest warm-up and the least patience: each in wake-up cycles, and in µs. */
const PART = { cycles: 2, us: 200_000 };
const WARM_UP = { cycles: 3, us: 300_000 };
export const PATIENCE = { cycles: 100, us: 30e6 };
/** After its time a run from empty queues goes on for as long again, and at least for this long. */
export const DRAIN = { cycles: 10, us: 1e6 };
/** From this share of the air time on, queues may be long. */
const BUSY = 0.25;

export const atLeastUs = ({ cycleUs }: Protocol, { cycles, us }: typeof DRAIN): number =>
  Math.max(cycles * cycleUs, us);

/** A run from empty queues needs so many cycles for its ends not to show. */
export const LEAST_CYCLES = 10;

/** Whether a run from empty queues spans so few cycles, or ends so far within one, that its ends would show. */
export function spansTooFewCycles({ durationS }: MacParams, { cycleUs }: Protocol): boolean {
  const cycles = (1e6 * durationS) / cycleUs;
  return cycles < LEAST_CYCLES - 1e-9 || (cycles < 100 && Math.abs(cycles - Math.round(cycles)) > 1e-6);
}

/** A queue of Q packets that is filled as fast as it is emptied forgets its start in Q²/2 arrivals. */
export const queueMemoryUs = (traffic: Traffic, { queuePackets }: MacParams): number =>
  (periodUs(traffic) * queuePackets ** 2) / 2;

/** That of the busiest sensor, where the network is busy. */
function networkMemoryUs({ sensors }: Devices, mac: MacParams): number {
  let [load, memoryUs] = [0, Infinity];
  for (const { traffic, hops } of sensors) {
    if (!traffic) continue;
    const saturated = traffic.arrivals === "saturated";
    for (const { exchangeUs } of hops) load += saturated ? 1 : exchangeUs / periodUs(traffic);
    if (!saturated) memoryUs = Math.min(memoryUs, queueMemoryUs(traffic, mac));
  }
  return load > BUSY && memoryUs < Infinity ? memoryUs : 0;
}

/**
 * Where a run's parts begin and end. They hold whole periods of the slowest traffic, so that a run has as many packets
 * as it would have in one piece. The last takes what is left over.
 */
function edgesOf({ sensors }: Devices, totalUs: number, mostParts: number): number[] {
  const periodsUs = sensors.flatMap(({ traffic }) => (traffic?.arrivals === "periodic" ? periodUs(traffic) : []));
  const stepUs = Math.max(0, ...periodsUs.filter((us) => us <= totalUs)) || totalUs / mostParts;
  const steps = Math.floor(totalUs / stepUs + 1e-9);
  const parts = Math.min(mostParts, steps);
  return [...Array.from({ length: parts }, (_, part) => stepUs * Math.floor((part * steps) / parts)), totalUs];
}

/**
 * The bodies of each run. `burstUs` is the longest burst of an interferer. Stratified runs may watch only a share of
 * their duration.
 */
export function planBodies(
  { seed, mac }: Network,
  protocol: Protocol,
  devices: Devices,
  burstUs: number,
  watched: number,
): (run: number) => Body[] {
  const durationUs = 1e6 * mac.durationS;
  if (mac.sampling === "runs") {
    const patienceUs = Math.max(durationUs, atLeastUs(protocol, DRAIN));
    return (index) => [{ index, lengthUs: durationUs, warmUs: 0, patienceUs, ageUs: 0 }];
  }
  const patienceUs = Math.max(durationUs, atLeastUs(protocol, PATIENCE));
  // A queue builds up during a burst only while the burst keeps its station from sending.
  const jamUs = Math.min(burstUs, protocol.longestJamUs);
  const memoryUs = Math.min(patienceUs, Math.max(networkMemoryUs(devices, mac), 2 * jamUs));
  const warmUs = Math.max(atLeastUs(protocol, WARM_UP), memoryUs);
  const fitting = Math.floor((watched * durationUs) / Math.max(atLeastUs(protocol, PART), memoryUs / 2) + 1e-9);
  const most = Math.max(1, Math.min(MOST_PARTS, Math.ceil(ENOUGH_BODIES / mac.runs), fitting));
  const edgesUs = edgesOf(devices, watched * durationUs, most);
  const parts = edgesUs.length - 1;
  const lengthOf = (part: number): number => edgesUs[part + 1] - edgesUs[part];
  const strata = new Strata(seed, mac.runs, parts);
  return (run) =>
    Array.from({ length: parts }, (_, part) => ({
      index: run * parts + part,
      lengthUs: lengthOf(part),
      warmUs,
      patienceUs,
      // Its middle lies as far into the whole duration as it does into the share that is watched.
      ageUs: Math.max(0, (edgesUs[part] + edgesUs[part + 1]) / 2 / watched - lengthOf(part) / 2 - warmUs),
      share: (quantity) => strata.shareOf(quantity, run, part),
    }));
}
