import { bytesFromBits } from "./lanes";

// BCH(63,51), t = 2, over GF(2⁶) with α⁶ = α + 1. Bit i of a word is the coefficient of xⁱ: the 12 parity bits come
// first, then the message. Shortening leaves the highest message bits at zero and does not send them.
const GENERATOR: u32 = 0b1010100111001;
const PARITY: usize = 12;

const POWERS = memory.data(128);
const LOGARITHMS = memory.data(64);
/** For each c, a root of y² + y = c, or 0 where there is none. */
const QUADRATIC_ROOTS = memory.data(64);
/** For each of a word's eight bytes and each value of it, the remainder after division by the generator. */
const REMAINDERS = memory.data(8 * 256 * 2, 2);

function power(exponent: u32): u32 {
  return load<u8>(POWERS + (exponent % 63));
}

function logarithm(element: u32): u32 {
  return load<u8>(LOGARITHMS + element);
}

function buildTables(): void {
  for (let exponent: u32 = 0, element: u32 = 1, remainder: u32 = 1; exponent < 63; exponent++) {
    store<u8>(POWERS + exponent, element);
    store<u8>(LOGARITHMS + element, exponent);
    for (let value: u32 = 0; value < 256; value++) {
      const entry = REMAINDERS + 512 * (exponent / 8) + 2 * value;
      if ((value >> (exponent % 8)) & 1) store<u16>(entry, load<u16>(entry) ^ remainder);
    }
    element = (element << 1) ^ (element & 32 ? 0b1000011 : 0);
    remainder = (remainder << 1) ^ (remainder & 2048 ? GENERATOR : 0);
  }
  for (let y: u32 = 2; y < 64; y++) store<u8>(QUADRATIC_ROOTS + (power(2 * logarithm(y)) ^ y), y);
}
buildTables();

function remainderOf(word: u64): u32 {
  let remainder: u32 = 0;
  for (let byte: usize = 0; byte < 8; byte++) {
    remainder ^= load<u16>(REMAINDERS + 512 * byte + 2 * ((<usize>(word >> (8 * byte))) & 255));
  }
  return remainder;
}

function loadWord(bits: usize, count: usize): u64 {
  let word: u64 = 0;
  for (let at: usize = 0; at < 64; at += 16) {
    word |= (<u64>i8x16.bitmask(i16x8.shl(v128.load(bits + at), 7))) << at;
  }
  return word & (((<u64>1) << count) - 1);
}

function copyBits(from: usize, to: usize): void {
  for (let at: usize = 0; at < 64; at += 16) v128.store(to + at, v128.load(from + at));
}

/** The message bits of one codeword, when they are shared evenly among `words`. */
function share(messageCount: usize, words: usize, word: usize): usize {
  return messageCount / words + (word < messageCount % words ? 1 : 0);
}

export function bchEncode(message: usize, messageCount: usize, words: usize, coded: usize): void {
  for (let word: usize = 0; word < words; word++) {
    const count = share(messageCount, words, word);
    v128.store(coded, bytesFromBits(remainderOf(loadWord(message, count) << PARITY)));
    copyBits(message, coded + PARITY);
    message += count;
    coded += count + PARITY;
  }
}

/**
 * Peterson's decoder. With syndromes S₁ = r(α) and S₃ = r(α³), the error locators are the roots of
 * X² + S₁X + (S₃ + S₁³)/S₁, and X = S₁·y turns that into y² + y = (S₃ + S₁³)/S₁³. Returns the error pattern, or 0
 * where there are more than two errors.
 */
function locateErrors(remainder: u32): u64 {
  let s1: u32 = 0;
  let s3: u32 = 0;
  for (let rest = remainder; rest != 0; rest &= rest - 1) {
    s1 ^= power(ctz(rest));
    s3 ^= power(3 * ctz(rest));
  }
  if (s1 == 0) return 0;
  const logS1 = logarithm(s1);
  const excess = s3 ^ power(3 * logS1);
  if (excess == 0) return (<u64>1) << logS1;
  const y = <u32>load<u8>(QUADRATIC_ROOTS + power(logarithm(excess) + 189 - 3 * logS1));
  if (y == 0) return 0;
  return ((<u64>1) << ((logS1 + logarithm(y)) % 63)) | ((<u64>1) << ((logS1 + logarithm(y ^ 1)) % 63));
}

export function bchDecode(coded: usize, messageCount: usize, words: usize, message: usize): void {
  for (let word: usize = 0; word < words; word++) {
    const count = share(messageCount, words, word);
    copyBits(coded + PARITY, message);
    const remainder = remainderOf(loadWord(coded, count + PARITY));
    const errors = remainder == 0 ? <u64>0 : locateErrors(remainder);
    // An error located in a bit that was never sent shows that there are more than two.
    if (errors >> (count + PARITY) == 0) {
      for (let rest = errors >> PARITY; rest != 0; rest &= rest - 1) {
        const bit = message + <usize>ctz(rest);
        store<u8>(bit, load<u8>(bit) ^ 1);
      }
    }
    message += count;
    coded += count + PARITY;
  }
}
