import { fromDb, toDb } from "../base/units";
import type { MacParams } from "../protocol/mac-fields";
import type { RandomStream } from "../random/stream";
import type { Moment } from "../stages/context";
import { underBursts } from "../theory/disturbed";
import type { Format } from "./formats";
import type { Links, Outlook } from "./links";
import type { Place } from "./paths";

/** A frame on the air. It is the moment at which its channel is looked at. */
export interface Frame extends Moment {
  readonly from: Place;
  readonly format: Format;
  readonly startUs: number;
  readonly endUs: number;
  /** Whoever hears it keeps off until then, which leaves room for its acknowledgement. */
  readonly reservedUs: number;
  overlaps: Frame[];
  /** The number of the place that has received it. */
  takenBy: number;
}

export type Fate = "received" | "channel" | "collision";

/** Frames that only touch do not overlap, whatever their times were rounded to. */
const TOUCH_US = 0.01;

/** The frames on the air, and what becomes of each. */
export class Medium {
  private frames: Frame[] = [];
  private sent = 0;

  constructor(
    private readonly links: Links,
    private readonly mac: MacParams,
    private readonly random: RandomStream,
  ) {}

  send(from: Place, format: Format, startUs: number, reserveUs: number): Frame {
    const frame: Frame = {
      packet: ++this.sent,
      elapsedS: startUs / 1e6,
      from,
      format,
      startUs,
      endUs: startUs + format.airUs,
      reservedUs: startUs + reserveUs,
      overlaps: this.onAir(startUs),
      takenBy: -1,
    };
    for (const other of frame.overlaps) other.overlaps.push(frame);
    this.frames = [...frame.overlaps, frame];
    return frame;
  }

  onAir(nowUs: number): Frame[] {
    return this.frames.filter(({ endUs }) => endUs > nowUs + TOUCH_US);
  }

  isHeard(frame: Frame, by: Place): boolean {
    return frame.from.number !== by.number && this.powerDbm(frame, by) >= this.mac.senseDbm;
  }

  /** Once it has ended. */
  fate(frame: Frame, to: Place): Fate {
    const { overlaps } = frame;
    // A radio cannot send and receive at once, and it follows one frame at a time.
    const busy = overlaps.some(({ from, takenBy }) => from.number === to.number || takenBy === to.number);
    if (busy || (overlaps.length > 0 && !this.mac.capture)) return "collision";
    const outlook = this.links.route(frame.from, to, frame.format).at(frame);
    if (this.random.uniform() < outlook.per) return "channel";
    if (overlaps.length > 0 && this.random.uniform() < this.chanceOfDrowning(frame, to, outlook)) return "collision";
    frame.takenBy = to.number;
    return "received";
  }

  /** Lets go of a frame's neighbours, or an unbroken run of overlaps would stay in memory. */
  forget(frame: Frame): void {
    frame.overlaps = [];
  }

  private powerDbm(frame: Frame, at: Place): number {
    return frame.format.radio.powerDbm + this.links.gainDb(frame.from, at, frame);
  }

  /** For a frame that would have arrived alone. The others count as white noise over their bandwidth, while they last. */
  private chanceOfDrowning(frame: Frame, to: Place, { flat, ebN0Db }: Outlook): number {
    const { startUs, endUs, format } = frame;
    const noiseDbmPerHz = this.powerDbm(frame, to) - toDb(format.radio.bitRateBps) - ebN0Db;
    const bursts = frame.overlaps.map((other) => ({
      ratio: fromDb(this.powerDbm(other, to) - noiseDbmPerHz) / Math.max(format.bandwidthHz, other.format.bandwidthHz),
      spans: [[Math.max(0, other.startUs - startUs), Math.min(endUs, other.endUs) - startUs] as const],
    }));
    const [alone, together] = [flat.at(ebN0Db)[1], underBursts(flat, ebN0Db, bursts, endUs - startUs)(1)[1]];
    return alone < 1 ? (together - alone) / (1 - alone) : 1;
  }
}
