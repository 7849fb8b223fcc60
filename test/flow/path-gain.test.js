const assert = require("node:assert/strict");
const { axis, fixedTrials } = require("../support/flows");
const { LOSSES } = require("../support/nicta");
const { runtime } = require("../support/runtime");
const { followsDistribution, near, normalCdf, within } = require("../support/statistics");
const { NICT } = require("../support/tables");

const gainOf = async (pathGain, topology = {}) => (await runtime.payload({ topology, pathGain })).pathGain;

/** The mean at two distances fixes a line; a run at the second shows the shadowing. */
async function assertModel(pathGain, meanAt, sigmaDb) {
  near((await gainOf(pathGain, { distanceMm: 70 })).meanDb, meanAt(70), 1e-9);
  const row = await runtime.payload({ sweep: { trials: 1500 }, topology: {}, pathGain, statistics: {} });
  within(row.gainDbMean, meanAt(300), sigmaDb / Math.sqrt(row.trials), "mean");
  within(row.gainDbStd, sigmaDb, sigmaDb / Math.sqrt(2 * row.trials), "deviation");
}

describe("path gain: nict-2008", () => {
  it("has the table's mean and deviation in all five bands", async () => {
    const rows = await runtime.payloads(
      { sweep: { axes: [axis("pathGain.band", "all")] }, topology: {}, pathGain: {}, monteCarlo: fixedTrials(200_000) },
      5,
    );
    NICT.forEach(([band, , , sigmaDb, meanDb], i) => {
      assert.equal(rows[i].band, band);
      within(rows[i].gainDbMean, meanDb, sigmaDb / Math.sqrt(200_000), `mean in ${band}`, 0.005);
      within(rows[i].gainDbStd, sigmaDb, sigmaDb / Math.sqrt(400_000), `deviation in ${band}`);
      within(
        rows[i].gainDbP5,
        meanDb - 1.6449 * sigmaDb,
        (2.113 * sigmaDb) / Math.sqrt(200_000),
        `5th percentile in ${band}`,
        0.005,
      );
    });
  });

  for (const [band, a, b, sigmaDb] of NICT) {
    it(`follows a·log10(d) + b in ${band}`, () => assertModel({ band }, (mm) => a * Math.log10(mm) + b, sigmaDb));
  }

  it("has normal shadowing, and none when that is off", async () => {
    const channels = await runtime.payloads(
      { sweep: { trials: 4000 }, topology: {}, pathGain: { band: "400 MHz" } },
      4000,
    );
    followsDistribution(
      channels.map(({ pathGain }) => pathGain.gainDb),
      (gain) => normalCdf((gain + 29.904) / 6.7),
      "the gain",
    );
    assert.deepEqual(channels[0].warnings, []);
    near((await gainOf({ shadowing: false })).gainDb, -52.66, 0.005);
  });

  it("refuses the anechoic chamber, and offers what there is", async () => {
    assert.match(
      await runtime.refusal({ topology: {}, pathGain: { environment: "anechoic" } }),
      /no data for .*anechoic.*cm3a.*custom/,
    );
  });

  it("warns of a doubtful distance and of a gain above 0 dB, and clips nothing", async () => {
    const close = await runtime.payload({
      topology: { distanceMm: 0.3 },
      pathGain: { band: "400mhz", shadowing: false },
    });
    assert.match(close.warnings.join(), /below 50 mm.*above 0 dB/);
    near(close.pathGain.gainDb, -19.5 * Math.log10(0.3) + 18.4, 1e-9);
    assert.equal(runtime.status("pathGain").fill, "yellow");
    assert.match(
      (await runtime.payload({ topology: { distanceMm: "3 m" }, pathGain: {} })).warnings[0],
      /above 2000 mm/,
    );
  });
});

