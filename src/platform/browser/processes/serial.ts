// A message to a worker is cloned by the browser. So here a block of a parcel is not bytes, but holds the value itself.
import type * as Node from "../../processes/serial";
import type { Parcel } from "../../processes/parcel";

export const serialize: typeof Node.serialize = (value) => ({ value }) as unknown as Uint8Array;
export const deserialize: typeof Node.deserialize = (block) => (block as unknown as { value: unknown }).value;

/** Posts a parcel. A block of bytes may be a view of a much larger memory, so it gets a buffer of its own first. */
export function postParcel(port: MessagePort, parcel: Parcel): void {
  const blocks = parcel.map((block) => (ArrayBuffer.isView(block) ? new Uint8Array(block) : block));
  port.postMessage(blocks, {
    transfer: blocks.filter((block) => ArrayBuffer.isView(block)).map(({ buffer }) => buffer),
  });
}
