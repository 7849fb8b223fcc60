// An imported recording lies in its recipe as text, of up to 360 million characters. A string is made in one piece,
// which then takes a third of a second, so a thread that must stay responsive keeps such text as bytes.
import { spend, type Pausable } from "./effort";

export interface EncodedText {
  readonly encoding: "latin1" | "utf16le";
  readonly bytes: Uint8Array;
}

const PIECE = 2 ** 22;

export function* encodeText(text: string): Pausable<EncodedText> {
  let width = 1;
  for (let at = 0; at < text.length && width === 1; at += PIECE) {
    if (/[\u0100-\uffff]/.test(text.slice(at, at + PIECE))) width = 2;
    yield;
  }
  const encoding = width === 1 ? "latin1" : "utf16le";
  const bytes = Buffer.allocUnsafeSlow(width * text.length);
  for (let at = 0; at < text.length; at += PIECE) {
    bytes.write(text.slice(at, at + PIECE), width * at, encoding);
    yield;
  }
  return { encoding, bytes };
}

export function decodeText({ encoding, bytes }: EncodedText): string {
  spend(2 * bytes.length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(encoding);
}

/** Node-RED passes an object with a tag by reference, and so never reads its text to copy it. */
class TextHolder {
  get [Symbol.toStringTag](): string {
    return "WbanText";
  }
}

const held = new WeakMap<object, Readonly<Record<string, EncodedText>>>();

/** An object with these fields, and with texts that become strings only when they are read. */
export function withEncodedTexts(fields: object, texts: Readonly<Record<string, EncodedText>>): object {
  const holder = Object.assign(new TextHolder(), fields);
  for (const [name, text] of Object.entries(texts))
    Object.defineProperty(holder, name, { enumerable: true, get: () => decodeText(text) });
  held.set(holder, texts);
  return Object.freeze(holder);
}

/** The bytes behind a field of such an object. */
export const encodedTextIn = (object: object, name: string): EncodedText | undefined => held.get(object)?.[name];

/** A copy with one field changed. A spread would read every text. */
export function withField<Holder extends object, Name extends keyof Holder>(
  object: Holder,
  name: Name,
  value: Holder[Name],
): Holder {
  const texts = held.get(object);
  if (!texts) return { ...object, [name]: value };
  const others = Object.keys(object).filter((key) => !(key in texts));
  const fields = Object.fromEntries(others.map((key) => [key, object[key as keyof Holder]]));
  return withEncodedTexts({ ...fields, [name]: value }, texts) as Holder;
}
