const assert = require("node:assert/strict");
const { countFades, simulate } = require("../../dist/src");
const { axis, fixedTrials } = require("../support/flows");
const { runtime } = require("../support/runtime");
const {
  cdfOf,
  correlation,
  deviation,
  followsDistribution,
  mean,
  near,
  normalCdf,
  simpson,
  within,
} = require("../support/statistics");

const amplitude = ({ fading }) => Math.hypot(fading.re, fading.im);
const bessel = (x) => simpson((angle) => Math.exp(x * Math.cos(angle)), 0, Math.PI, 40);

/** Each distribution with the CDF of its amplitude, and the power of the amplitude whose correlation is defined. */
const LAWS = [
  [{ model: "rayleigh" }, (r) => 1 - Math.exp(-r * r), 2],
  [
    { model: "rice", kFactorDb: 10 * Math.log10(3) },
    cdfOf((r) => r * Math.exp(-4 * r * r) * bessel(2 * r * Math.sqrt(12)), 4),
    2,
  ],
  [{ model: "nakagami", nakagamiM: 2.5 }, cdfOf((r) => r ** 4 * Math.exp(-2.5 * r * r), 4), 1],
  [{ model: "log-normal" }, (r) => normalCdf((Math.log(r) + 0.034) / 0.802), 1],
  [{ model: "gamma" }, cdfOf((r) => r ** 0.535 * Math.exp(-r / 0.902), 20), 1],
];

/** The standard error of a statistic, from its spread over twenty parts of the sample. */
function estimate(count, statistic) {
  const parts = Array.from({ length: 20 }, (_, part) => statistic((part * count) / 20, ((part + 1) * count) / 20));
  return [statistic(0, count), deviation(parts) / Math.sqrt(20)];
}

describe("fading @slow", () => {
  for (const [law, cdf, exponent] of LAWS) {
    it(`${law.model} has its distribution, and independent packets`, async () => {
      const values = (await runtime.payloads({ sweep: { trials: 5000 }, fading: law }, 5000)).map(amplitude);
      followsDistribution(values, cdf, "the amplitude");
      within(correlation(values.slice(1), values.slice(0, -1)), 0, 1 / Math.sqrt(5000), "correlation");
    });

    it(`${law.model} keeps its distribution in time, and its correlation is 0.7 after the coherence time`, async () => {
      const trials = 6000;
      const steps = {
        sweep: { axes: [axis("topology.timeS", "3, 3.2, 9")], trials },
        topology: {},
        fading: { ...law, timing: "correlated", coherenceMs: 200 },
      };
      const values = (await runtime.payloads(steps, 3 * trials)).map(amplitude);
      const [now, soon, late] = [0, 1, 2].map((instant) =>
        values.slice(instant * trials, (instant + 1) * trials).map((value) => value ** exponent),
      );
      followsDistribution(values.slice(0, trials), cdf, "the amplitude");
      const [found, error] = estimate(trials, (from, to) => correlation(now.slice(from, to), soon.slice(from, to)));
      within(found, 0.7, error, "correlation");
      within(correlation(now, late), 0, 1 / Math.sqrt(trials), "correlation much later");
    });
  }

  for (const model of ["rayleigh", "log-normal"]) {
    it(`${model} fades as often and as long as it reports`, async () => {
      const steps = {
        sweep: { axes: [axis("topology.timeS", "0:0.01:299.99")] },
        topology: {},
        fading: { model, timing: "correlated", coherenceMs: 100, thresholdDb: -6 },
      };
      const channels = await runtime.payloads(steps, 30_000);
      const [times, levels] = [channels.map(({ link }) => link.timeS), channels.map(({ fading }) => fading.gainDb)];
      for (const name of ["levelCrossingRateHz", "meanFadeMs"]) {
        const [found, error] = estimate(
          30_000,
          (from, to) => countFades(times.slice(from, to), levels.slice(from, to), -6)[name],
        );
        within(found, channels[0].fading[name], error, name);
      }
    });
  }

  it("has the coherence times of the measured activities", async () => {
    const channels = await runtime.payloads(
      { sweep: { axes: [axis("fading.activity", "all")] }, fading: { timing: "correlated" } },
      7,
    );
    assert.deepEqual(
      channels.slice(1).map(({ fading }) => fading.coherenceMs),
      [125, 145, 1110, 955, 755, 3820],
    );
  });

  it("takes K from the cm3b path loss", async () => {
    const channels = await runtime.payloads(
      { sweep: { trials: 3000 }, topology: {}, pathGain: { model: "cm3b" }, fading: { model: "rice" } },
      3000,
    );
    followsDistribution(
      channels.map(({ fading, pathGain }) => fading.parameters[0] - 30.6 - 0.43 * pathGain.gainDb),
      (x) => normalCdf(x / 3.4),
      "K",
    );
    assert.deepEqual(channels[0].warnings, []);
    assert.match(
      await runtime.refusal({ fading: { model: "rice" } }),
      /"cm3b" .* Choose that model, or type a K factor/,
    );
  });

  it("gives any instant of any trial on any worker, with no past", async () => {
    const steps = { topology: { mode: "sites", posture: "walking" }, fading: { timing: "correlated" } };
    const row = await runtime.payload({ ...steps, monteCarlo: fixedTrials(2000, { workers: 3 }) });
    const backwards = Array.from({ length: 2000 }, (_, i) => simulate(steps, { trial: 1999 - i }));
    near(row.fadingDbMean, mean(backwards.map(({ fading }) => fading.gainDb)), 1e-9);
    near(row.distanceMmStd, deviation(backwards.map(({ link }) => link.distanceMm)), 1e-9);
    assert.ok(row.distanceMmStd > 1);
  });

  it("holds the shadowing still through a sweep of time, but not the noise", async () => {
    const steps = {
      sweep: { axes: [axis("topology.timeS", "0, 1")] },
      topology: {},
      pathGain: {},
      transmitter: {},
      convolution: {},
      noise: {},
    };
    const [first, second] = await runtime.payloads(steps, 2);
    assert.equal(first.pathGain.gainDb, second.pathGain.gainDb);
    assert.notEqual(first.signal.im[5], second.signal.im[5]);
  });

  for (const [name, steps, twice] of [
    ["shadowing", { topology: {}, pathGain: {}, fading: {} }, true],
    ["multipath before it", { delayProfile: {}, fading: {} }, true],
    ["multipath after it", { fading: {}, delayProfile: {} }, true],
    [
      "a steady flat channel",
      { topology: {}, pathGain: { band: "900mhz", shadowing: false }, delayProfile: {}, fading: {} },
      false,
    ],
  ]) {
    it(`${twice ? "warns" : "does not warn"} of counting twice with ${name}`, async () => {
      assert.equal(/twice/.test((await runtime.payload(steps)).warnings.join()), twice);
    });
  }
});
