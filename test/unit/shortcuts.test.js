// The shortcuts that make a trial under multipath cheap, each against the plain way.
const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { layOutTaps, pathsToTaps } = require("../../dist/src/dsp/taps");
const { Workspace } = require("../../dist/src/dsp/workspace");
const { DecisionDistances, packetErrorRates } = require("../../dist/src/phy/linear/decision-distances");
const { addByPattern } = require("../../dist/src/phy/linear/overlap");
const { SEVEN, awgn } = require("../support/flows");
const { near, powers, sum } = require("../support/statistics");

describe("paths between samples", () => {
  const taperedSinc = (x) =>
    Math.abs(x) >= 16 ? 0 : (x ? Math.sin(Math.PI * x) / (Math.PI * x) : 1) * (1 - (x / 16) ** 2) ** 3;

  for (const fullBand of [false, true]) {
    it(`give the taps of their formula${fullBand ? ", each with its own energy" : ""}`, () => {
      const { profile } = wban.simulate({ delayProfile: { model: "cm3" } });
      const layout = layOutTaps(profile, 1e9, "sinc");
      const taps = Workspace.run((workspace) => pathsToTaps(workspace, profile, layout, { re: 1, im: 0 }, fullBand));
      const shapes = profile.delaysNs.map((delay) => {
        const shape = Array.from(taps.re, (_, n) => taperedSinc(n - layout.delaySamples - delay));
        const norm = fullBand ? Math.hypot(...shape) : 1;
        return shape.map((value) => value / norm);
      });
      // Each tap is rounded to single precision once for each path.
      const tolerance = shapes.length * 2 ** -24;
      for (const part of ["re", "im"])
        taps[part].forEach((tap, n) =>
          near(tap, sum(shapes.map((shape, l) => profile[part][l] * shape[n])), tolerance),
        );
    });
  }
});

describe("a rake's fingers", () => {
  for (const fingers of [1, 4, 16, 17, 1000]) {
    it(`gather the energy of the ${fingers} strongest taps`, () => {
      const { taps, reception } = wban.simulate({ ...SEVEN, receiver: { detector: "rake", fingers } });
      const sorted = powers(taps).sort((a, b) => b - a);
      near(reception.capturedShare, sum(sorted.slice(0, fingers)) / sum(sorted), 1e-6);
    });
  }
});

describe("decisions that are worked out once for each pattern of bits", () => {
  const labels = wban.simulate(awgn(10, { packetBits: 500 })).packet.bits;

  for (const [before, after] of [
    [0, 0],
    [1, 1],
    [0, 3],
    [4, 0],
    [9, 9],
  ]) {
    it(`are those of each symbol, with ${before} bits before it and ${after} after`, () => {
      const deciding = (distances) => (symbol) => {
        let right = 0;
        for (let i = -before; i <= after; i++) right = 3 * right + (labels[symbol + i] ?? 2);
        return { place: distances.placeOf(right % 5), right, wrong: labels[symbol] };
      };
      const [quick, plain] = [new DecisionDistances(labels.length), new DecisionDistances(labels.length)];
      addByPattern(quick, labels, before, after, deciding(quick));
      for (const { place, right, wrong } of [...labels.keys()].map(deciding(plain))) plain.add(place, right, wrong);
      assert.deepEqual(quick, plain);
    });
  }
});

describe("a codeword whose bits have unlike chances", () => {
  it("is lost as often as a sum over all its patterns of errors says", () => {
    const { packet } = wban.simulate(awgn(10, { packetBits: 3, code: "bch-63-51" }));
    const chances = [0.3, 0.02, 1e-4];
    const bins = Array.from({ length: 15 }, (_, bit) => (bit * bit + (bit >> 1)) % 3);
    const distances = new DecisionDistances(15);
    const places = chances.map((_, bin) => distances.placeOf(bin));
    for (const bin of bins) distances.add(places[bin], 0, 0);

    // The 12 bits of parity come first. Three errors are too many, unless none of them is in the message.
    let lost = 0;
    for (let pattern = 2 ** 12; pattern < 2 ** 15; pattern++) {
      const wrong = bins.map((_, bit) => (pattern >> bit) & 1);
      if (sum(wrong) > 2)
        lost += bins.reduce((all, bin, bit) => all * (wrong[bit] ? chances[bin] : 1 - chances[bin]), 1);
    }
    const independent = { clustering: () => [1, 1] };
    near(packetErrorRates(distances, chances, new Uint8Array(15), packet, independent)[1], lost, 1e-12);
  });
});
