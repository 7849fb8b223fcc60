const assert = require("node:assert/strict");
const { Workspace } = require("../../dist/src/dsp/workspace");
const { bchDecode, bchEncode } = require("../../dist/src/phy/codes/bch");
const { RandomStream } = require("../../dist/src/random/stream");

const GENERATOR = [12, 10, 8, 5, 4, 3, 0];

const encode = (bits) => Workspace.run((workspace) => bchEncode(workspace, bits).slice());
const decode = (coded, count) => Workspace.run((workspace) => bchDecode(workspace, coded, count).slice());

function message(length) {
  const stream = new RandomStream([length]);
  return Uint8Array.from({ length }, () => stream.int32() >>> 31);
}

function flipped(bits, places) {
  const copy = bits.slice();
  for (const place of new Set(places)) copy[place] ^= 1;
  return copy;
}

describe("BCH(63,51)", () => {
  it("makes multiples of x¹²+x¹⁰+x⁸+x⁵+x⁴+x³+1 that hold their message", () => {
    for (let bit = 0; bit < 51; bit++) {
      const bits = flipped(message(51), [bit]);
      const word = encode(bits);
      assert.deepEqual(word.slice(12), bits);
      for (let top = 62; top >= 12; top--) if (word[top]) for (const power of GENERATOR) word[top - 12 + power] ^= 1;
      assert.deepEqual(word, new Uint8Array(63));
    }
  });

  for (const length of [51, 50, 19, 1]) {
    it(`corrects every pattern of up to two errors, with ${length} message bits`, () => {
      const bits = message(length);
      const word = encode(bits);
      assert.equal(word.length, length + 12);
      assert.deepEqual(decode(word, length), bits);
      for (let first = 0; first < word.length; first++) {
        for (let second = first; second < word.length; second++)
          assert.deepEqual(decode(flipped(word, [first, second]), length), bits);
      }
    });
  }

  it("shares a packet evenly among its codewords, and corrects two errors in each", () => {
    const bits = message(2000);
    const coded = encode(bits);
    assert.equal(coded.length, 40 * 62);
    const errors = Array.from({ length: 40 }, (_, word) => [62 * word + word, 62 * word + 61]).flat();
    assert.deepEqual(decode(flipped(coded, errors), 2000), bits);
  });
});
