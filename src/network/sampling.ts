// The bodies that a network's runs are made on, and for how long each is watched.
import type { MacParams } from "../protocol/mac-fields";
import { periodUs } from "../protocol/traffic";
import { Strata } from "../random/strata";
import type { Members } from "./members";

/** One simulation: a body, with the phases of its traffic. */
export interface Body {
  /** It keys the draws. */
  readonly index: number;
  /** For how long the packets that count are offered. */
  readonly lengthUs: number;
  /** For how long at least the network runs before that. At 0 it starts with empty queues, and traffic ends with the run. */
  readonly warmUs: number;
  /** The longest that it may wait for its queues to settle, or to send the packets that count. */
  readonly patienceUs: number;
  /** How much of its run lies before it. */
  readonly ageUs: number;
  /** Where draws are stratified: this body's share, in (0, 1), of a quantity's distribution. */
  readonly share?: (quantity: string) => number;
}

/** Stratified runs are cut into parts until there are about this many bodies in all. */
export const ENOUGH_BODIES = 600;
const MOST_PARTS = 32;
/** The shortest part and the shortest warm-up: in wake-up cycles, and in µs. */
const [PART, WARM_UP] = [
  { cycles: 2, us: 200_000 },
  { cycles: 3, us: 300_000 },
];
const PATIENCE = { cycles: 100, us: 30e6 };
/** After its time a run from empty queues goes on for as long again, and at least for this long. */
export const DRAIN = { cycles: 10, us: 1e6 };
/** From this share of the air time on, queues may be long. */
const BUSY = 0.25;

export const cycleUsOf = ({ beaconPeriodMs, wakeEvery }: MacParams): number => 1000 * beaconPeriodMs * wakeEvery;

export const atLeastUs = (mac: MacParams, { cycles, us }: typeof DRAIN): number =>
  Math.max(cycles * cycleUsOf(mac), us);

/** Whether a run from empty queues spans so few cycles, or ends so far within one, that its ends would show. */
export function spansTooFewCycles(mac: MacParams): boolean {
  const cycles = (1e6 * mac.durationS) / cycleUsOf(mac);
  return cycles < 10 - 1e-9 || (cycles < 100 && Math.abs(cycles - Math.round(cycles)) > 1e-6);
}

/** A queue of Q packets that is filled as fast as it is emptied forgets its start in Q²/2 arrivals. */
function queueMemoryUs({ sensors }: Members, { queuePackets }: MacParams): number {
  let [load, shortestUs] = [0, Infinity];
  for (const { traffic, hops } of sensors) {
    if (!traffic) continue;
    const saturated = traffic.arrivals === "saturated";
    for (const { exchangeUs } of hops) load += saturated ? 1 : exchangeUs / periodUs(traffic);
    if (!saturated) shortestUs = Math.min(shortestUs, periodUs(traffic));
  }
  return load > BUSY && shortestUs < Infinity ? (shortestUs * queuePackets ** 2) / 2 : 0;
}

/** Up to `most` parts. A part that holds whole periods of the traffic always has the same number of packets. */
function evenParts({ sensors }: Members, totalUs: number, most: number): number {
  function unevenness(parts: number): number {
    let variance = 0;
    for (const { traffic } of sensors) {
      const packets = traffic?.arrivals === "periodic" ? totalUs / parts / periodUs(traffic) : 1;
      variance += Math.abs(packets - Math.round(packets)) / packets ** 2 / parts;
    }
    return variance;
  }
  let best = most;
  for (let parts = most - 1; parts > most / 2; parts--)
    if (unevenness(parts) < unevenness(best) / 4 - 1e-12) best = parts;
  return best;
}

/**
 * The bodies of each run. `burstUs` is the longest burst of an interferer. Stratified runs may watch only a share of
 * their duration.
 */
export function samplingOf(
  { seed, mac }: { seed: number; mac: MacParams },
  members: Members,
  burstUs: number,
  watched: number,
): (run: number) => Body[] {
  const durationUs = 1e6 * mac.durationS;
  if (mac.sampling === "runs") {
    const patienceUs = Math.max(durationUs, atLeastUs(mac, DRAIN));
    return (index) => [{ index, lengthUs: durationUs, warmUs: 0, patienceUs, ageUs: 0 }];
  }
  const patienceUs = Math.max(durationUs, atLeastUs(mac, PATIENCE));
  // Only carrier sense lets a queue build up during a burst.
  const memoryUs = Math.min(patienceUs, Math.max(queueMemoryUs(members, mac), mac.access === "csma" ? 2 * burstUs : 0));
  const warmUs = Math.max(atLeastUs(mac, WARM_UP), memoryUs);
  const fitting = Math.floor((watched * durationUs) / Math.max(atLeastUs(mac, PART), memoryUs / 2) + 1e-9);
  const most = Math.max(1, Math.min(MOST_PARTS, Math.ceil(ENOUGH_BODIES / mac.runs), fitting));
  const parts = evenParts(members, watched * durationUs, most);
  const strata = new Strata(seed, mac.runs, parts);
  return (run) =>
    Array.from({ length: parts }, (_, part) => ({
      index: run * parts + part,
      lengthUs: (watched * durationUs) / parts,
      warmUs,
      patienceUs,
      ageUs: Math.max(0, ((part + (1 - watched) / 2) * durationUs) / parts - warmUs),
      share: (quantity) => strata.shareOf(quantity, run, part),
    }));
}
