const assert = require("node:assert/strict");
const { fixedTrials } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { correlation, dB, followsDistribution, near, normalCdf, powers, sum, within } = require("../support/statistics");
const { PROFILES } = require("../support/tables");

async function draw(delayProfile, trials) {
  const channels = await runtime.payloads(
    { sweep: { trials }, delayProfile: { ...delayProfile, normalize: "first-path" } },
    trials,
  );
  return channels.map(({ profile }) => profile);
}

/** The deviation S of each echo from its mean level. */
const scatter = (profile, riceDb, decayNs) =>
  powers(profile)
    .map((power, l) => dB(power) - riceDb - dB(Math.exp(-profile.delaysNs[l] / decayNs)))
    .slice(1);
const gaps = ({ delaysNs }) => delaysNs.slice(1).map((delay, l) => delay - delaysNs[l]);

/** Pearson's test of counts against max(1, Poisson), in classes of at least 20. */
function assertPoisson(counts, mean) {
  let [statistic, classes, expected, seen] = [0, 0, counts.length * Math.exp(-mean), 0];
  for (let count = 1, mass = Math.exp(-mean); count < 3 * mean + 20; count++) {
    expected += counts.length * (mass *= mean / count);
    seen += counts.filter((found) => found === count).length;
    if (expected < 20) continue;
    [statistic, classes, expected, seen] = [statistic + (seen - expected) ** 2 / expected, classes + 1, 0, 0];
  }
  // Wilson and Hilferty: the cube root of chi-squared is nearly normal.
  within(
    Math.cbrt(statistic / (classes - 1)),
    1 - 2 / (9 * (classes - 1)),
    Math.sqrt(2 / (9 * (classes - 1))),
    "chi-squared of the path count",
  );
}

describe("delay profile @slow", () => {
  for (const [settings, riceDb, decayNs, sigmaDb, gapNs, meanPaths, [meanDelayNs, spreadNs, rounding]] of PROFILES) {
    const name = Object.values(settings).join(" ");

    it(`${name} has the delay statistics of an independent implementation`, async () => {
      const row = await runtime.payload({ delayProfile: settings, monteCarlo: fixedTrials(400_000) });
      within(row.meanDelayNsMean, meanDelayNs, row.meanDelayNsStd * Math.sqrt(2 / 400_000), "mean delay", rounding);
      within(row.rmsDelaySpreadNsMean, spreadNs, row.rmsDelaySpreadNsStd * Math.sqrt(2 / 400_000), "spread", rounding);
    });

    it(`${name} has Poisson paths, exponential gaps, uniform phases and normal S, all independent`, async () => {
      const profiles = await draw(settings, 3000);
      assert.ok(profiles.every((profile) => profile.delaysNs[0] === 0 && Math.abs(powers(profile)[0] - 1) < 1e-9));
      assertPoisson(
        profiles.map(({ delaysNs }) => delaysNs.length),
        meanPaths,
      );
      const [allGaps, phases, levels] = [
        gaps,
        ({ re, im }) => re.map((x, l) => Math.atan2(im[l], x)).slice(1),
        (profile) => scatter(profile, riceDb, decayNs),
      ].map((of) => profiles.flatMap(of).slice(0, 30_000));
      followsDistribution(allGaps, (gap) => 1 - Math.exp(-gap / gapNs), "the gaps");
      followsDistribution(phases, (phase) => 0.5 + phase / (2 * Math.PI), "the phases");
      followsDistribution(levels, (level) => normalCdf(level / sigmaDb), "S");
      for (const [a, b] of [
        [allGaps, phases],
        [allGaps, levels],
        [phases, levels],
      ])
        within(correlation(a, b), 0, 1 / Math.sqrt(a.length), "correlation");
    });
  }

  for (const [direction, decayNs, k, sigmaDb] of [
    [0, 44.6364, 5.111, 7.3],
    [90, 54.2868, 4.348, 7.08],
    [180, 53.4186, 3.638, 7.03],
    [270, 83.9635, 3.983, 7.19],
  ]) {
    it(`cm4 at ${direction}° has its decay, level, scatter and gaps`, async () => {
      const profiles = await draw({ model: "cm4", direction }, 2000);
      const levels = profiles.map((profile) => scatter(profile, dB(Math.exp(-k)), decayNs));
      // Against a first path that scatters too, each level has twice the variance.
      for (const at of [0, 300])
        followsDistribution(
          levels.map((one) => one[at]),
          (level) => normalCdf(level / sigmaDb / Math.SQRT2),
          `path ${at}`,
        );
      followsDistribution(profiles.slice(0, 50).flatMap(gaps), (gap) => 1 - Math.exp(-gap / 0.50125), "the gaps");
      assertPoisson(
        profiles.map(({ delaysNs }) => delaysNs.length),
        400,
      );
    });
  }

  it("has unit energy by default, and says that its mean path count is assumed", async () => {
    const { profile, warnings } = await runtime.payload({ delayProfile: {} });
    near(sum(powers(profile)), 1, 1e-12);
    assert.match(warnings.join(), /assumed.*meanPaths = 15.6/);
  });

  it("takes a typed value over the model's: 24 paths spread about 36 ns", async () => {
    const row = await runtime.payload({ delayProfile: { meanPaths: 24 }, monteCarlo: fixedTrials(50_000) });
    // 36.53 ns is the mean of 400,000 draws in NumPy.
    within(
      row.rmsDelaySpreadNsMean,
      36.53,
      row.rmsDelaySpreadNsStd * Math.sqrt(1 / 50_000 + 1 / 400_000),
      "spread",
      0.005,
    );
    assert.deepEqual((await runtime.payload({ delayProfile: { model: "custom", meanPaths: 24 } })).warnings, []);
  });

  for (const [pathGain, model, environment, warning] of [
    [{ band: "2.4ghz" }, "flat", "hospital", /one flat path/],
    [{ model: "cm3a" }, "cm3", "hospital", /^$/],
    [{ model: "cm3a", environment: "anechoic" }, "nict-2008", "anechoic", /borrowed/],
    [{ model: "free-space" }, "nict-2008", "hospital", /borrowed/],
    [{ model: "cm4", direction: 90 }, "cm4", "hospital", /assumed/],
  ]) {
    it(`on auto gives ${model} after ${JSON.stringify(pathGain)}`, async () => {
      const { profile, warnings } = await runtime.payload({ topology: {}, pathGain, delayProfile: {} });
      assert.deepEqual([profile.model, profile.environment], [model, environment]);
      assert.match(warnings.join(), warning);
    });
  }

  it("refuses a UWB profile on a narrow band", async () => {
    assert.match(
      await runtime.refusal({ topology: {}, pathGain: { band: "900mhz" }, delayProfile: { model: "cm3" } }),
      /no data for band "900mhz"\. Choose auto or custom/,
    );
  });
});
