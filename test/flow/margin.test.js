const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { PRESETS } = require("../../dist/src/phy/families");
const { SEVEN, awgn, fixedTrials } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { Z } = require("../support/statistics");

const TOLERANCE_DB = 0.15;

/** Counts packets a tolerance above and below a margin of 0 dB: a PER of 10% must lie between the two. */
async function holdsMargin(transmitter, receiver, packets) {
  const at = (levelDb) => ({ transmitter, noise: { mode: "ebn0", levelDb }, receiver });
  const zeroDb = 10 - wban.simulate(at(10)).reception.marginDb;
  const chance = Z * Math.sqrt(0.09 / packets);
  for (const side of [-1, 1]) {
    const { per } = await runtime.payload({ ...at(zeroDb + side * TOLERANCE_DB), monteCarlo: fixedTrials(packets) });
    assert.ok(side * (per - 0.1) < chance, `PER ${per} at a margin of ${side * TOLERANCE_DB} dB`);
  }
}

describe("at a margin of 0 dB, one packet in ten is lost", () => {
  it("with a differential preset, whose errors come in pairs", () =>
    holdsMargin({ preset: "2.4ghz-485.7", samplesPerSymbol: 1 }, {}, 4000));

  it("with DQPSK spread 16 times", () =>
    holdsMargin({ modulation: "dqpsk", spreading: 16, samplesPerSymbol: 1, packetBits: 256 }, {}, 4000));

  for (const [preset, { band, modulation, symbolRateHz }] of Object.entries(PRESETS).filter(
    ([, { frame }]) => !frame,
  )) {
    it(`with ${preset} and each detector @slow`, async () => {
      // The slow UWB rates have thousands of samples a bit, and so get short packets.
      const packetBits = band === "uwb" ? Math.min(408, Math.round(symbolRateHz / 3e4)) : 1020;
      const detectors =
        modulation === "ppm" ? ["energy", "matched", "rake"] : ["differential", "matched", "rake", "mmse"];
      for (const detector of detectors) await holdsMargin({ preset, packetBits }, { detector }, 2500);
    });
  }

  for (const modulation of ["bpsk", "qpsk", "8psk", "16qam", "dbpsk", "dqpsk", "d8psk", "ook", "ppm"]) {
    it(`with ${modulation}, short or long, coded or not, spread or not @slow`, async () => {
      for (const [packetBits, code, spreading] of [
        [12, "bch-63-51", 1],
        [48, "none", 1],
        [240, "bch-63-51", 4],
        [960, "none", 2],
      ])
        await holdsMargin(
          { modulation, pulse: "rectangular", samplesPerSymbol: 2, packetBits, code, spreading },
          {},
          10_000,
        );
    });
  }
});

describe("an error floor", () => {
  const FAST = { ...SEVEN, transmitter: { preset: "uwb-energy-12636", packetBits: 256 } };

  it("of overlapping pulses leaves an energy detector with no margin", async () => {
    const { reception, doubts } = await runtime.payload(
      awgn(30, { modulation: "ook", pulse: "rrc", samplesPerSymbol: 4 }),
    );
    assert.equal(reception.marginDb, undefined);
    assert.match(doubts[0], /error floor, and so no margin/);
  });

  it("of echoes is named in the row, with the share of packets that are lost without any noise", async () => {
    const rowWith = (noise) => runtime.payload({ ...FAST, noise, monteCarlo: fixedTrials(1000) });
    const [usual, strong, silent] = [
      await rowWith({}),
      await rowWith({ mode: "ebn0", levelDb: 80 }),
      await rowWith({ mode: "off" }),
    ];
    assert.match(usual.warning, /^Overlapping symbols make an error floor/);
    assert.ok(strong.marginDbMean > 40 && silent.per > 0.1);
    assert.match(strong.warning, new RegExp(`floor.*: ${Math.round(100 * silent.per)}% of the packets`));
  });

  it("is no doubt where only the noise loses packets", async () => {
    const row = await runtime.payload({
      ...SEVEN,
      transmitter: { packetBits: 256, powerDbm: -30 },
      monteCarlo: fixedTrials(1000),
    });
    assert.deepEqual([row.per > 0.1, row.warning], [true, undefined]);
  });

  it("gets the worst grade on the body, whatever the margin", async () => {
    const topology = { mode: "sites", tx: "chest", rx: "waist" };
    const row = await runtime.payload({
      ...FAST,
      topology,
      noise: { mode: "ebn0", levelDb: 60 },
      monteCarlo: fixedTrials(500),
      plot: { chart: "body" },
    });
    const { links, grades } = runtime.node("plot").chart();
    assert.deepEqual([row.marginDbMean > 10, links[0].grade, grades[0]], [true, 2, "PER ≤ 1%"]);
    assert.match(links[0].text, /^PER \d+% \?$/);
  });
});
