import type { Meter } from "../energy/meter";
import type { Hop, Sender, Sensor } from "../world/devices";
import type { Ledger, Loss } from "./ledger";

/** A packet in a queue. A relay queues a copy, with the next hop. */
export interface QueuedPacket {
  readonly sensor: Sensor;
  readonly ledger: Ledger;
  readonly createdUs: number;
  readonly hop: Hop;
  attempts: number;
  /** The hop's receiver has the packet, even if the sender has not heard so. */
  handedOver: boolean;
  /** The cause that is counted if the packet is dropped before it is handed over. */
  loss: Loss;
}

/** A sender's queue and meter during one simulation. The protocol sets `adrift` and `jammed`. */
export class Station {
  readonly queue: QueuedPacket[] = [];
  /** The queue has been full. */
  overflowed = false;
  /** The station has been out of touch with the hub for so long that it has less time to send, or none. */
  adrift = false;
  /** An interferer has kept the station from sending since its last frame. */
  jammed = false;

  constructor(
    readonly sender: Sender,
    readonly meter: Meter,
  ) {}

  /** The cause that is counted for a packet that never gets on the air. */
  get unsent(): Loss {
    return this.adrift || this.jammed ? "lostChannel" : "lostQueue";
  }
}
