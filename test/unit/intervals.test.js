const assert = require("node:assert/strict");
const { simulate } = require("../../dist/src");
const { runBatch } = require("../../dist/src/experiment/run/batch");
const { Distribution, quantile } = require("../../dist/src/experiment/statistics/distribution");
const { binomialInterval } = require("../../dist/src/experiment/statistics/intervals");
const { STOP_FIELDS } = require("../../dist/src/experiment/run/options");
const { resultOf } = require("../../dist/src/experiment/rows/row");
const { parseParams } = require("../../dist/src/params/parse");
const { awgn, shadowed } = require("../support/flows");
const { fc, holds } = require("../support/properties");
const { deviation, mean, near, normalDensity, normalTail, simpson } = require("../support/statistics");

describe("intervals", () => {
  it("give the exact interval of 100 errors in 10⁶ trials", () => {
    const { low, high } = binomialInterval(100, 1e6);
    near(low, 8.14e-5, 5e-8);
    near(high, 1.216e-4, 5e-8);
  });

  it("give 1 − 0.025^(1/n) for no errors in n", () => {
    for (const count of [1, 50, 1e9])
      near(binomialInterval(0, count).high, -Math.expm1(Math.log(0.025) / count), 1e-6 / count);
  });

  const underShadowing = (levelDb) =>
    simpson((x) => (normalDensity(x) * Math.exp(-(10 ** ((levelDb + 6.7 * x) / 10)))) / 2, -9, 9);
  const RUNS = 400;
  for (const [name, steps, truth] of [
    ["white noise, every packet hit", awgn(4), normalTail(Math.sqrt(2 * 10 ** 0.4))],
    ["white noise, few packets hit", awgn(8), normalTail(Math.sqrt(2 * 10 ** 0.8))],
    ["6.7 dB shadowing at 10 dB", shadowed("400mhz", 10), underShadowing(10)],
    ["6.7 dB shadowing at 20 dB", shadowed("400mhz", 20), underShadowing(20)],
  ]) {
    it(`cover the true BER in at least 92% of runs at the default stop rule: ${name} @slow`, () => {
      const rule = parseParams(STOP_FIELDS, {});
      let covered = 0;
      let width = 0;
      for (let seed = 0; seed < RUNS; seed++) {
        const experiment = simulate(steps, { seed });
        const tally = runBatch({ ...rule, experiment, inputs: [], firstTrial: 0, trials: rule.maxTrials });
        const { berLow, berHigh } = resultOf(tally, experiment, "targetErrors", 0).row;
        covered += berLow <= truth && truth <= berHigh;
        width += (berHigh - berLow) / truth / RUNS;
      }
      console.log(`      covered in ${covered} of ${RUNS} runs; mean width ${width.toFixed(2)} of the BER`);
      assert.ok(covered >= 0.92 * RUNS);
      assert.ok(width < 1.5, "an interval may not cover by being wide");
    });
  }

  // Rice's density of the power x at K = 10 is (K + 1)·exp(−K − (K + 1)x)·I₀(2√(K(K + 1)x)).
  const besselI0 = (z) => simpson((angle) => Math.exp(z * Math.cos(angle)), 0, Math.PI, 100) / Math.PI;
  const riceDensity = (x) => 11 * Math.exp(-10 - 11 * x) * besselI0(2 * Math.sqrt(110 * x));
  for (const [name, rule, runs] of [
    ["at the default stop rule", { targetErrors: 100, trials: 100_000 }, process.env.WBAN_FUZZ ? 1000 : 200],
    ["in 1,000 trials", { targetErrors: 0, trials: 1000 }, 1000],
  ]) {
    it(`cover the true BER in at least 93% of ${runs} runs under Rice fading, ${name} @slow`, () => {
      const truth = simpson((a) => 2 * a * riceDensity(a * a) * normalTail(a * Math.sqrt(2 * 10 ** 1.4)), 0, 2, 400);
      const steps = { ...awgn(14), fading: { model: "rice", kFactorDb: 10 }, convolution: {} };
      const rows = Array.from({ length: runs }, (_, seed) => {
        const experiment = simulate(steps, { seed });
        const tally = runBatch({ ...parseParams(STOP_FIELDS, {}), ...rule, experiment, inputs: [], firstTrial: 0 });
        return resultOf(tally, experiment, "targetErrors", 0).row;
      });
      const covered = rows.filter(({ berLow, berHigh }) => berLow <= truth && truth <= berHigh).length;
      const width = mean(rows.map(({ berLow, berHigh }) => (berHigh - berLow) / truth));
      console.log(`      covered in ${covered} of ${runs} runs; mean width ${width.toFixed(2)} of the BER`);
      assert.ok(covered >= 0.93 * runs);
    }).timeout(0);
  }
});

describe("a distribution", () => {
  const of = (values) => values.reduce((all, value) => (all.add(value), all), new Distribution());
  const lists = fc.array(fc.double({ min: -1e4, max: 1e4, noNaN: true }), { minLength: 2, maxLength: 200 });

  it("is the same merged from parts as added one by one, and as a plain loop gives", () => {
    holds(
      fc.property(lists, lists, (first, second) => {
        const all = [...first, ...second];
        const merged = of(first);
        merged.merge(of(second).toData());
        const [data, direct] = [merged.toData(), of(all).toData()];
        assert.deepEqual(
          [data.counts, data.binWidth, data.firstBin + 0],
          [direct.counts, direct.binWidth, direct.firstBin + 0],
        );
        assert.ok(data.counts.length <= 1024);
        near(data.mean, mean(all), 1e-8);
        near(Math.sqrt(data.squares / (all.length - 1)), deviation(all), 1e-6);
        near(quantile(data, 0.5), all.sort((a, b) => a - b)[Math.ceil(all.length / 2) - 1], data.binWidth);
      }),
    );
  });
});
