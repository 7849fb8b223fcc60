import type { Distribution } from "../experiment/distribution";
import { orElse } from "../params/fields";
import type { MacParams } from "../protocol/mac-fields";
import { periodUs, type Traffic } from "../protocol/traffic";
import { RandomStream, nameKey } from "../random/stream";
import { Clock } from "./clock";
import type { Format } from "./formats";
import { Ledger } from "./ledger";
import type { Links } from "./links";
import { Medium, type Frame } from "./medium";
import type { Hop, Member, Members, Sensor } from "./members";
import { Meter } from "./meter";
import type { Place } from "./paths";
import { Station, type Air, type Parcel } from "./station";
import type { Superframe } from "./superframe";
import { Recorder } from "./timeline";

export interface Setting {
  readonly seed: number;
  readonly mac: MacParams;
  readonly members: Members;
  readonly superframe: Superframe;
  readonly links: Links;
}

const EVENTS_BETWEEN_CHECKS = 256;
/** After its time a run goes on until its queues are empty: for as long again, or for this many wake-ups. */
const DRAIN_CYCLES = 10;
const USUAL_TIMELINE_US = 300_000;

/** One body, for the length of a run. */
export class Simulation implements Air {
  readonly mac: MacParams;
  readonly superframe: Superframe;
  readonly clock = new Clock();
  readonly medium: Medium;
  readonly recorder: Recorder;
  readonly contenders = new Set<Station>();
  /** By member's number; the hub has none. */
  readonly stations: (Station | undefined)[] = [];
  /** One for each sensor. */
  readonly ledgers: readonly Ledger[];
  private readonly endUs: number;
  private readonly cycleUs: number;
  private queued = 0;

  constructor(
    private readonly setting: Setting,
    private readonly run: number,
    latencies: readonly Distribution[],
  ) {
    const { mac, superframe, links, members } = setting;
    const { sensors, relay } = members;
    this.mac = mac;
    this.superframe = superframe;
    this.endUs = 1e6 * mac.durationS;
    this.cycleUs = mac.wakeEvery * superframe.periodUs;
    links.start(run);
    this.medium = new Medium(links, mac, this.stream("medium"));
    const shownUs = 1000 * orElse(mac.timelineMs, (3 * this.cycleUs || USUAL_TIMELINE_US) / 1000);
    this.recorder = new Recorder(run === 0 ? Math.min(this.endUs, shownUs) : 0);
    for (const member of relay ? [relay, ...sensors] : sensors) {
      const meter = new Meter(this.endUs, mac.leastSleepUs, (startUs, endUs) =>
        this.recorder.add(member.number, "awake", startUs, endUs),
      );
      this.stations[member.number] = new Station(member, meter, this, this.stream("access", member));
    }
    this.ledgers = sensors.map(({ traffic }, i) => new Ledger(traffic, latencies[i]));
  }

  /** Runs it to its end, unless `wanted` returns false. */
  play(wanted: () => boolean): void {
    const { clock, endUs } = this;
    const { sensors, relay } = this.setting.members;
    if (this.cycleUs > 0) {
      for (const station of this.stations)
        if (station) this.awaitBeacon(station, this.superframe.firstPeriodOf(station.member.number));
      clock.at(0, () => this.sendBeacon(0));
    }
    const relayed = sensors.filter(({ hops }) => hops.length > 1);
    if (relay && relayed.length > 0) this.listenFor(this.stationOf(relay).meter, relayed, 0);
    for (const sensor of sensors) if (sensor.traffic) this.startTraffic(sensor, sensor.traffic);

    const lastUs = endUs + Math.max(endUs, DRAIN_CYCLES * this.cycleUs, 1e6);
    for (let events = 1; clock.step(this.queued > 0 ? lastUs : endUs); events++)
      if (events % EVENTS_BETWEEN_CHECKS === 0 && !wanted()) break;
    for (const station of this.stations)
      for (const { passed, ledger } of station?.queue ?? []) if (station && !passed) ledger.counts[station.unsent]++;
  }

  stationOf({ number }: Place): Station {
    return this.stations[number] as Station;
  }

  send(from: Place, format: Format, reserveUs: number, ended: (frame: Frame) => void): void {
    const { clock, medium, contenders } = this;
    const frame = medium.send(from, format, clock.nowUs, reserveUs);
    const meter = this.stations[from.number]?.meter;
    meter?.send(frame.startUs, true);
    if (contenders.size > 0) for (const station of [...contenders]) station.notice(frame);
    clock.at(frame.endUs, () => {
      meter?.send(frame.endUs, false);
      ended(frame);
      medium.forget(frame);
    });
  }

