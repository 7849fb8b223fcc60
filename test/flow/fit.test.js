const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { axis, chain } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { Z, near, within } = require("../support/statistics");
const { PROFILES } = require("../support/tables");

const POINTS = [
  [100, -41],
  [100, -39],
  [1000, -58],
  [1000, -62],
].map(([distanceMm, gainDb]) => ({ distanceMm, gainDb }));

/** A 95% interval reaches 1.96 standard errors to each side. */
const recovers = (fit, name, truth) =>
  near(fit[name], truth, (Z / 3.92) * (fit[`${name}High`] - fit[`${name}Low`]), name);

describe("the fit node", () => {
  it("gives the least-squares line with the textbook's intervals", async () => {
    const fit = await runtime.payload({ fit: {} }, { payload: POINTS });
    // Two degrees of freedom: t = 4.3027, and chi-squared lies from 0.050636 to 7.3778.
    const expected = {
      slopeDb: -20,
      interceptDb: 0,
      sigmaDb: Math.sqrt(5),
      slopeDbHigh: -20 + 4.3027 * Math.sqrt(5),
      interceptDbLow: -4.3027 * Math.sqrt(5 * 6.5),
      sigmaDbLow: Math.sqrt(10 / 7.3778),
      sigmaDbHigh: Math.sqrt(10 / 0.050636),
    };
    for (const [name, value] of Object.entries(expected)) near(fit[name], value, 1e-3, name);
    assert.deepEqual(
      fit.points.map(([, , residual]) => Math.round(residual)),
      [-1, 1, 2, -2],
    );
  });

  it("has intervals that cover the truth 95% of the time", () => {
    const runs = 1000;
    const fits = Array.from({ length: runs }, (_, seed) =>
      wban.fit(
        [60, 100, 200, 400, 800, 1600].map((distanceMm, trial) =>
          wban.simulate({ topology: { distanceMm }, pathGain: {} }, { seed, trial }),
        ),
      ),
    );
    for (const [name, truth] of Object.entries({ slopeDb: -8.42, interceptDb: -31.8, sigmaDb: 2.8 })) {
      within(
        fits.filter((fit) => fit[`${name}Low`] <= truth && truth <= fit[`${name}High`]).length / runs,
        0.95,
        Math.sqrt((0.95 * 0.05) / runs),
        name,
      );
    }
  });

  for (const [settings, riceFactorDb, decayNs, sigmaDb, meanGapNs, meanPaths] of PROFILES) {
    it(`recovers ${Object.values(settings).join(" ")} from its true paths`, async () => {
      const fit = await runtime.payload({ sweep: { trials: 4000 }, delayProfile: settings, fit: {} });
      for (const [name, truth] of Object.entries({ riceFactorDb, decayNs, sigmaDb, meanGapNs, meanPaths }))
        recovers(fit, name, truth);
    });
  }

  it("names an outlier of an imported table by its line, in its status and its figure", async () => {
    const rows = Array.from({ length: 12 }, (_, i) => [
      100 * (i + 1),
      i === 6 ? 99 : 40 + 20 * Math.log10(i + 1) + (i % 3),
    ]);
    await runtime.deploy(chain({ import: {}, fit: {} }));
    runtime.send({ payload: ["d (mm),Loss (dB)", ...rows].join("\n") });
    const [msg] = await runtime.take();
    assert.match(msg.doubts.join(), /^Line 8, -99.0 dB at 700 mm, is an outlier/);
    assert.deepEqual(wban.chartOf([{ payload: msg.payload }]).doubts, msg.doubts);
    await runtime.status("fit", /doubt/);
  });

  it("drives the custom models by a wire, and so does its JSON", async () => {
    const drive = { topology: { distanceMm: 10_000 }, pathGain: {} };
    near((await runtime.payload({ fit: {}, ...drive }, { payload: POINTS })).pathGain.meanDb, -80, 1e-9);
    const saved = await runtime.payload({ fit: {}, export: {} }, { payload: POINTS });
    for (const loader of ["fit", "import"])
      near((await runtime.payload({ [loader]: {}, ...drive }, { payload: saved })).pathGain.meanDb, -80, 1e-9);

    const steps = [
      ["sweep", { trials: 200 }],
      ["delayProfile", { model: "cm3" }],
      ["fit", {}],
      ["delayProfile", { id: "driven" }],
    ];
    const {
      recipe: [{ params }],
      warnings,
    } = await runtime.payload(steps);
    assert.deepEqual([params.model, warnings], ["custom", []]);
    within(params.meanPaths, 38.1, Math.sqrt(38.1 / 200), "meanPaths");
  });

  it("does not let the sweep that fed it steer the nodes after it", async () => {
    const steps = [
      ["sweep", { axes: [axis("topology.distanceMm", "100:100:900")] }],
      ["topology", {}],
      ["pathGain", { band: "900mhz" }],
      ["fit", {}],
      ["topology", { id: "second" }],
      ["pathGain", { id: "driven" }],
    ];
    const { link, pathGain } = await runtime.payload(steps);
    assert.deepEqual([link.distanceMm, pathGain.model, pathGain.band], [300, "custom", "900mhz"]);
  });

  it("sends the fit of a sweep as a message of no sequence", async () => {
    await runtime.deploy(chain({ sweep: { trials: 20 }, delayProfile: {}, fit: {} }));
    runtime.send();
    const [msg] = await runtime.take();
    assert.deepEqual(
      ["parts", "sweep", "trial"].filter((name) => name in msg),
      [],
    );
  });

  it("adds up channels that come one at a time, and loses none to a refusal", async () => {
    await runtime.deploy(chain({ topology: {}, pathGain: {}, fit: {} }));
    const measure = (distanceMm, more) => runtime.send({ params: { topology: { distanceMm } }, ...more });
    measure(100, { complete: true });
    assert.match(await runtime.error(), /Too few points/);
    for (const distanceMm of [200, 400, 800]) measure(distanceMm);
    assert.equal((await runtime.take())[0].payload.count, 4);
  });

  for (const [payload, message] of [
    [POINTS.slice(1), /at least 4 gains, and there are 3/],
    [POINTS.map((point) => ({ ...point, distanceMm: 5 })), /at one distance/],
    [[...POINTS, { distanceMm: 0, gainDb: 1 }], /Point 5 has distanceMm 0/],
    ["hello", /needs channels, a list/],
  ]) {
    it(`refuses with ${message}`, async () => assert.match(await runtime.refusal({ fit: {} }, { payload }), message));
  }
});
