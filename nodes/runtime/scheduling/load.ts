// Backpressure: a node that makes samples pauses while too many are in flight.
import { MEMORY_BYTES } from "../../../src/platform/machine";
import { isRecord } from "../../../src/base/objects";
import type { Message } from "../messages/message";

const MB = 2 ** 20;
export const LARGE_BYTES = 4 * MB;

/** The bytes of the samples, or of the file, in a message. */
export function sizeInBytes({ payload }: Message): number {
  if (typeof payload === "string") return payload.length;
  if (ArrayBuffer.isView(payload)) return payload.byteLength;
  const samples = isRecord(payload) && isRecord(payload.signal) ? payload.signal.length : 0;
  return typeof samples === "number" && samples > 0 && samples < Infinity ? 8 * samples : 0;
}

const sizeOf = (bytes: number): "small" | "large" => (bytes > LARGE_BYTES ? "large" : "small");

/** Small and large messages count apart, so that a long packet in one flow does not stop the slider of another. */
const LIMITS = { small: 32 * MB, large: Math.min(128 * MB, MEMORY_BYTES / 32) };

const loaded = new Set<Load>();

/** The bytes in the messages that one node has received and not yet finished. */
export class Load {
  private readonly bytes = { small: 0, large: 0 };
  /** Whether this node is waiting for room. Other nodes then ignore its load, to avoid a deadlock. */
  waiting = false;

  get total(): number {
    return this.bytes.small + this.bytes.large;
  }

  change(bytes: number, sign: 1 | -1): void {
    if (bytes === 0) return;
    this.bytes[sizeOf(bytes)] += sign * bytes;
    if (this.total > 0) loaded.add(this);
    else loaded.delete(this);
  }

  /** If the other nodes hold nothing, there is room for one message of any size. */
  hasRoomFor(bytes: number): boolean {
    const size = sizeOf(bytes);
    let held = 0;
    for (const other of loaded) if (other !== this && !other.waiting) held += other.bytes[size];
    return bytes === 0 || held === 0 || held + bytes <= LIMITS[size];
  }
}
