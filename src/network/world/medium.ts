import { fromDb, toDb } from "../../base/units";
import type { MacParams } from "../mac/fields";
import type { Burst } from "../../random/bursts";
import type { RandomStream } from "../../random/stream";
import type { Moment } from "../../link/context";
import { airOf, touches, type Disturbances, type Rival } from "./air";
import type { Clock } from "./clock";
import type { Format } from "./formats";
import { BurstTrain, type RoomInterferer } from "./interferers";
import type { Links } from "./links";
import type { OpenLink, Quality } from "./link";
import { SHARED_VALUES } from "../mac/values";
import type { Device, Hop, Sender } from "./devices";

/** A frame on the air. It is also the `Moment` at which its channel is replayed. */
export interface Frame extends Moment {
  readonly from: Device;
  readonly format: Format;
  readonly frequencyHz: number;
  readonly startUs: number;
  readonly endUs: number;
  /** A station that hears the frame keeps silent until this time, which leaves room for the acknowledgement. */
  readonly reservedUs: number;
  /** The frames that overlap this one in both time and frequency. */
  overlaps: readonly Frame[];
  /** A random number that decides between two frames that are equally early and strong. 0 until it is needed. */
  tieBreak: number;
}

export type Fate = "received" | "channel" | "collision";

/** The surroundings of a medium: the settings, the clock and one body's links. */
export interface World {
  readonly mac: MacParams;
  readonly clock: Clock;
  readonly links: Links;
  /** The time of the motion and the fading when the clock shows 0. */
  readonly epochUs: number;
  /** No frame lasts longer than this. */
  readonly longestUs: number;
  /** A sender's own stream follows its site, so the sender keeps its draws when others come or go. */
  stream(purpose: string, sender?: Sender): RandomStream;
}

const NONE: readonly never[] = [];
/** Frames that only touch do not overlap, whatever their times were rounded to. */
const TOUCH_US = 0.01;
const EQUAL_DB = 0.01;
/**
 * A frame counts as alone if two conditions hold. All other signals have under this share of its power. White noise of
 * ten times their power would raise its probability of loss by under 1%, or by under one in a million.
 */
const FAINT = { share: 0.01, times: 10, relative: 0.01, absolute: 1e-6 };

const shareBand = (frame: Frame, { frequencyHz, bandwidthHz }: Pick<Format, "frequencyHz" | "bandwidthHz">): boolean =>
  Math.abs(frame.frequencyHz - frequencyHz) < frame.format.bandwidthHz + bandwidthHz;

/** The medium holds the frames and the bursts that are on the air, and decides the fate of each frame. */
export class Medium {
  private readonly frames: Frame[] = [];
  private readonly trains = new Map<string, BurstTrain>();
  private sent = 0;
  private readonly random: RandomStream;
  /** For ties, causes of loss and rivals' waveforms. A separate stream leaves the frames' own draws unchanged. */
  private readonly sideDraws: RandomStream;

  constructor(private readonly world: World) {
    this.random = world.stream("medium");
    this.sideDraws = world.stream("lots");
  }

  send(from: Device, format: Format, reserveUs: number): Frame {
    const startUs = this.world.clock.nowUs;
    const frame: Frame = {
      packet: ++this.sent,
      elapsedS: (this.world.epochUs + startUs) / 1e6,
      from,
      format,
      frequencyHz: format.frequencyHz,
      startUs,
      endUs: startUs + format.airUs,
      reservedUs: startUs + reserveUs,
      overlaps: NONE,
      tieBreak: 0,
    };
    for (const other of this.frames) {
      if (other.endUs <= startUs + TOUCH_US || !shareBand(other, format)) continue;
      frame.overlaps = [...frame.overlaps, other];
      other.overlaps = [...other.overlaps, frame];
    }
    this.frames.push(frame);
    return frame;
  }

  /** Takes a judged frame off the air. Its overlaps are cleared, or a long chain of frames would stay in memory. */
  end(frame: Frame): void {
    const { frames } = this;
    for (let i = frames.indexOf(frame) + 1; i < frames.length; i++) frames[i - 1] = frames[i];
    frames.pop();
    frame.overlaps = NONE;
  }

  onAir(): readonly Frame[] {
    const { frames, world } = this;
    return frames.length === 0 ? NONE : frames.filter(({ endUs }) => endUs > world.clock.nowUs + TOUCH_US);
  }

  /** Whether a frame trips the carrier sense of a hop's sender. */
  isHeard(frame: Frame, { from, data }: Hop): boolean {
    if (frame.from.number === from.number || !shareBand(frame, data)) return false;
    return this.powerDbm(frame, from) >= this.world.mac.senseDbm;
  }

  /** The first burst between two instants that trips the carrier sense of a hop's sender. */
  heardBurst({ from, to, ack }: Hop, startUs: number, endUs: number): Burst | undefined {
    let first: Burst | undefined;
    for (const interferer of this.world.links.between(to, from, ack).interferers) {
      const heard = this.burstsOf(interferer, startUs, endUs).find(
        (burst) => toDb(interferer.sensedMw(burst)) >= this.world.mac.senseDbm,
      );
      if (heard && !(first && first[0] < heard[0])) first = heard;
    }
    return first;
  }

