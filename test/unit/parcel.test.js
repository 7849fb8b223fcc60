const assert = require("node:assert/strict");
const { PassThrough } = require("node:stream");
const wban = require("../../dist/src");
const { inSlices } = require("../../dist/src/platform/clock");
const { pack, unpack } = require("../../dist/src/platform/processes/parcel");
const { readParcels, writeParcel } = require("../../dist/src/platform/processes/pipe");
const { SEVEN } = require("../support/flows");
const { fc, holds } = require("../support/properties");

/** Through a pipe that cuts the bytes at awkward places. */
async function sentAndReceived(value, lazily = false) {
  const stream = new PassThrough();
  const received = new Promise((resolve) => readParcels(stream, resolve));
  const write = (bytes) => [0, 3, 11].forEach((at, i, cuts) => stream.write(bytes.subarray(at, cuts[i + 1])));
  writeParcel({ write }, await inSlices(pack(value)));
  return inSlices(unpack(await received, lazily));
}

describe("data on its way to a worker", () => {
  it("comes back equal, whatever its size and shape", () => {
    const long = (item) => fc.tuple(item, fc.constantFrom(0, 3, 9000)).map(([one, length]) => Array(length).fill(one));
    const text = fc.constantFrom("é", "😀\ud800", "a").map((piece) => piece.repeat(600_000));
    const leaf = fc.oneof(
      fc.double(),
      fc.string(),
      fc.constant(undefined),
      fc.float32Array(),
      fc.uint8Array().map(Buffer.from),
    );
    const record = fc.tuple(leaf, leaf).map(([a, b]) => ({ a, b }));
    const value = fc
      .tuple(long(fc.oneof(leaf, record)), fc.oneof(text, leaf))
      .map(([list, other]) => ({ list, nested: { other } }));
    return holds(
      fc.asyncProperty(value, async (given) => assert.deepEqual(await sentAndReceived(given), given)),
      25,
    );
  });

  it("keeps a channel's samples passing by reference", async () => {
    const channel = wban.simulate({ ...SEVEN, transmitter: { source: "message" } }, { message: "hi" });
    assert.deepEqual(await sentAndReceived(channel), channel);
  });

  it("leaves out a function and a circle that another node has added", async () => {
    const given = { kept: 1, call: () => 1 };
    given.self = given.twin = given;
    assert.deepEqual(await sentAndReceived(given), { kept: 1, call: undefined, self: undefined, twin: undefined });
  });

  it("makes a very long text only when it is read, and sends it on unread", async () => {
    const step = { stage: "import", data: "x".repeat(2 ** 24 + 1) };
    const lazy = await sentAndReceived(step, true);
    assert.equal(typeof Object.getOwnPropertyDescriptor(lazy, "data").get, "function");
    assert.ok(lazy.data === step.data && (await sentAndReceived(lazy)).data === step.data);
  });
});
