import type { MacParams } from "./mac/fields";
import { periodUs } from "../link/stages/traffic/applications";
import { RandomStream, nameKey } from "../random/stream";
import { Beacons, PIECE_US } from "./mac/ieee-802-15-6/beacons";
import { Clock } from "./world/clock";
import type { Format } from "./world/formats";
import { Ledger } from "./mac/ledger";
import type { Links } from "./world/links";
import { Medium, type Frame, type World } from "./world/medium";
import type { Hop, Sender, Devices, Sensor } from "./setup";
import { Meter, OFF } from "./energy/meter";
import type { Device } from "./world/pairs";
import { DRAIN, LEAST_CYCLES, PATIENCE, atLeastUs, cycleUsOf, queueMemoryUs, type Body } from "./run/bodies";
import { Station, type Packet, type Shared } from "./mac/ieee-802-15-6/access";
import type { Superframe } from "./mac/ieee-802-15-6/superframe";
import type { Recorder } from "./mac/timeline";
import type { Traffic } from "../link/channel/types";

export interface Setting {
  readonly seed: number;
  readonly mac: MacParams;
  readonly devices: Devices;
  readonly superframe: Superframe;
  readonly links: Links;
}

const EVENTS_BETWEEN_CHECKS = 256;
/** A queue is looked at so often while it drains, unless a cycle is longer. */
const DRAIN_STEP_US = 20_000;
/** A queue is long if it holds more than this, beyond the packets of two cycles. */
const USUAL_QUEUE = 3;
/** A network in its steady state has been running for up to so many of its longest periods, and for 1,000 s at least. */
const EPOCH = { periods: 1000, us: 1e9 };

/** One body, for as long as it is watched. */
export class Simulation implements Shared, World {
  readonly mac: MacParams;
  readonly superframe: Superframe;
  readonly links: Links;
  readonly devices: Devices;
  readonly clock = new Clock();
  readonly medium: Medium;
  readonly contenders = new Set<Station>();
  /** By member's number; the hub has none. */
  readonly stations: (Station | undefined)[] = [];
  readonly epochUs: number;
  readonly longestUs: number;
  /** The packets that are offered between these two instants count. */
  startUs = Infinity;
  endUs = Infinity;
  /** For how long they are offered. A stop shortens that, to 0 if it comes during the warm-up. */
  lengthUs: number;
  /** The packets that counted and were still waiting behind others when all should have had their turn, by sensor. */
  readonly backlogs: number[] = [];
  /** The members whose queues did not settle, or did not empty, in the time that they were given. */
  readonly unsettled = new Set<number>();
  private readonly uncounted = new Ledger();
  private events = 0;
  private patienceUs: number;
  private stopped = false;

  /** `ledgers` has one for each sensor. `goesOn` is told the share that is done, and stops the simulation by returning false. */
  constructor(
    private readonly setting: Setting,
    readonly body: Body,
    readonly ledgers: readonly Ledger[],
    readonly recorder: Recorder,
    private readonly goesOn: (share: number) => boolean,
  ) {
    const { mac, superframe, links, devices } = setting;
    const { sensors, relay, beacon } = devices;
    [this.mac, this.superframe, this.links, this.devices] = [mac, superframe, links, devices];
    [this.lengthUs, this.patienceUs] = [body.lengthUs, body.patienceUs];
    this.epochUs = body.share ? this.epochAt(body.share("epoch")) : 0;
    this.longestUs = Math.max(beacon.airUs, ...sensors.flatMap(({ hops }) => hops.map(({ exchangeUs }) => exchangeUs)));
    links.start(body);
    this.medium = new Medium(this);
    for (const sender of relay ? [relay, ...sensors] : sensors) {
      const meter = new Meter(mac.leastSleepUs, (startUs, endUs) =>
        recorder.add(sender.number, "awake", Math.max(0, startUs), endUs),
      );
      this.stations[sender.number] = new Station(sender, meter, this, this.stream("access", sender));
    }
  }

