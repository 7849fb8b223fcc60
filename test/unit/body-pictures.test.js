const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { chartCsv } = require("../../dist/src/charts/table");
const { Replay } = require("../../dist/src/link/chain/replay");
const { fromAxis, toOwn } = require("../../dist/src/propagation/body/part");
const { passageAt } = require("../../dist/src/propagation/body/person");
const { routesOver } = require("../../dist/src/propagation/models/body-routes");
const { bvhOf, repeated, strolling } = require("../support/bvh");
const { meanGainDb } = require("../support/nicta");
const { mean, near, nonFiniteIn, within } = require("../support/statistics");

const RADIO = {
  transmitter: { preset: "2.4ghz-971.4", samplesPerSymbol: 1, packetBits: 64, powerDbm: -20 },
  convolution: {},
  noise: {},
  receiver: {},
};
const linkOf = (topology, more) => ({
  topology: { mode: "sites", ...topology },
  pathGain: { model: "body" },
  fading: { model: "body" },
  ...more,
});
const chartOf = (link, settings, options) => wban.chartOf([{ payload: wban.simulate(link, options) }], settings);

describe("the body's picture", () => {
  it("shows a wave round each side of the trunk, on its skin", () => {
    const passage = passageAt({ tx: "chest", rx: "back", posture: "standing", heightCm: 171 }, undefined, 0);
    const routes = routesOver(passage, { frequencyHz: 2.4e9, polarisation: "tangential" });
    const [{ part }] = passage.detours;
    assert.deepEqual(routes.map(({ points }) => Math.sign(points[4][0])).sort(), [-1, 1]);
    for (const point of routes.flatMap(({ points }) => points.slice(1, -1)))
      near(fromAxis(part, toOwn(part, point)), 1, 1e-6);
    near(routes[1].strength, 1, 1e-6);
  });

  it("shows two strides beside the very levels that the link has at those times", () => {
    const { scene, levels } = chartOf(linkOf({ posture: "walking", timeS: 0.5 }), { chart: "body" }, { trial: 3 });
    assert.deepEqual([scene.timesS[0], scene.timesS.at(-1), scene.timesS[scene.shown]], [0, 2.2, 0.5]);
    for (const [timeS, levelDb] of levels[0].points.filter((_, i) => i % 100 === 0)) {
      const { pathGain, fading } = wban.simulate(linkOf({ posture: "walking", timeS }), { trial: 3 });
      near(levelDb, pathGain.gainDb + fading.gainDb, 0.3, `at ${timeS} s`);
    }
  });

  it("has one pose and no levels for a person who holds still, and another picture for each posture", async () => {
    const charts = ["standing", "sitting", "lying"].map((posture) => chartOf(linkOf({ posture }), { chart: "body" }));
    assert.ok(charts.every(({ scene, levels }) => scene.poses.length === 1 && !levels));
    const figures = await Promise.all(
      charts.map(async (chart) => (await wban.toSvg(chart)).match(/<polygon points="[^"]*/g).join()),
    );
    assert.equal(new Set(figures).size, 3);
  });

  it("shows all of a short recording, and a minute of a long one from the topology's time", async () => {
    for (const [seconds, timeS, ends] of [
      [5, 7, [0, 4.967]],
      [200, 100, [100, 160]],
    ]) {
      const [from] = (await wban.importFile(repeated(bvhOf(strolling), seconds))).channels;
      const chart = chartOf(linkOf({ posture: "imported", timeS }), { chart: "body" }, { from });
      assert.deepEqual([chart.scene.timesS[0], chart.scene.timesS.at(-1)], ends);
      assert.ok(JSON.stringify(chart).length < 200_000 && nonFiniteIn(chart) === undefined);
      assert.equal(wban.chartOf([{ payload: from }]).title, "Imported motion");
    }
  });

  it("draws a chart that an earlier release stored, which has no scene", async () => {
    const links = [{ tx: "chest", rx: "right-hip", distanceMm: 400, text: "<b>" }];
    assert.match(await wban.toSvg({ kind: "body", title: "Links on the body", links }), /<polygon.*&lt;b&gt;/s);
  });
});

describe("the coloured body", () => {
  it("lists each site with the mean gain that its own link has, the best first", () => {
    const chart = chartOf(linkOf({ posture: "walking", rx: "right-pocket" }), { chart: "skin" });
    const gainsDb = new Map(chart.table.rows);
    for (const [site, label] of [
      ["left-ear", "Left ear"],
      ["right-wrist", "Right wrist"],
      ["back", "Back"],
    ])
      near(
        gainsDb.get(label),
        meanGainDb({ tx: site, rx: "right-pocket", posture: "walking" }, { model: "body" }, 64),
        0.05,
        site,
      );
    assert.deepEqual(
      [...gainsDb.values()],
      [...gainsDb.values()].sort((a, b) => b - a),
    );
    assert.equal(chartCsv(chart).trim().split("\n").length, 1 + 21);
  });

  it("colours the skin at a site as that site's gain", () => {
    const { patches, table } = chartOf(linkOf({ rx: "waist" }), { chart: "skin" });
    const [, fromZ, toZ] = patches.filter(([part]) => part === 0).at(-1);
    // The trunk's last row is the top of its cap, which is one unit high.
    const chestZ = 0.78 * (Math.max(fromZ, toZ) - 1);
    const at = (angleRad) =>
      patches.find(
        ([part, low, high, from, to]) =>
          part === 0 && low <= chestZ && chestZ < high && from <= angleRad && angleRad < to,
      )[5];
    near(at(0.01), new Map(table.rows).get("Chest"), 1);
    near(at(3.14), new Map(table.rows).get("Back"), 1);
  });

  it("gives the outage as the share of channels whose margin is below 0 dB", () => {
    for (const [tx, label, posture] of [
      ["left-wrist", "Left wrist", "walking"],
      ["left-ankle", "Left ankle", "standing"],
    ]) {
      const link = linkOf({ tx, posture }, RADIO);
      const [, , percent] = chartOf(linkOf({ tx: "head", posture }, RADIO), {
        chart: "skin",
        metric: "outage",
      }).table.rows.find(([site]) => site === label);
      const [replay, lost] = [new Replay(wban.simulate(link)), []];
      for (let trial = 0; trial < 4000; trial++)
        replay.trial(trial, 1, ({ reception }) => lost.push(Number(reception.marginDb < 0)));
      assert.ok(mean(lost) > 0.03);
      within(percent / 100, mean(lost), Math.sqrt((mean(lost) * (1 - mean(lost))) / 4000), tx);
    }
  });

  it("says what it needs", () => {
    assert.throws(
      () => chartOf({ topology: { mode: "sites" }, pathGain: {} }, { chart: "skin" }),
      /Set pathGain.model to "body"/,
    );
    assert.throws(() => chartOf(linkOf({}), { chart: "skin", metric: "outage" }), /Wire this plot after a receiver/);
    const jammed = linkOf({}, { ...RADIO, interference: {} });
    assert.throws(
      () => chartOf(jammed, { chart: "skin", metric: "outage" }),
      /the interference node follows the signal/,
    );
    assert.throws(() => chartOf(linkOf({}), { chart: "skin", metric: "ber" }), /only the path gain or the outage/);
  });
});
