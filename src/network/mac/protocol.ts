// The MAC seam. A protocol decides when a station sends, listens and sleeps, and in which format and on which carrier.
// The queues, the medium, the ledgers, the meters and the timeline serve all protocols.
import { WbanError } from "../../base/errors";
import type { Device, Devices, Sensor } from "../world/devices";
import type { Format, TransmitterParams } from "../world/formats";
import type { OpenLink } from "../world/link";
import type { Fate, Frame, Medium, World } from "../world/medium";
import type { Ledger } from "./ledger";
import type { QueuedPacket, Station } from "./station";
import type { Recorder } from "./timeline";
import type { Parameters } from "../../propagation/models/provenance";

/** A MAC protocol, with the mac node's settings applied. */
export interface Protocol {
  /** The name in a row's column `protocol`, and the name within a sentence. */
  readonly label: string;
  readonly title: string;
  /** The protocol's constants, each with its mark and source. A report cites them. */
  readonly values: Parameters<string>;
  /** Whether the protocol is made for this radio. Any other radio gets a doubt. */
  isOwnRadio(transmitter: TransmitterParams): boolean;
  /** The doubts that the protocol's own settings raise. */
  readonly doubts?: readonly string[];
  /** The length of a data frame with the MAC's overhead, on a packet's first hop (0) or on the relay's hop (1). */
  dataOctets(payloadOctets: number, hop: number): number;
  /** The lengths of an acknowledgement and, if there is one, of the beacon. */
  readonly ackOctets: number;
  readonly beaconOctets?: number;
  /** The time that one attempt takes, with its acknowledgement and interframe spaces. */
  exchangeUs(data: Format, ack: Format): number;
  /** The wake-up cycle: a station listens for the hub once in this time. 0 if it never does. */
  readonly cycleUs: number;
  /** The frames a second that the hub sends to a station even with no traffic. This only sizes the batches of runs. */
  readonly idleFramesPerS: number;
  /** The most times that a packet is sent again. */
  readonly retries: number;
  /** The clock error for which a station listens earlier and earlier while it does not hear the hub. */
  readonly clockPpm: number;
  /** Whether a station ever listens for a free channel before it sends. */
  readonly sensesCarrier: boolean;
  /** The longest that an interferer's burst can keep a station waiting for a free channel. */
  readonly longestJamUs: number;
  /** Shares the air among the devices, once for all runs. It refuses settings that cannot work. */
  plan(devices: Devices): Plan;
}

/** A refusal because the traffic does not fit. A search takes it as a value at which every packet is lost. */
export class DoesNotFit extends WbanError {}

/** How a protocol shares the air in one network. */
export interface Plan {
  /** Whether two frames can collide. */
  readonly contends: boolean;
  /** The longest that a packet may wait for its station's turn. */
  readonly longestWaitUs: number;
  /** Schedules the first events on one body, but sends nothing itself. The stations have been on for `ageUs`. */
  start(services: Services, ageUs: number): Controller;
}

/** The protocol at work in one simulation, for the hub and all stations. */
export interface Controller {
  /** Another packet has come to the head of a station's queue. `Services.release` may call this too. */
  serve(station: Station): void;
  /** A frame starts, which other stations may sense. */
  onFrame?(frame: Frame): void;
  /** The links that a sensor depends on besides those of its data, such as that of the beacons. */
  controlLinks?(sensor: Sensor): OpenLink[];
  /** After the simulation: whether the sensor was out of the beacons' reach all the time. */
  isUnreached?(sensor: Sensor): boolean;
}

/** What a simulation does for any protocol. */
export interface Services extends World {
  readonly devices: Devices;
  readonly medium: Medium;
  readonly recorder: Recorder;
  /** The senders' stations and the sensors' ledgers, in the order of their numbers. The hub has neither. */
  readonly stations: readonly Station[];
  readonly ledgers: readonly Ledger[];
  /** The wake-up cycle, or a fixed step if there is none. Idle listening is metered in such steps. */
  readonly stepUs: number;
  /** Whether the run counts what happens at this instant. It does not during the warm-up, or after its duration. */
  counts(timeUs: number): boolean;
  /** The meter's weight for idle listening: the share of this instant's step that the run counts. */
  idleWeight(timeUs: number): number;
  /** Sends any frame, meters it with `weight`, and calls `ended` at its end. See `Frame.reservedUs`. */
  send(from: Device, format: Format, reserveUs: number, weight: number, ended: (frame: Frame) => void): void;
  /** Sends a packet's data frame, and counts the attempt. */
  sendPacket(packet: QueuedPacket, ended: (frame: Frame) => void): void;
  /** The fate of a data frame that has just ended. It is entered in the ledger and the timeline. */
  judge(packet: QueuedPacket, frame: Frame): Fate;
  /** Delivers a received packet to the hub, or queues it at the relay. A duplicate is ignored. */
  handOver(packet: QueuedPacket, frame: Frame): void;
  /** Takes the first packet off a queue. The packet counts as lost unless it was handed over. */
  release(station: Station): void;
}