  play(): void {
    const { body, mac, clock } = this;
    const cycleUs = cycleUsOf(mac);
    const beacons = new Beacons(this);
    if (body.warmUs === 0) [this.startUs, this.endUs] = [0, body.lengthUs];
    beacons.start(body.ageUs);
    for (const sensor of this.devices.sensors) if (sensor.traffic) this.startTraffic(sensor, sensor.traffic);
    if (body.warmUs > 0) this.warmUp();

    if (body.warmUs === 0) {
      this.runUntil(() => this.endUs + this.superframe.longestWaitUs);
      for (const station of this.stations)
        for (const { sensor } of station && !station.adrift ? station.queue.slice(1) : [])
          this.backlogs[sensor.number] = (this.backlogs[sensor.number] ?? 0) + 1;
    }
    this.runUntil(() => Math.max(beacons.endUs, this.recorder.endUs));
    // A station that has lost the hub's time may never send again.
    const limitUs = ({ adrift }: Station): number =>
      this.endUs + (adrift && body.warmUs > 0 ? atLeastUs(mac, DRAIN) : this.patienceUs);
    const waits = (station: Station | undefined): boolean =>
      station !== undefined && clock.nowUs < limitUs(station) && station.queue.some(({ ledger }) => ledger.weight > 0);
    while (this.lengthUs > 0 && this.stations.some(waits)) {
      const nextUs = clock.nowUs + Math.max(cycleUs, DRAIN_STEP_US);
      this.runUntil(() => Math.min(this.endUs + this.patienceUs, nextUs));
    }

    for (const station of this.stations) {
      for (const { handedOver, ledger, sensor } of station?.queue ?? []) {
        if (!station || handedOver || ledger.weight === 0) continue;
        ledger.counts[station.unsent]++;
        if (station.unsent === "lostQueue") this.unsettled.add(sensor.number);
      }
    }
  }

  stationOf({ number }: Device): Station {
    return this.stations[number] as Station;
  }

  /** A member's draws follow its site, so that it keeps them when others come or go. */
  stream(purpose: string, sender?: Sender): RandomStream {
    return new RandomStream([this.setting.seed, this.body.index, nameKey(purpose), nameKey(sender?.name ?? "")]);
  }

  send(from: Device, format: Format, reserveUs: number, weight: number, ended: (frame: Frame) => void): void {
    const { clock, medium, contenders } = this;
    const frame = medium.send(from, format, reserveUs);
    const meter = this.stations[from.number]?.meter;
    meter?.send(frame.startUs, weight);
    if (contenders.size > 0) for (const station of [...contenders]) station.notice(frame);
    clock.at(frame.endUs, () => {
      meter?.send(frame.endUs, OFF);
      ended(frame);
      medium.end(frame);
    });
  }

  arrive(packet: Packet, frame: Frame): void {
    const { sensor, ledger, createdUs, hop, handedOver } = packet;
    packet.handedOver = true;
    // The relay must be free to answer.
    if (hop.to.number > 0) this.stationOf(hop.to).keepOff(frame.reservedUs);
    if (handedOver) return;
    if (hop.to.number > 0) this.enqueue(sensor, sensor.hops[1], ledger, createdUs);
    else ledger.deliver((frame.endUs - createdUs) / 1000);
  }

  left({ sensor, hop }: Packet): void {
    if (hop === sensor.hops[0] && sensor.traffic?.arrivals === "saturated") this.offer(sensor);
  }

  /** `until` is asked again after a stop, which moves the end. */
  private runUntil(until: () => number): void {
    const { clock } = this;
    let timeUs = until();
    while (this.lengthUs > 0 && clock.step(timeUs)) {
      if (++this.events % EVENTS_BETWEEN_CHECKS !== 0 || this.stopped) continue;
      if (this.goesOn(Math.max(0, Math.min(1, (clock.nowUs - this.startUs) / this.lengthUs)))) continue;
      this.stop();
      timeUs = until();
    }
  }

