// Serialises our data for a worker process, as a "parcel" of byte blocks. It can pause often, and copies no samples.
import { type EncodedText, decodeText, encodeText, encodedTextIn, withEncodedTexts } from "../../base/long-text";
import { isPlain } from "../../base/objects";
import { Bulk } from "../../base/bulk";
import type { Pausable } from "../../base/effort";
import { deserialize, serialize } from "./serial";

/** The last block describes the value, and names the others by their places. */
export type Parcel = readonly Uint8Array[];

const VIEWS = {
  Buffer,
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
};

/** In a browser, Buffer is a class of the bundle, and minifying has changed its name. */
const typeOf = (view: ArrayBufferView): string => (Buffer.isBuffer(view) ? "Buffer" : view.constructor.name);

type Packed =
  | { kind: "small"; value: unknown }
  | { kind: "view"; type: keyof typeof VIEWS; block: number }
  | { kind: "text"; encoding: EncodedText["encoding"]; block: number }
  | { kind: "numbers"; block: number }
  | { kind: "list"; length: number; blocks: number[] }
  | { kind: "object"; bulk: boolean; fields: [string, Packed][] };

/** A stretch of a list. The items at the places in `packed` are Packed, and the others stand as they are. */
interface Stretch {
  items: unknown[];
  packed: number[];
}

/** The number of values that are handled between two pauses. */
const STEP = 8192;
const CHARACTERS_A_VALUE = 64;
/** The rough size of a value on the heap: an object of two floating-point numbers has 72 bytes. */
const BYTES_A_VALUE = 24;
/** Text of more bytes than this may stay encoded. */
const LONG_TEXT = 2 ** 24;

/** How many values there are in plain data, or Infinity if it has more than `most` or holds anything else. */
function sizeOf(value: unknown, most: number): number {
  if (typeof value === "string") return 1 + value.length / CHARACTERS_A_VALUE;
  if (typeof value !== "object" || value === null)
    return typeof value === "function" || typeof value === "symbol" ? Infinity : 1;
  const items = Array.isArray(value) ? value : isPlain(value) ? Object.values(value) : undefined;
  if (!items || items.length > most) return Infinity;
  let size = 1;
  // Halving the limit at each level also stops at a circular reference.
  for (let i = 0; i < items.length && size <= most; i++) size += sizeOf(items[i], most / 2);
  return size;
}

class Packer {
  readonly blocks: Uint8Array[] = [];
  values = 0;
  private readonly open = new Set<object>();

  /** Leaves out what cannot be serialised, such as a function or a circular reference that another node has added. */
  *pack(value: unknown): Pausable<Packed> {
    const size = sizeOf(value, STEP);
    if (size <= STEP) {
      this.values += size;
      return { kind: "small", value };
    }
    if (typeof value === "string") return this.text(yield* encodeText(value));
    if (ArrayBuffer.isView(value) && Object.hasOwn(VIEWS, typeOf(value))) {
      const block = this.add(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      return { kind: "view", type: typeOf(value) as keyof typeof VIEWS, block };
    }
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || this.open.has(value))
      return { kind: "small", value: undefined };
    this.open.add(value);
    const packed = yield* Array.isArray(value) ? this.list(value) : this.object(value);
    this.open.delete(value);
    return packed;
  }

  private add(block: Uint8Array): number {
    return this.blocks.push(block) - 1;
  }

  private text({ encoding, bytes }: EncodedText): Packed {
    return { kind: "text", encoding, block: this.add(bytes) };
  }

  /** Packs a list of numbers as raw bytes. V8 would deserialise each as an object for the garbage collector to trace. */
  private *numbers(list: readonly unknown[]): Pausable<Packed | undefined> {
    if (typeof list.at(0) !== "number") return undefined;
    const numbers = new Float64Array(list.length);
    for (let at = 0; at < list.length; at += STEP) {
      const stretch = list.slice(at, at + STEP);
      if (stretch.findIndex((item) => typeof item !== "number") >= 0) return undefined;
      numbers.set(stretch as number[], at);
      yield;
    }
    this.values += numbers.byteLength / BYTES_A_VALUE;
    return { kind: "numbers", block: this.add(new Uint8Array(numbers.buffer)) };
  }