  arrive(parcel: Parcel, frame: Frame): void {
    const { sensor, ledger, bornUs, hop, passed } = parcel;
    parcel.passed = true;
    // The relay must be free to answer.
    if (hop.to.number > 0) this.stationOf(hop.to).keepOff(frame.reservedUs);
    if (passed) return;
    if (hop.to.number > 0) this.enqueue(sensor, sensor.hops[1], bornUs);
    else ledger.deliver((frame.endUs - bornUs) / 1000, frame.endUs <= this.endUs);
  }

  left({ sensor, hop }: Parcel): void {
    this.queued--;
    if (hop === sensor.hops[0] && sensor.traffic?.arrivals === "saturated") this.offer(sensor);
  }

  /** A member's draws follow its site, so that it keeps them when others come or go. */
  private stream(purpose: string, member?: Member): RandomStream {
    return new RandomStream([this.setting.seed, this.run, nameKey(purpose), nameKey(member?.name ?? "")]);
  }

  private enqueue(sensor: Sensor, hop: Hop, bornUs: number): void {
    const parcel = { sensor, ledger: this.ledgers[sensor.number - 1], bornUs, hop, tries: 0, passed: false };
    if (this.stationOf(hop.from).offer(parcel)) this.queued++;
  }

  private offer(sensor: Sensor): void {
    if (this.clock.nowUs >= this.endUs) return;
    this.ledgers[sensor.number - 1].counts.offered++;
    this.enqueue(sensor, sensor.hops[0], this.clock.nowUs);
  }

  private startTraffic(sensor: Sensor, traffic: Traffic): void {
    if (traffic.arrivals === "saturated") return this.offer(sensor);
    const [random, gapUs] = [this.stream("traffic", sensor), periodUs(traffic)];
    const randomGapUs = (): number => -gapUs * Math.log(random.uniform());
    const periodic = traffic.arrivals === "periodic";
    const firstUs = periodic
      ? traffic.startMs === undefined
        ? gapUs * random.uniform()
        : 1000 * traffic.startMs
      : randomGapUs();
    let count = 0;
    const next = (): void => {
      if (this.clock.nowUs >= this.endUs) return;
      this.offer(sensor);
      this.clock.at(periodic ? firstUs + ++count * gapUs : this.clock.nowUs + randomGapUs(), next);
    };
    this.clock.at(firstUs, next);
  }

  /** It starts to listen a guard time early. */
  private awaitBeacon(station: Station, period: number): void {
    const dueUs = period * this.superframe.periodUs;
    this.clock.at(dueUs - this.superframe.guardUs(dueUs - station.syncedUs), () =>
      station.meter.listen(this.clock.nowUs, true),
    );
  }

  private sendBeacon(period: number): void {
    const { hub, beacon } = this.setting.members;
    const { superframe, mac, medium, recorder } = this;
    this.clock.at((period + 1) * superframe.periodUs, () => this.sendBeacon(period + 1));
    this.send(hub, beacon, beacon.airUs + mac.sifsUs, (frame) => {
      for (const station of this.stations) {
        if (!station || period % mac.wakeEvery !== superframe.firstPeriodOf(station.member.number)) continue;
        const { member, meter } = station;
        if (medium.fate(frame, member) === "received") station.syncedUs = frame.startUs;
        else if (frame.startUs < this.endUs && member.number <= this.ledgers.length)
          this.ledgers[member.number - 1].counts.beaconsMissed++;
        recorder.add(member.number, "beacon", frame.startUs, frame.endUs, true);
        meter.listen(frame.endUs, false);
        this.awaitBeacon(station, period + mac.wakeEvery);
      }
    });
  }

  /** A relay listens wherever one of its sensors may send. */
  private listenFor(meter: Meter, sensors: readonly Sensor[], afterUs: number): void {
    const windows = sensors.flatMap(
      ({ number, traffic }) => this.superframe.windowAfter(afterUs, number, traffic?.priority ?? 0) ?? [],
    );
    const { startUs, endUs } = windows.reduce((first, one) => (one.startUs < first.startUs ? one : first));
    this.clock.at(startUs, () => meter.listen(this.clock.nowUs, true));
    this.clock.at(endUs, () => {
      meter.listen(endUs, false);
      this.listenFor(meter, sensors, endUs + 1e-3);
    });
  }
}
