// Parcels on a stream of bytes: the number of blocks, their lengths, and then the blocks.
import type { Readable, Writable } from "node:stream";
import type { Parcel } from "./parcel";

const WORD = Uint32Array.BYTES_PER_ELEMENT;

export function writeParcel(stream: Writable, parcel: Parcel): void {
  const head = new Uint32Array(1 + parcel.length).map((_, i) => (i === 0 ? parcel.length : parcel[i - 1].length));
  stream.write(new Uint8Array(head.buffer));
  for (const block of parcel) if (block.length > 0) stream.write(block);
}

/** Yields each buffer that is to be filled next. */
function* reader(onParcel: (parcel: Parcel) => void): Generator<Uint8Array, never, void> {
  for (;;) {
    const count = new Uint32Array(1);
    yield new Uint8Array(count.buffer);
    const lengths = new Uint8Array(WORD * count[0]);
    yield lengths;
    const blocks: Uint8Array[] = [];
    for (const length of new Uint32Array(lengths.buffer)) yield blocks[blocks.push(Buffer.allocUnsafeSlow(length)) - 1];
    onParcel(blocks);
  }
}

/** A block that cannot be allocated ends the stream with that error. */
export function readParcels(stream: Readable, onParcel: (parcel: Parcel) => void): void {
  const buffers = reader(onParcel);
  let [buffer, filled] = [buffers.next().value, 0];
  stream.on("data", (chunk: Buffer) => {
    try {
      for (let at = 0; at < chunk.length;) {
        const copied = chunk.copy(buffer, filled, at);
        at += copied;
        filled += copied;
        while (filled === buffer.length) [buffer, filled] = [buffers.next().value, 0];
      }
    } catch (error) {
      stream.destroy(error as Error);
    }
  });
}