  /**
   * Makes this a simulation of a shorter duration, whose packets are still followed to their ends. It lasts a whole
   * number of cycles, and two beyond the present one: the radios may already be listening for the next beacon.
   */
  private stop(): void {
    const { mac, recorder } = this;
    const [stepUs, passedUs] = [cycleUsOf(mac) || PIECE_US, this.clock.nowUs - this.startUs];
    const cycles = Math.max(LEAST_CYCLES, Math.ceil(passedUs / stepUs) + 2);
    this.stopped = true;
    this.lengthUs = passedUs > 0 ? Math.min(this.lengthUs, cycles * stepUs) : 0;
    this.endUs = this.startUs + this.lengthUs;
    this.patienceUs = Math.min(this.patienceUs, atLeastUs(mac, PATIENCE));
    recorder.endUs = Math.min(recorder.endUs, this.endUs);
  }

  /** It is a whole number of cycles, so that packets with a typed start keep their place in the beacon period. */
  private epochAt(share: number): number {
    const cycleUs = cycleUsOf(this.mac);
    const periodsUs = this.devices.sensors.map(({ traffic }) =>
      traffic?.startMs === undefined ? 0 : periodUs(traffic),
    );
    const epochUs = share * Math.max(EPOCH.us, EPOCH.periods * Math.max(cycleUs, ...periodsUs));
    return cycleUs ? cycleUs * Math.floor(epochUs / cycleUs) : epochUs;
  }

  /**
   * Doubles the warm-up while a queue is long and has not yet been full. The packets count from twice the time of that
   * check, so that what it found does not show in them, and from any point of a cycle.
   */
  private warmUp(): void {
    const { body, devices } = this;
    const cycleUs = cycleUsOf(this.mac);
    const isFilling = (station: Station | undefined): boolean => {
      const traffic = station?.queue.at(0)?.sensor.traffic;
      if (!station || !traffic || station.overflowed || station.adrift) return false;
      const isLong = station.queue.length > USUAL_QUEUE + (2 * cycleUs) / periodUs(traffic);
      return isLong && this.clock.nowUs < queueMemoryUs(traffic, this.mac);
    };
    let { warmUs } = body;
    for (this.runUntil(() => warmUs / 2); warmUs < body.patienceUs && this.stations.some(isFilling); warmUs *= 2)
      this.runUntil(() => warmUs);
    for (const sensor of devices.sensors) if (isFilling(this.stationOf(sensor))) this.unsettled.add(sensor.number);
    this.startUs = warmUs + (cycleUs || warmUs / 10) * (body.share?.("start") ?? 0);
    this.endUs = this.startUs + body.lengthUs;
  }

  private enqueue(sensor: Sensor, hop: Hop, ledger: Ledger, createdUs: number): void {
    this.stationOf(hop.from).offer({ sensor, ledger, createdUs, hop, attempts: 0, handedOver: false });
  }

  /** Whether the traffic goes on. */
  private offer(sensor: Sensor): boolean {
    const { nowUs } = this.clock;
    if (nowUs >= this.endUs && this.body.warmUs === 0) return false;
    const ledger = nowUs >= this.startUs && nowUs < this.endUs ? this.ledgers[sensor.number - 1] : this.uncounted;
    ledger.counts.offered++;
    this.enqueue(sensor, sensor.hops[0], ledger, nowUs);
    return true;
  }

  private startTraffic(sensor: Sensor, traffic: Traffic): void {
    if (traffic.arrivals === "saturated") return void this.offer(sensor);
    const [random, gapUs] = [this.stream("traffic", sensor), periodUs(traffic)];
    const randomGapUs = (): number => -gapUs * Math.log(random.uniform());
    const periodic = traffic.arrivals === "periodic";
    const firstUs = periodic ? this.firstPacketUs(sensor, traffic, random) : randomGapUs();
    let count = 0;
    const next = (): void => {
      if (this.offer(sensor))
        this.clock.at(periodic ? firstUs + ++count * gapUs : this.clock.nowUs + randomGapUs(), next);
    };
    this.clock.at(firstUs, next);
  }

  private firstPacketUs({ name }: Sensor, traffic: Traffic, random: RandomStream): number {
    const [{ startMs }, { share }, gapUs] = [traffic, this.body, periodUs(traffic)];
    if (startMs === undefined) return gapUs * (share?.(`phase ${name}`) ?? random.uniform());
    return share ? (((1000 * startMs - this.epochUs) % gapUs) + gapUs) % gapUs : 1000 * startMs;
  }
}
