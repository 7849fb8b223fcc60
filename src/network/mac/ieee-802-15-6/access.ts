// One member's MAC: its queue, its way to the air, and its exchange of a frame and an acknowledgement.
import type { MacParams } from "../fields";
import { contention } from "./values";
import type { RandomStream } from "../../../random/stream";
import type { Clock, Timer } from "../../world/clock";
import type { Format } from "../../world/formats";
import type { Ledger, Loss } from "../ledger";
import type { Fate, Frame, Medium } from "../../world/medium";
import type { Hop, Sender, Sensor } from "../../setup";
import { OFF, type Meter } from "../../energy/meter";
import type { Device } from "../../world/pairs";
import type { Superframe, Window } from "./superframe";
import type { Recorder } from "../timeline";

/** A packet in a queue. */
export interface Packet {
  readonly sensor: Sensor;
  readonly ledger: Ledger;
  readonly createdUs: number;
  readonly hop: Hop;
  attempts: number;
  /** The next member has it, whether or not that is known here. */
  handedOver: boolean;
}

/** What the stations of a run share. */
export interface Shared {
  readonly mac: MacParams;
  readonly clock: Clock;
  readonly medium: Medium;
  readonly superframe: Superframe;
  readonly recorder: Recorder;
  /** Those that count idle slots. */
  readonly contenders: Set<Station>;
  /** Starts a frame, tells the contenders, and calls back at its end. `weight` is that of the sender's meter. */
  send(from: Device, format: Format, reserveUs: number, weight: number, ended: (frame: Frame) => void): void;
  /** A frame has reached the other end of its hop. */
  arrive(packet: Packet, frame: Frame): void;
  /** A parcel has left a queue. */
  left(packet: Packet): void;
}

/** Times that should be equal may differ by this share of a slot. */
const ROUNDING = 1e-5;
const FITS_US = 1e-3;

export class Station {
  readonly queue: Packet[] = [];
  /** When it last heard the hub's time. */
  syncedUs = 0;
  /** Its guard has begun to eat into its windows, for want of beacons. */
  adrift = false;
  /** Its queue has been full. */
  overflowed = false;
  /** An interferer has kept it from sending since its last frame. */
  private jammed = false;
  private exchanging = false;
  private timer: Timer | undefined;
  /** Its failures in a row, the idle slots that it has yet to count, and the time before which it starts nothing. */
  private failures = 0;
  private counter = 0;
  private readyUs = 0;
  /** The count under way: its start, and the slots of it that fit the window. */
  private countFromUs = 0;
  private countable = 0;

  constructor(
    readonly sender: Sender,
    readonly meter: Meter,
    private readonly air: Shared,
    private readonly random: RandomStream,
  ) {}

  /** The cause of a packet's never getting to the air. */
  get unsent(): Loss {
    return this.adrift || this.jammed ? "lostChannel" : "lostQueue";
  }

  /** Whether the queue had room. */
  offer(packet: Packet): boolean {
    if (this.queue.length >= this.air.mac.queuePackets) {
      packet.ledger.counts[this.unsent]++;
      this.overflowed = true;
      return false;
    }
    if (this.queue.push(packet) === 1 && !this.exchanging) this.plan();
    return true;
  }

  /** A frame starts while it counts. */
  notice(frame: Frame): void {
    if (frame.reservedUs <= this.countFromUs) return;
    const idle = this.idleSlotsBefore(frame.startUs);
    if (idle >= this.counter || !this.air.medium.isHeard(frame, this.queue[0].hop)) return;
    this.counter -= idle;
    this.keepOff(frame.reservedUs);
  }

  keepOff(untilUs: number): void {
    this.readyUs = Math.max(this.readyUs, untilUs);
    if (!this.exchanging) this.plan();
  }

  private readonly plan = (): void => {
    const { clock, superframe, contenders, mac } = this.air;
    if (this.timer) this.timer.action = undefined;
    if (contenders.size > 0) contenders.delete(this);
    if (this.queue.length === 0) return this.listen(false);
    const packet = this.queue[0];
    const priority = packet.sensor.traffic?.priority ?? 0;
    const fromUs = Math.max(clock.nowUs, this.readyUs);
    const window = superframe.windowAfter(fromUs, this.sender.number, priority);
    if (!window) return this.listen(false);
    if (window.startUs > fromUs) return this.sleepUntil(window.startUs);

    // Without beacons its clock may be further off, so it keeps that much more from both ends.
    const extraUs =
      superframe.periodUs && Math.max(0, superframe.guardUs(fromUs - this.syncedUs) - superframe.nominalGuardUs);
    const firstUs = Math.max(fromUs, window.startUs + extraUs);
    const lastUs = window.endUs - extraUs - packet.hop.exchangeUs + FITS_US;
    this.adrift = extraUs > 0;
    if (firstUs > lastUs) return this.skip(window);
    if (window.access === "csma") return this.count(firstUs, lastUs, window, priority);
    const sendUs = window.access === "aloha" ? this.alohaSlot(firstUs, window, priority) : firstUs;
    if (sendUs > lastUs) return this.skip(window);
    if (sendUs > clock.nowUs + mac.sifsUs + FITS_US) this.listen(false);
    this.timer = clock.at(sendUs, () =>
      this.send(packet, window.access === "scheduled" && mac.framePerSlot ? window.endUs : 0),
    );
  };

