const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { Replay } = require("../../dist/src/link/chain/replay");
const { links, oneOf } = require("../support/links");
const { fc, holds } = require("../support/properties");

const numbersIn = ({ signal, reception }) =>
  [signal.re, signal.im, reception.decisionsRe].map((part) => Array.from(part, (value) => value + 0));

describe("a replay", () => {
  it("has the samples of the stages run one by one, whatever shortcuts it takes between them", () => {
    const noises = oneOf({ mode: "ebn0" }, { mode: "off" }, undefined);
    const wide = oneOf({}, { pulse: "impulse", samplesPerSymbol: 256, packetBits: 20 });
    holds(
      fc.property(links, noises, wide, (link, noise, transmitter) => {
        const typed = link.transmitter.preset || link.pathGain.band !== "uwb" ? {} : transmitter;
        const channel = wban.simulate({ ...link, noise, transmitter: { ...link.transmitter, ...typed } });
        let replayed;
        new Replay(channel).trial(0, 1, (sections) => (replayed = numbersIn(sections)));
        assert.deepEqual(replayed, numbersIn(channel));
      }),
      150,
    );
  });
});
