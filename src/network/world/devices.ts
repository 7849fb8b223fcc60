// The devices of a network: one hub, its sensors, and perhaps a relay.
import type { Step, Traffic } from "../../link/channel/types";
import type { Site } from "../../propagation/body/sites";
import type { Carrier, Format, TransmitterParams } from "./formats";

export interface Device {
  /** 0 for the hub. The senders count from 1. */
  readonly number: number;
  readonly site: Site | undefined;
  /** The number of earlier devices at the same site. */
  readonly copy: number;
  /** The recipe of the device's link to the hub. The hub's own is empty. */
  readonly recipe: readonly Step[];
}

/** A sensor or a relay. */
export interface Sender extends Device, Carrier {
  /** The site, with a number if the site has several senders. */
  readonly name: string;
  readonly transmitter: TransmitterParams;
  readonly traffic?: Traffic;
}

/** One step of a packet's route to the hub: a data frame, and the acknowledgement that comes back. */
export interface Hop {
  readonly from: Sender;
  readonly to: Device;
  readonly data: Format;
  readonly ack: Format;
  /** The time that one attempt takes, with its acknowledgement and interframe spaces. */
  readonly exchangeUs: number;
}

/** "unmeasured": the path gain model has no data between the sensor and the relay, so the sensor sends directly. */
export type Routing = "direct" | "relayed" | "unmeasured";

export interface Sensor extends Sender {
  /** The index of the sensor's recipe among the network's recipes. */
  readonly link: number;
  /** One hop, or two through the relay. */
  readonly hops: readonly Hop[];
  readonly routing: Routing;
}

export interface Devices {
  readonly hub: Device;
  readonly sensors: readonly Sensor[];
  /** One of the sensors, or a sender that only relays. */
  readonly relay?: Sender;
  /** The frame that the hub sends to all, if the protocol has one. */
  readonly beacon?: Format;
}
