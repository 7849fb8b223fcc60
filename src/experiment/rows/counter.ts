import { WbanError } from "../../base/errors";
import { adoptChannel } from "../../link/chain/adopt";
import type { Channel } from "../../link/channel/types";
import { resultOf, type Result, type Stop } from "./row";
import { outlineOf } from "../run/sample";
import { Tally } from "../statistics/tally";

/** Counts channels that were computed elsewhere, each as one trial. */
export class Counter {
  private readonly tally = new Tally();
  private readonly started = performance.now();
  private latest = this.started;

  private readonly sample: Channel;

  constructor(first: Channel) {
    this.sample = outlineOf(first);
  }

  get trials(): number {
    return this.tally.trials;
  }

  add(channel: Channel): void {
    this.tally.addPacket(channel);
    this.tally.endTrial();
    this.tally.notes.addAll(channel);
    this.latest = performance.now();
  }

  /** The arguments from which `resultOf` makes the row. */
  counted(stop: Stop): Parameters<typeof resultOf> {
    return [this.tally.toData(), this.sample, stop, (this.latest - this.started) / 1000];
  }
}

/** What the statistics node does, as a function. */
export function statistics(channels: Iterable<Channel>): Result {
  let counter: Counter | undefined;
  for (const channel of channels) {
    const whole = adoptChannel(channel) ?? channel;
    (counter ??= new Counter(whole)).add(whole);
  }
  if (!counter) throw new WbanError("statistics: there are no channels to count. Give at least one.");
  return resultOf(...counter.counted("complete"));
}