describe("path gain: the other models @slow", () => {
  it("custom", () =>
    assertModel(
      { model: "custom", slopeDb: "−12,5", interceptDb: "-3 dB", sigmaDb: 1 },
      (mm) => -12.5 * Math.log10(mm) - 3,
      1,
    ));

  it("free space loses 40.05 dB over 1 m at 2.4 GHz", async () => {
    near((await gainOf({ model: "free-space", frequencyHz: "2.4 GHz" }, { distanceMm: "1 m" })).gainDb, -40.05, 0.005);
  });

  for (const [model, tissue, loss, n, sigmaDb] of [
    ["cm1", "deep", 35.04, 6.26, 8.18],
    ["cm1", "near-surface", 40.94, 4.99, 9.05],
    ["cm2", "deep", 47.14, 4.26, 7.85],
    ["cm2", "near-surface", 49.81, 4.22, 6.81],
  ]) {
    it(`${model}, ${tissue}`, () =>
      assertModel({ model, tissue }, (mm) => -loss - 10 * n * Math.log10(mm / 50), sigmaDb));
  }

  for (const [band, hospital, anechoic] of [
    ["400mhz", [3.0, 34.6, 4.63], [22.6, -7.85, 5.6]],
    ["600mhz", [16.7, -0.45, 5.99], [17.2, 1.61, 6.96]],
    ["900mhz", [15.5, 5.38, 5.35], [28.8, -23.5, 11.7]],
    ["2.4ghz", [6.6, 36.1, 3.8], [29.3, -16.8, 6.89]],
    ["uwb", [19.2, 3.38, 4.4], [34.1, -31.4, 4.85]],
  ]) {
    for (const [environment, [a, b, sigmaDb]] of Object.entries({ hospital, anechoic })) {
      it(`cm3a, ${band}, ${environment}`, () =>
        assertModel({ model: "cm3a", band, environment }, (mm) => -a * Math.log10(mm) - b, sigmaDb));
    }
  }

  it("cm3b", async () => {
    for (const [cm, loss] of [
      [10, 45.8],
      [15, 55.7],
      [20, 64.7],
      [30, 71.1],
    ]) {
      near((await gainOf({ model: "cm3b" }, { distanceMm: `${cm} cm` })).meanDb, -loss, 0.05);
    }
    await assertModel(
      { model: "cm3b" },
      (mm) => 10 * Math.log10(10 ** -2.58 * Math.exp(-0.02 * Math.LN10 * mm) + 10 ** -7.13),
      3.6,
    );
  });

  for (const [band, wornOn, activity, clear, blocked] of [
    ["900mhz", "chest", "standing", [43.51, 52.73, 54.6, 49.78], [60.13, 56.34, 64.67, 58.67]],
    ["900mhz", "wrist", "standing", [47.84, 65.29, 65.72, 70.72], [60.27, 65.6, 70.94, 74.43]],
    ["2.4ghz", "chest", "standing", [53.81, 53.12, 56.04, 64.72], [61.81, 68.64, 60.12, 63.1]],
    ["2.4ghz", "chest", "walking", [44.46, 51.59, 52.14, 60.81], [59.48, 70.3, 63.98, 62.56]],
    ["2.4ghz", "wrist", "standing", [59.78, 73.04, 67.2, 63.61], [69.3, 72.62, 73.72, 74.4]],
  ]) {
    it(`cm4, ${band}, ${wornOn}, ${activity}`, async () => {
      const axes = [axis("pathGain.direction", "0, 180"), axis("topology.distanceMm", "1:1:4 m")];
      const channels = await runtime.payloads(
        { sweep: { axes }, topology: {}, pathGain: { model: "cm4", band, wornOn, activity } },
        8,
      );
      [...clear, ...blocked].forEach((loss, i) => near(channels[i].pathGain.gainDb, -loss, 1e-9));
    });
  }

  it("cm4 on UWB is free space, and says that this is assumed", async () => {
    const { pathGain, warnings } = await runtime.payload({
      topology: { distanceMm: 2000 },
      pathGain: { model: "cm4" },
    });
    near(pathGain.gainDb, 20 * Math.log10(299.792458 / 4.1 / (4 * Math.PI * 2000)), 1e-9);
    assert.match(warnings[0], /assumed/);
  });

  for (const [tx, rx, ...losses] of LOSSES) {
    it(`measured, ${tx} to ${rx}`, async () => {
      const pathGain = { model: "measured" };
      const channels = await runtime.payloads(
        { sweep: { axes: [axis("pathGain.activity", "all")] }, topology: { mode: "sites", tx, rx }, pathGain },
        3,
      );
      assert.deepEqual(
        channels.map((channel) => -channel.pathGain.gainDb),
        losses,
      );
      assert.equal((await gainOf(pathGain, { mode: "sites", tx: rx, rx: tx, posture: "walking" })).gainDb, -losses[1]);
    });
  }

  for (const [topology, pathGain, message] of [
    [{}, { model: "cm1", band: "uwb" }, /"cm1" has no data for band "uwb"\. Set band to "400mhz"/],
    [
      { distanceMm: 2000 },
      { model: "cm4", band: "900mhz", direction: 90 },
      /no data for direction "90"\. Set direction to "0" or "180"/,
    ],
    [{}, { model: "cm4", band: "900mhz" }, /distanceMm: 300 is outside .* 1000 to 4000 mm/],
    [
      { mode: "sites", tx: "head" },
      { model: "measured" },
      /no data between Head and Right hip\. .* Right hip with Chest/,
    ],
  ]) {
    it(`refuses ${JSON.stringify(pathGain)} where it has no data`, async () =>
      assert.match(await runtime.refusal({ topology, pathGain }), message));
  }
});