  private *list(list: readonly unknown[]): Pausable<Packed> {
    const numbers = yield* this.numbers(list);
    if (numbers) return numbers;
    const blocks: number[] = [];
    for (let at = 0; at < list.length;) {
      const stretch: Stretch = { items: [], packed: [] };
      for (const end = this.values + STEP; at < list.length && this.values < end; at++) {
        const size = sizeOf(list[at], STEP);
        this.values += size <= STEP ? size : 1;
        if (size <= STEP) stretch.items.push(list[at]);
        else stretch.packed.push(stretch.items.push(yield* this.pack(list[at])) - 1);
      }
      blocks.push(this.add(serialize(stretch)));
      yield;
    }
    return { kind: "list", length: list.length, blocks };
  }

  private *object(object: object): Pausable<Packed> {
    const fields: [string, Packed][] = [];
    for (const name of Object.keys(object)) {
      const text = encodedTextIn(object, name);
      fields.push([name, text ? this.text(text) : yield* this.pack((object as Record<string, unknown>)[name])]);
      yield;
    }
    return { kind: "object", bulk: object instanceof Bulk, fields };
  }
}

interface Contents {
  readonly root: Packed;
  readonly values: number;
}

export function* pack(value: unknown): Pausable<Parcel> {
  const packer = new Packer();
  const root = yield* packer.pack(value);
  return [...packer.blocks, serialize({ root, values: packer.values } satisfies Contents)];
}

/** As `pack`, for a value that is known to be small. */
export const smallParcel = (value: unknown): Parcel => [
  serialize({ root: { kind: "small", value }, values: 1 } satisfies Contents),
];

const contentsOf = (parcel: Parcel): Contents => deserialize(parcel[parcel.length - 1]) as Contents;

/** About how much of the heap a parcel will take once it is unpacked. */
export const heapBytesOf = (parcel: Parcel): number => BYTES_A_VALUE * contentsOf(parcel).values;

/**
 * Each block must have a buffer of its own, which its samples take over. With `lazily`, a very long text in an object
 * stays encoded until it is read.
 */
export function unpack(parcel: Parcel, lazily: boolean): Pausable<unknown> {
  const textOf = ({ encoding, block }: Packed & { kind: "text" }): EncodedText => ({ encoding, bytes: parcel[block] });

  function* numbers(given: Float64Array): Pausable<number[]> {
    const all = new Array<number>(given.length);
    for (let at = 0; at < given.length; at++) {
      all[at] = given[at];
      if (at % STEP === 0) yield;
    }
    return all;
  }

  function* list({ length, blocks }: Packed & { kind: "list" }): Pausable<unknown[]> {
    // A list that grew as it was filled would be copied whole, several times.
    const all = new Array<unknown>(length);
    let at = 0;
    for (const block of blocks) {
      const { items, packed } = deserialize(parcel[block]) as Stretch;
      for (const place of packed) items[place] = yield* open(items[place] as Packed);
      for (const item of items) all[at++] = item;
      yield;
    }
    return all;
  }

  function* object({ bulk, fields }: Packed & { kind: "object" }): Pausable<object> {
    const entries: [string, unknown][] = [];
    const texts: Record<string, EncodedText> = {};
    for (const [name, field] of fields) {
      if (lazily && !bulk && field.kind === "text" && parcel[field.block].length > LONG_TEXT)
        texts[name] = textOf(field);
      else entries.push([name, yield* open(field)]);
    }
    const plain = Object.fromEntries(entries);
    return bulk ? new Bulk(plain) : entries.length < fields.length ? withEncodedTexts(plain, texts) : plain;
  }

  function* open(packed: Packed): Pausable<unknown> {
    switch (packed.kind) {
      case "small":
        return packed.value;
      case "text":
        return decodeText(textOf(packed));
      case "view": {
        const buffer = parcel[packed.block].buffer as ArrayBuffer;
        return packed.type === "Buffer" ? Buffer.from(buffer) : new VIEWS[packed.type](buffer);
      }
      case "numbers":
        return yield* numbers(new Float64Array(parcel[packed.block].buffer));
      case "list":
        return yield* list(packed);
      case "object":
        return yield* object(packed);
    }
  }

  return open(contentsOf(parcel).root);
}