  /** The slots of the count under way whose listening was over by then. */
  private idleSlotsBefore(timeUs: number): number {
    const { mac, superframe } = this.air;
    const slots = Math.floor((timeUs + mac.turnaroundUs - this.countFromUs) / superframe.csmaSlotUs + ROUNDING);
    return Math.max(0, Math.min(slots, this.countable));
  }

  private sleepUntil(timeUs: number): void {
    this.listen(false);
    this.timer = this.air.clock.at(timeUs, this.plan);
  }

  private skip({ endUs }: Window): void {
    this.readyUs = endUs + FITS_US;
    this.air.contenders.delete(this);
    this.sleepUntil(this.readyUs);
  }

  /** It sends in each slot with a fixed chance, so the slots that it lets pass are geometric. */
  private alohaSlot(firstUs: number, { startUs }: Window, priority: number): number {
    const { alohaSlotUs } = this.air.superframe;
    const passed = Math.floor(
      Math.log(this.random.uniform()) / Math.log1p(-contention(priority, this.failures).probability),
    );
    return startUs + alohaSlotUs * (Math.ceil((firstUs - startUs) / alohaSlotUs - ROUNDING) + passed);
  }

  /** The counter falls with each idle slot, and stands while the channel is busy or the exchange no longer fits. */
  private count(firstUs: number, lastUs: number, window: Window, priority: number): void {
    const { clock, medium, superframe, contenders, mac } = this.air;
    const { hop } = this.queue[0];
    this.listen(true);
    this.counter ||= 1 + Math.floor(contention(priority, this.failures).window * this.random.uniform());
    this.countFromUs = firstUs;
    for (const frame of medium.onAir())
      if (frame.reservedUs > this.countFromUs && medium.isHeard(frame, hop))
        this.countFromUs = this.readyUs = frame.reservedUs;
    this.countable = Math.floor((lastUs - this.countFromUs) / superframe.csmaSlotUs);
    if (this.countable < 1) return this.skip(window);
    contenders.add(this);
    const slots = Math.min(this.counter, this.countable);
    const doneUs = this.countFromUs + slots * superframe.csmaSlotUs;
    const burst = medium.heardBurst(hop, this.countFromUs, doneUs - mac.turnaroundUs);
    this.timer = clock.at(burst ? burst[0] : doneUs, () => {
      this.counter -= burst ? Math.min(slots - 1, this.idleSlotsBefore(burst[0])) : slots;
      if (burst) {
        this.jammed = true;
        this.keepOff(burst[1]);
      } else if (this.counter > 0) this.skip(window);
      else this.send(this.queue[0], 0);
    });
  }

  private listen(on: boolean): void {
    this.meter.listen(this.air.clock.nowUs, on ? this.queue[0].ledger.weight : OFF);
  }

  private send(packet: Packet, notAgainBeforeUs: number): void {
    const { air, sender } = this;
    const { clock, medium, mac, recorder } = air;
    const { hop, ledger } = packet;
    air.contenders.delete(this);
    this.exchanging = true;
    this.jammed = false;
    this.counter = 0;
    this.readyUs = Math.max(notAgainBeforeUs + FITS_US, clock.nowUs + hop.exchangeUs);
    this.listen(true);
    packet.attempts++;
    ledger.counts.attempts++;
    air.send(sender, hop.data, hop.exchangeUs, ledger.weight, (frame) => {
      const fate = medium.fate(frame, hop.to);
      recorder.add(sender.number, fate, frame.startUs, frame.endUs);
      if (fate === "collision") ledger.counts.collisions++;
      if (fate === "received") air.arrive(packet, frame);
      if (!mac.acknowledge) this.settle(packet, fate, true);
      else if (fate === "received") clock.at(frame.endUs + mac.sifsUs, () => this.awaitAnswer(packet));
      else clock.at(frame.endUs + mac.sifsUs + hop.ack.airUs, () => this.settle(packet, fate, false));
    });
  }

  private awaitAnswer(packet: Packet): void {
    const { air, sender } = this;
    const { to, ack } = packet.hop;
    air.send(to, ack, ack.airUs + air.mac.sifsUs, packet.ledger.weight, (frame) => {
      const answered = air.medium.fate(frame, sender) === "received";
      air.recorder.add(to.number || sender.number, "ack", frame.startUs, frame.endUs, to.number === 0);
      // A relay's acknowledgement passes the hub's time on (assumed).
      if (answered && to.number > 0) this.syncedUs = frame.endUs;
      this.settle(packet, "received", answered);
    });
  }

  private settle(packet: Packet, fate: Fate, done: boolean): void {
    this.failures = done ? 0 : this.failures + 1;
    if (done || packet.attempts > this.air.mac.retries) {
      if (!packet.handedOver) packet.ledger.counts[fate === "collision" ? "lostCollision" : "lostChannel"]++;
      this.queue.shift();
      this.air.left(packet);
    }
    this.exchanging = false;
    this.plan();
  }
}
