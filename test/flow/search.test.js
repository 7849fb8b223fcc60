const assert = require("node:assert/strict");
const { awgn } = require("../support/flows");
const { runtime, until } = require("../support/runtime");
const { dB, near, within } = require("../support/statistics");

const search = (steps, figure, searchTarget, searchParam, [searchFrom, searchTo], more, msg) =>
  runtime.payload(
    {
      ...steps,
      monteCarlo: { search: figure, searchTarget, searchParam, searchFrom, searchTo, maxSeconds: 0, ...more },
    },
    msg,
  );
const narrow = (pathGain, powerDbm) => ({
  topology: { distanceMm: 1000 },
  pathGain,
  transmitter: { powerDbm, samplesPerSymbol: 1, packetBits: 256 },
  convolution: {},
  noise: {},
  receiver: {},
});

/** The loss at which DBPSK loses a tenth of its packets of 256 bits, taking its errors as independent. */
const greatestLossDb = (powerDbm, bitRateBps) =>
  powerDbm + 173.975 - 13 - dB(bitRateBps) - dB(Math.log(0.5 / (1 - 0.9 ** (1 / 256))));
/** Errors in pairs spare a few packets. */
const PAIRING_DB = 0.15;
const holds = (row, truth, rounding) =>
  within(row.searchValue, truth, (row.searchHigh - row.searchLow) / 3.92, "the value", rounding);

describe("a search", () => {
  it("reports a figure that turns between two good ends", async () => {
    const row = await search(
      narrow({ model: "cm4", band: "900mhz" }, -46),
      "per",
      0.1,
      "topology.distanceMm",
      [1000, 4000],
    );
    assert.deepEqual([row.found, row.warning], ["turns", row.answer]);
    // The table has 43.51, 52.73, 54.6 and 49.78 dB at 1, 2, 3 and 4 m.
    const lossDb = greatestLossDb(-46, 250e3);
    const [, first, second] = /from 1000 mm to (\d+) mm and from (\d+) mm to 4000 mm/.exec(row.answer);
    near(52.73 + ((first - 2000) * (first < 2000 ? 9.22 : 1.87)) / 1000, lossDb, 2 * PAIRING_DB);
    near(54.6 - ((second - 3000) * 4.82) / 1000, lossDb, 2 * PAIRING_DB);
    await until(() => runtime.status("monteCarlo").fill === "yellow", "a yellow status");
  });

  it("finds a value in a range of several decades", async () => {
    const row = await search(
      narrow({ model: "cm2", shadowing: false }, -16),
      "per",
      0.1,
      "topology.distanceMm",
      [50, 100_000],
    );
    const truth = 50 * 10 ** ((greatestLossDb(-16, 187.5e3) - 47.14) / 42.6);
    assert.equal(row.found, "greatest");
    holds(row, truth, (truth * PAIRING_DB * Math.LN10) / 42.6);
    assert.ok(row.searchHigh < 1.03 * row.searchLow);
  });

  it("never takes no errors for a target met", async () => {
    for (const range of [
      [0, 20],
      [15, 20],
    ]) {
      const row = await search(awgn(0), "ber", 1e-9, "noise.levelDb", range, { maxTrials: 500 });
      assert.deepEqual([row.found, row.searchValue, row.warning], ["too few trials", undefined, row.answer]);
    }
  });

  it("says all or none where every run bears it out", async () => {
    const found = async (range) =>
      (({ found, warning }) => [found, warning])(await search(awgn(0), "ber", 1e-3, "noise.levelDb", range));
    assert.deepEqual(
      [await found([9, 12]), await found([0, 4])],
      [
        ["all", undefined],
        ["none", undefined],
      ],
    );
  });

  it("doubts a field that the noise cancels", async () =>
    assert.match(
      (await search(awgn(8), "per", 0.1, "transmitter.powerDbm", [-30, -20])).warning,
      /cannot change the errors/,
    ));

  it("runs a fading link until its BER is known, whatever the seed @slow", async () => {
    const { transmitter, noise, receiver } = awgn(0, { modulation: "dbpsk", packetBits: 256 });
    const steps = { fading: {}, transmitter, convolution: {}, noise, receiver };
    for (const seed of [1, 2, 3]) {
      const row = await search(steps, "ber", 1e-3, "noise.levelDb", [0, 40], {}, { seed });
      // 1/(2(1 + γ)) = 0.001
      holds(row, dB(499), 40 / 256);
      assert.ok(row.searchHigh - row.searchLow < 2);
    }
  });
});
