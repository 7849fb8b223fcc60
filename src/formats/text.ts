import { reportShare, spend } from "../base/effort";
import { WbanError } from "../base/errors";
import { MAX_FILE_BYTES } from "../base/limits";

/** A callback that receives a reader's doubt. */
export type Warn = (sentence: string) => void;

export function checkFileSize(bytes: number, what = "The file"): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new WbanError(`${what} has ${Math.ceil(bytes / 2 ** 20)} MB; the limit is 256 MB. Cut it down, or split it.`);
}

export function refuseLine(line: number, problem: string): never {
  throw new WbanError(`Line ${line}: ${problem}`);
}

/** Goes by the byte order mark. Without one, ASCII text saved as UTF-16 has a zero in every other byte. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  const marked = (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
  if ((marked && third === 0 && fourth === 0) || (first === 0 && second === 0 && third === 0xfe)) {
    throw new WbanError("The file is in UTF-32, which is not read. Save it as UTF-8.");
  }
  if (marked) return first === 0xff ? "utf-16le" : "utf-16be";
  if (first !== 0 && second === 0 && fourth === 0) return "utf-16le";
  return first === 0 && third === 0 && second !== 0 ? "utf-16be" : "utf-8";
}

/** Bytes 0x80 to 0x9f of Windows-1252, which Node.js's decoder takes for Latin-1 controls. */
const WINDOWS_HIGH = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    const latin = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
    return latin.replace(/[\u0080-\u009f]/g, (character) => WINDOWS_HIGH[character.charCodeAt(0) - 0x80]);
  }
}

/** The ANSI colour codes, such as ESC[32m, that a saved log of a serial console keeps. */
const TERMINAL_CODE = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]{0,20}[mK]`, "g");

/** A file as text with one kind of line end, from UTF-8, UTF-16 or Windows-1252. */
export function textOf(content: string | Uint8Array): string {
  spend(20 * content.length);
  let text = typeof content === "string" ? content : decode(content);
  // If the node before this one read UTF-16 as UTF-8, the byte order mark is spoilt and the zero bytes remain.
  if (typeof content === "string" && text.includes("\0")) text = text.replace(/^\uFFFD+|\0/g, "");
  const lines = text
    .replace(/^\uFEFF+/, "")
    .replace(TERMINAL_CODE, "")
    .replace(/\r\r?\n|[\r\u0085\u2028]/g, "\n");
  // DOS ends a file with Ctrl-Z.
  return lines.trimEnd().endsWith("\x1a") ? lines.trimEnd().slice(0, -1) : lines;
}

/** Yields each line with its number, without holding all lines in memory. */
export function* linesOf(text: string): Generator<[number, string]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    if (number % 4096 === 0) reportShare("reading", start / text.length);
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    yield [number, text.slice(start, end)];
    start = end + 1;
  }
}

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** A finite number in plain form, such as -1.5e3, or NaN for any other text. */
export function plainNumber(token: string): number {
  const value = PLAIN_NUMBER.test(token) ? Number(token) : NaN;
  return Number.isFinite(value) ? value : NaN;
}
