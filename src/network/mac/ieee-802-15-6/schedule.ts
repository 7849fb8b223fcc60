// The slots of scheduled access: each member gets what its traffic needs, and then what is left, for retries.
import { WbanError } from "../../../base/errors";
import { counted, short } from "../../../base/units";
import type { MacParams } from "../fields";
import { periodUs } from "../../../link/stages/traffic/applications";
import type { Members } from "../../devices";

/** A refusal that a search takes as a value at which all is lost. */
export class DoesNotFit extends WbanError {}

/** The part of each beacon period that can be allocated. */
export interface Room {
  readonly slotUs: number;
  readonly slots: number;
  readonly guardUs: number;
}

export interface Allocation {
  /** Of the periods from one wake-up to the next. */
  readonly period: number;
  readonly firstSlot: number;
  readonly slots: number;
  /** Where each frame starts a slot, the slots that one takes. */
  readonly slotsPerFrame?: number;
}

interface Claim {
  readonly member: number;
  /** The frames of each of the sensors that it sends for. */
  readonly flows: { frames: number; exchangeUs: number }[];
  saturated: boolean;
}

/** Relayed sensors come first, so that their frames go on in the same period. */
function claimsOf({ sensors }: Members, cycleUs: number, rateShare = 1, count = sensors.length): Claim[] {
  const claims = new Map<number, Claim>();
  for (const { traffic, hops } of sensors.slice(0, count).toSorted((a, b) => b.hops.length - a.hops.length)) {
    if (!traffic) continue;
    const saturated = traffic.arrivals === "saturated";
    const frames = saturated ? 1 : Math.ceil((rateShare * cycleUs) / periodUs(traffic) - 1e-9);
    for (const { from, exchangeUs } of hops) {
      const claim = claims.get(from.number) ?? { member: from.number, flows: [], saturated: false };
      claim.flows.push({ frames: Math.max(1, frames), exchangeUs });
      claim.saturated ||= saturated;
      claims.delete(from.number);
      claims.set(from.number, claim);
    }
  }
  return [...claims.values()];
}

const slotsOfOne = ({ flows }: Claim, { slotUs, guardUs }: Room): number =>
  Math.ceil((Math.max(...flows.map(({ exchangeUs }) => exchangeUs)) + guardUs) / slotUs);

/** The slots in which each of its frames can be sent so many times. */
function slotsFor(claim: Claim, room: Room, { framePerSlot }: MacParams, times: number): number {
  const sum = (size: (exchangeUs: number) => number): number =>
    times * claim.flows.reduce((total, { frames, exchangeUs }) => total + frames * size(exchangeUs), 0);
  return framePerSlot ? sum(() => slotsOfOne(claim, room)) : Math.ceil((sum((us) => us) + room.guardUs) / room.slotUs);
}

interface Share {
  readonly claim: Claim;
  readonly period: number;
  slots: number;
}

/** Each claim in the emptiest period, if all fit. */
function placed(claims: readonly Claim[], room: Room, mac: MacParams): Share[] | undefined {
  const used = new Array<number>(mac.wakeEvery).fill(0);
  const shares = claims.map((claim) => {
    const [period, slots] = [used.indexOf(Math.min(...used)), slotsFor(claim, room, mac, 1)];
    used[period] += slots;
    return { claim, period, slots };
  });
  return Math.max(...used) <= room.slots ? shares : undefined;
}

function refusal(members: Members, room: Room, mac: MacParams, cycleUs: number): DoesNotFit {
  const fits = (rateShare: number, count?: number): boolean =>
    placed(claimsOf(members, cycleUs, rateShare, count), room, mac) !== undefined;
  const needed = claimsOf(members, cycleUs).reduce((sum, claim) => sum + slotsFor(claim, room, mac, 1), 0);
  let [percent, count] = [99, members.sensors.length - 1];
  while (percent > 0 && !fits(percent / 100)) percent--;
  while (count > 0 && !fits(1, count)) count--;
  const ways = [
    ...(percent ? [`${percent}% of every sensor's data rate`] : []),
    ...(count ? [count === 1 ? "the first sensor alone" : `the first ${count} sensors`] : []),
  ];
  const within = mac.wakeEvery > 1 ? ` in each of ${mac.wakeEvery} periods, and a sensor's must lie in one` : "";
  return new DoesNotFit(
    `The schedule does not fit: the traffic needs ${counted(needed, "slot")} of ${short(room.slotUs / 1000)} ms, and there are ${Math.max(0, room.slots)}${within}. ` +
      `What would fit: ${ways.join(", or ") || "not one frame of each sensor"}. ` +
      `${percent ? "A faster radio or longer payloads" : "A longer beacon period or a faster radio"} would make room.`,
  );
}

/** The allocation of each member that sends, by its number. */
export function allocate(members: Members, room: Room, mac: MacParams): Map<number, Allocation> {
  const cycleUs = 1000 * mac.beaconPeriodMs * mac.wakeEvery;
  const shares = placed(claimsOf(members, cycleUs), room, mac);
  if (!shares) throw refusal(members, room, mac, cycleUs);

  // Spare slots go round: first until each can send every attempt, or twice its mean load; then to the saturated.
  const times = Math.max(2, mac.acknowledge ? 1 + mac.retries : 0);
  const allocations = new Map<number, Allocation>();
  for (let period = 0; period < mac.wakeEvery; period++) {
    const own = shares.filter((share) => share.period === period);
    let spare = room.slots - own.reduce((sum, { slots }) => sum + slots, 0);
    for (const limit of [
      (claim: Claim) => slotsFor(claim, room, mac, times),
      (claim: Claim) => (claim.saturated ? Infinity : 0),
    ]) {
      for (let before = -1; spare !== before;) {
        before = spare;
        for (const share of own) {
          const step = Math.min(slotsOfOne(share.claim, room), limit(share.claim) - share.slots, spare);
          if (step <= 0) continue;
          share.slots += step;
          spare -= step;
        }
      }
    }
    let firstSlot = 0;
    for (const { claim, slots } of own) {
      allocations.set(claim.member, {
        period,
        firstSlot,
        slots,
        slotsPerFrame: mac.framePerSlot ? slotsOfOne(claim, room) : undefined,
      });
      firstSlot += slots;
    }
  }
  return allocations;
}
