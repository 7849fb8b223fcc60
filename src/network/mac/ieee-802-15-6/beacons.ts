// What radios do whether or not there are packets: the hub's beacons, and a relay's listening.
import type { Ledger } from "../ledger";
import type { World } from "../../world/medium";
import type { Devices, Sensor } from "../../setup";
import { OFF, type Meter } from "../../energy/meter";
import { cycleUsOf } from "../../run/bodies";
import type { Shared, Station } from "./access";

interface Run extends Shared, World {
  readonly devices: Devices;
  readonly stations: readonly (Station | undefined)[];
  readonly ledgers: readonly Ledger[];
  /** The stretch whose packets count. */
  readonly startUs: number;
  readonly endUs: number;
}

/** A relay's window with no beacons has no end, so it is metered in pieces of this length. */
export const PIECE_US = 50_000;

export class Beacons {
  private readonly cycleUs: number;

  constructor(private readonly run: Run) {
    this.cycleUs = cycleUsOf(run.mac) || PIECE_US;
  }

  /** The end of the last cycle that counts. */
  get endUs(): number {
    return this.cycleUs * Math.ceil(this.run.endUs / this.cycleUs - 1e-9);
  }

  /** The stations have been listening for `ageUs` already. */
  start(ageUs: number): void {
    const { clock, superframe, stations, devices } = this.run;
    const relayed = devices.sensors.filter(({ hops }) => hops.length > 1);
    if (superframe.periodUs > 0) {
      for (const station of stations) {
        if (!station) continue;
        // The relay's acknowledgements keep its sensors in time.
        if (!relayed.some(({ number }) => number === station.sender.number)) this.recall(station, ageUs);
        this.await(station, superframe.firstPeriodOf(station.sender.number));
      }
      clock.at(0, () => this.send(0));
    }
    const relay = devices.relay && stations[devices.relay.number];
    if (relay && relayed.length > 0) this.listenFor(relay.meter, relayed, 0);
  }

  /** The share that counts of the cycle in which an instant lies. */
  private weightAt(timeUs: number): number {
    const { cycleUs, run } = this;
    const fromUs = cycleUs * Math.floor(timeUs / cycleUs + 1e-9);
    return Math.max(0, Math.min(run.endUs, fromUs + cycleUs) - Math.max(run.startUs, fromUs)) / cycleUs;
  }

  /** Goes back through the beacons before the clock's start, to the last one that a station heard. */
  private recall(station: Station, ageUs: number): void {
    if (ageUs === 0) return;
    const { links, devices, epochUs } = this.run;
    const link = links.between(devices.hub, station.sender, devices.beacon);
    const random = this.run.stream(`beacons ${station.sender.name}`);
    for (let packet = -1; station.syncedUs > -ageUs; packet--) {
      station.syncedUs = packet * this.cycleUs;
      const moment = { packet, elapsedS: Math.abs(epochUs + station.syncedUs) / 1e6 };
      if (link.qualityAt ? random.uniform() >= link.qualityAt(moment).per : link.arrives(moment)) return;
    }
  }

  /** A station starts to listen a guard time early, which for the first beacon is before the clock's start. */
  private await(station: Station, period: number): void {
    const { clock, superframe } = this.run;
    const dueUs = period * superframe.periodUs;
    const fromUs = Math.max(dueUs - this.cycleUs, dueUs - superframe.guardUs(dueUs - station.syncedUs));
    clock.at(fromUs, () => station.meter.listenIdle(fromUs, this.weightAt(dueUs)));
  }

  private send(period: number): void {
    const { run } = this;
    const { clock, superframe, mac, medium, recorder, ledgers } = run;
    const { hub, beacon } = run.devices;
    clock.at((period + 1) * superframe.periodUs, () => this.send(period + 1));
    run.send(hub, beacon, beacon.airUs + mac.sifsUs, 0, (frame) => {
      const { startUs, endUs } = frame;
      for (const station of run.stations) {
        if (!station || period % mac.wakeEvery !== superframe.firstPeriodOf(station.sender.number)) continue;
        const { sender, meter } = station;
        if (medium.fate(frame, sender) === "received") station.syncedUs = startUs;
        else if (startUs >= run.startUs && startUs < run.endUs && sender.number <= ledgers.length)
          ledgers[sender.number - 1].counts.beaconsMissed++;
        recorder.add(sender.number, "beacon", startUs, endUs, true);
        meter.listenIdle(endUs, OFF);
        this.await(station, period + mac.wakeEvery);
      }
    });
  }

  /** A relay listens wherever one of its sensors may send. */
  private listenFor(meter: Meter, sensors: readonly Sensor[], afterUs: number): void {
    const { clock, superframe } = this.run;
    const windows = superframe.periodUs
      ? sensors.flatMap(
          ({ number, traffic }) => superframe.windowAfter(afterUs + 1e-3, number, traffic?.priority ?? 0) ?? [],
        )
      : [{ startUs: afterUs, endUs: afterUs + PIECE_US }];
    const { startUs, endUs } = windows.reduce((first, one) => (one.startUs < first.startUs ? one : first));
    clock.at(startUs, () => meter.listenIdle(clock.nowUs, this.weightAt(startUs)));
    clock.at(endUs, () => {
      meter.listenIdle(endUs, OFF);
      this.listenFor(meter, sensors, endUs);
    });
  }
}