  /** The fate of a frame that has ended. A loss is a collision only if the frame would otherwise have arrived. */
  fate(frame: Frame, to: Device): Fate {
    const link = this.world.links.between(frame.from, to, frame.format);
    const quality = link.qualityAt?.(frame);
    const crowdedOut = frame.overlaps.length > 0 && this.isCrowdedOut(frame, to);
    const lostAlone = quality !== undefined && (crowdedOut ? this.sideDraws : this.random).uniform() < quality.per;
    if (quality && frame.overlaps.length === 0 && link.interferers.length === 0)
      return lostAlone ? "channel" : "received";
    return this.fateAmongOthers(frame, to, link, quality, { crowdedOut, lostAlone });
  }

  /** This is separate from `fate`, so that a frame that is alone does not pay for the closures here. */
  private fateAmongOthers(
    frame: Frame,
    to: Device,
    link: OpenLink,
    quality: Quality | undefined,
    { crowdedOut, lostAlone }: { crowdedOut: boolean; lostAlone: boolean },
  ): Fate {
    const arrivesAmong = (others: Disturbances): boolean =>
      quality && this.isFaint(others, frame, to, link, quality) ? !lostAlone : this.sendWaveform(frame, to, others);
    const bursts = link.interferers.map((one) =>
      one.inBursts ? this.burstsOf(one, frame.startUs, frame.endUs) : NONE,
    );
    if (!crowdedOut && arrivesAmong({ bursts, rivals: this.rivalsOf(frame, to) })) return "received";
    return frame.overlaps.length > 0 && arrivesAmong({ bursts, rivals: NONE }) ? "collision" : "channel";
  }

  private burstsOf(interferer: RoomInterferer, startUs: number, endUs: number): Burst[] {
    const { trains, world } = this;
    let train = trains.get(interferer.name);
    if (!train) trains.set(interferer.name, (train = new BurstTrain(interferer, world.stream(interferer.name))));
    return train.within(startUs, endUs, world.clock.nowUs - world.longestUs - TOUCH_US);
  }

  private powerDbm(frame: Frame, at: Device): number {
    return frame.format.radio.powerDbm + this.world.links.gainDb(frame.from, at, frame);
  }

  /** A radio cannot send and receive at once, and it follows one frame at a time. */
  private isCrowdedOut(frame: Frame, to: Device): boolean {
    if (!this.world.mac.capture) return true;
    return frame.overlaps.some((other) => other.from.number === to.number || this.followed(frame, other, to) === other);
  }

  /** A receiver follows the stronger of two frames. After the first one's header, the second must be much stronger. */
  private followed(one: Frame, other: Frame, to: Device): Frame {
    const [first, second] = one.startUs <= other.startUs ? [one, other] : [other, one];
    const laterUs = second.startUs - first.startUs;
    const strongerDb = this.powerDbm(second, to) - this.powerDbm(first, to);
    if (laterUs <= TOUCH_US && Math.abs(strongerDb) <= EQUAL_DB)
      return this.tieBreakOf(first) < this.tieBreakOf(second) ? first : second;
    const locked = laterUs > (first.format.header?.airUs ?? 0) + TOUCH_US;
    return strongerDb > (locked ? SHARED_VALUES.takeoverDb.value : EQUAL_DB) ? second : first;
  }

  private tieBreakOf(frame: Frame): number {
    return (frame.tieBreak ||= this.sideDraws.uniform());
  }

  private rivalsOf(frame: Frame, to: Device): Rival[] {
    return frame.overlaps.map((other) => ({
      radio: other.format.radio,
      powerDbm: this.powerDbm(other, to),
      offsetHz: other.frequencyHz - frame.frequencyHz,
      startUs: other.startUs,
      endUs: other.endUs,
      key: this.sideDraws.int32(),
    }));
  }

  private isFaint(others: Disturbances, frame: Frame, to: Device, link: OpenLink, quality: Quality): boolean {
    let othersMw = others.rivals.reduce((sum, { powerDbm }) => sum + fromDb(powerDbm), 0);
    others.bursts.forEach((list, nth) => {
      othersMw += list.reduce((most, burst) => Math.max(most, link.interferers[nth].mostMw(burst)), 0);
    });
    if (othersMw === 0) return true;
    const share = othersMw / fromDb(this.powerDbm(frame, to));
    if (share > FAINT.share) return false;
    const [{ flat, ebN0Db }, { radio, bandwidthHz }] = [quality, frame.format];
    const noisierDb = -toDb(fromDb(-ebN0Db) + (FAINT.times * share * radio.bitRateBps) / bandwidthHz);
    return flat.at(noisierDb)[1] <= (1 + FAINT.relative) * flat.at(ebN0Db)[1] + FAINT.absolute;
  }

  /** The header is simulated only if something else is on the air with it. */
  private sendWaveform(frame: Frame, to: Device, others: Disturbances): boolean {
    const { packet, elapsedS, from, format, startUs, endUs } = frame;
    const arrives = (part: Format, lastUs: number): boolean =>
      this.world.links.between(from, to, part).arrives({ packet, elapsedS, air: airOf(others, part, lastUs) });
    const { header } = format;
    const headerEndUs = startUs + (header?.airUs ?? 0);
    if (!arrives(format, endUs)) return false;
    return !header || !touches(others, startUs, headerEndUs) || arrives(header, headerEndUs);
  }
}
