const assert = require("node:assert/strict");
const { sweepFile } = require("../support/files");
const { runtime } = require("../support/runtime");
const { dB, mean, near, powers, within } = require("../support/statistics");

/** A gain of −60 dB on UWB, with paths of our own as [delay in ns, re, im]. */
const measure = (paths, analyzer = {}, band = "uwb") => {
  const profile = { delaysNs: paths.map(([t]) => t), re: paths.map(([, re]) => re), im: paths.map(([, , im]) => im) };
  const pathGain = { model: "custom", band, slopeDb: 0, interceptDb: -60, sigmaDb: 0 };
  return runtime.payload({
    topology: {},
    pathGain,
    function: { func: `msg.payload.profile = ${JSON.stringify(profile)}; return msg;` },
    analyzer,
  });
};

describe("the analyzer", () => {
  it("sweeps 801 points over the band, with the phase slope of a delay", async () => {
    const {
      response: { frequenciesHz, re, im, meanGainDb },
    } = await measure([[5, 1, 0]], { noise: false });
    assert.deepEqual([frequenciesHz.length, frequenciesHz[0], frequenciesHz[800]], [801, 3.1e9, 5.1e9]);
    near(meanGainDb, -60, 1e-9);
    near(Math.atan2(im[401], re[401]) - Math.atan2(im[400], re[400]), -2 * Math.PI * 2.5e6 * 5e-9, 1e-9);
  });

  it("has the noise floor of its IF bandwidth and power", async () => {
    for (const [analyzer, floorDb] of [
      [{}, -143.98],
      [{ ifBandwidthHz: "100 kHz", powerDbm: -10, noiseFigureDb: 5 }, -108.98],
    ]) {
      const { response } = await measure([[0, 0, 0]], { ...analyzer, mode: "measure", points: 20_001 });
      within(dB(mean(powers(response))), floorDb, 4.343 / Math.sqrt(20_001), "floor", 0.005);
    }
  });

  for (const points of [801, 800, 64, 65]) {
    it(`finds a single 5 ns path at 5 ns with ${points} points, measured or imported`, async () => {
      const imported = await runtime.payload({ import: {}, analyzer: {} }, { payload: sweepFile([[5, 1e-3]], points) });
      near(imported.profile.meanDelayNs, 5, 1e-6);
      for (const { analysis } of [await measure([[5, 1, 0]], { points }), imported]) {
        assert.equal(analysis.delaysNs.length, 1);
        near(analysis.delaysNs[0], 5, 1e-4);
        near(dB(powers(analysis)[0]), -60, 1e-3);
        near(
          analysis.startNs + analysis.stepNs * analysis.levelsDb.indexOf(Math.max(...analysis.levelsDb)),
          5,
          analysis.stepNs / 2,
        );
      }
    });
  }

  for (const window of ["hann", "blackman", "rectangular"]) {
    it(`parts close and weak paths with the ${window} window`, async () => {
      const paths = [
        [0, 1, 0],
        [0.8, 0, -0.6],
        [12.34, 0.02, 0.02],
        [250, -0.3, 0],
      ];
      const { analysis, warnings } = await measure(paths, { window });
      assert.deepEqual([analysis.delaysNs.length, warnings], [4, []]);
      paths.forEach((path, l) =>
        [analysis.delaysNs[l], 1000 * analysis.re[l], 1000 * analysis.im[l]].forEach((value, part) =>
          near(value, path[part], 2e-3),
        ),
      );
    });
  }

  it("finds no paths in its own noise", async () => {
    assert.equal((await measure([[5, 1, 0]], { powerDbm: -85, dynamicRangeDb: 100 })).analysis.delaysNs.length, 1);
  });

  it("warns when delays alias, and when the band cannot resolve paths", async () => {
    assert.match(
      (
        await measure(
          [
            [0, 1, 0],
            [60, 1, 0],
          ],
          { points: 101 },
        )
      ).warnings.join(),
      /beyond about 50 ns alias/,
    );
    assert.match(
      (await measure([[0, 1, 0]], {}, "600mhz")).warnings.join(),
      /too narrow to resolve the paths: those closer than 167 ns/,
    );
  });
});
