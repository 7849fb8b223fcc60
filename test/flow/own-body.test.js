const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { bvhOf, strolling } = require("../support/bvh");
const { axis, chain } = require("../support/flows");
const { body, rowsOf } = require("../support/networks");
const { runtime } = require("../support/runtime");
const { correlation, near } = require("../support/statistics");

const dropped = (name, text) => ({ file: { name, base64: Buffer.from(text).toString("base64") } });
const BVH = bvhOf(strolling, { frames: 60 });
const MOVING = {
  topology: { mode: "sites", posture: "imported" },
  pathGain: { model: "body" },
  fading: { model: "body" },
};
const SHORT = { durationS: 1, runs: 2, workers: 1 };
const without = (object, ...names) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));

describe("a motion from the import node", () => {
  it("drives the posture in a flow as in the library, with the topology's seed, and survives JSON", async () => {
    const link = { ...MOVING, topology: { ...MOVING.topology, seed: 7 } };
    const channel = await runtime.payload({ import: dropped("walk.bvh", BVH), ...link });
    const [from] = (await wban.importFile(BVH)).channels;
    const own = wban.simulate(link, { from });
    assert.deepEqual(
      [channel.seed, channel.pathGain, channel.fading, channel.doubts],
      [7, own.pathGain, own.fading, []],
    );
    assert.deepEqual(wban.pathGain(wban.topology(from, link.topology), link.pathGain).pathGain, own.pathGain);
    const saved = JSON.parse(JSON.stringify(channel));
    assert.deepEqual(wban.replayChannel(saved, saved.trial).fading, own.fading);
  });

  it("is swept in time and beside other postures, with the sweep before or after the import node", async () => {
    const sweep = { axes: [axis("topology.posture", "walking, imported"), axis("topology.timeS", "0.25, 0.75")] };
    const file = dropped("walk.bvh", BVH);
    const gainsOf = async (steps) => (await runtime.payloads(steps, 4)).map(({ pathGain }) => pathGain.directDb);
    const gainsDb = await gainsOf({ import: file, sweep, ...MOVING });
    assert.deepEqual(await gainsOf({ sweep, import: file, ...MOVING }), gainsDb);
    assert.equal(new Set(gainsDb).size, 4);
  });

  it("feeds Monte Carlo runs on threads, and a network with a relay and its picture", async () => {
    const { topology, ...network } = body(["left-ankle", "back"], {}, without(MOVING, "topology"));
    const steps = { import: dropped("walk.bvh", BVH), topology: { ...topology, posture: "imported" }, ...network };
    const counted = await runtime.payloads(
      { ...without(steps, "traffic"), monteCarlo: { maxTrials: 50, workers: 2 } },
      2,
    );
    assert.ok(counted.every(({ trials, marginDbStd }) => trials === 50 && marginDbStd > 3));
    const rows = await runtime.payloads(
      { ...steps, mac: { ...SHORT, relay: "left-thigh", relayFor: "listed" }, plot: { chart: "body" } },
      2,
    );
    assert.deepEqual(
      rows.map(({ via }) => via),
      ["left-thigh", undefined],
    );
    const { subtitle, scene, levels } = runtime.node("plot").chart();
    assert.deepEqual(
      [subtitle, scene.timesS.at(-1), levels.map(({ name }) => name)],
      ["Imported motion of 1.97 s, 171 cm", 1.967, ["Back"]],
    );
  });

  it("says so if it is not used, or comes too late", async () => {
    const { doubts } = await runtime.payload({ import: dropped("walk.bvh", BVH), topology: { mode: "sites" } });
    assert.match(doubts.join(), /leaves the imported motion unused/);
    assert.match(
      await runtime.refusal({ topology: { mode: "sites" }, import: dropped("walk.bvh", BVH) }),
      /Put the import node before/,
    );
  });
});

describe("the body's pictures of rows", () => {
  const walking = { ...MOVING, topology: { mode: "network", sensors: ["left-ear", "back"], posture: "walking" } };
  const monteCarlo = { maxTrials: 3, workers: 1 };

  it("give each link a fading of its own", async () => {
    await runtime.payloads({ ...walking, monteCarlo, plot: { chart: "body" } }, 2);
    const levelsDb = runtime
      .node("plot")
      .chart()
      .levels.map(({ points }) => points.map(([, levelDb]) => levelDb));
    // Two strides hold about 12 independent fades. Shared draws would give a correlation near 1.
    assert.ok(correlation(...levelsDb) < 2.5 / Math.sqrt(12));
  });

  it("name the point of a sweep that the coloured body shows", async () => {
    const sweep = { axes: [axis("pathGain.extraGainDb", "0, 5")] };
    await runtime.payloads({ sweep, ...walking, monteCarlo, plot: { chart: "skin" } }, 4);
    assert.match(runtime.node("plot").chart().subtitle, /Only this is drawn: Extra gain 5 dB$/);
  });

  it("draw rows from a file, which holds no motion, on a standing body", async () => {
    const rows = await runtime.payloads({ import: dropped("walk.bvh", BVH), ...MOVING, monteCarlo, export: {} }, 1);
    const { links, subtitle } = wban.chartOf((await wban.importFile(rows[0])).messages, { chart: "body" });
    assert.deepEqual([links.length, /drawn standing/.test(subtitle)], [1, true]);
  });
});

describe("a network from the user's own losses", () => {
  const MAP = "0>1:58,2:70\n1>0:58,2:110\n2>0:70,1:110\n";
  const SITES = "right-hip, Chest, left wrist";
  const LOSSES = "chest, right-hip, 58\nright-hip, left-wrist, 70\nchest, left-wrist, 110";
  const busy = (pathGain) => body(["chest", "left-wrist"], { arrivals: "saturated" }, { pathGain });
  const MAC = { ...SHORT, access: "csma" };
  const figures = (rows) =>
    rows.map(({ marginDbMean, delivered, collisions }) => ({ marginDbMean, delivered, collisions }));

  it("gives each link its loss, and hides two sensors from each other by theirs", async () => {
    const hidden = await rowsOf(busy({ model: "table", losses: LOSSES }), MAC);
    const heard = await rowsOf(busy({ model: "table", losses: LOSSES.replace("110", "50") }), MAC);
    near(hidden[0].marginDbMean - hidden[1].marginDbMean, 12, 1e-6);
    assert.ok(hidden[1].collisions > 3 * heard[1].collisions);
    assert.deepEqual(
      hidden.map(({ warning }) => /no gain between/.test(warning)),
      [false, false],
    );
  });

  it("is named in one line of a row's label, which tells two tables apart", async () => {
    const labelOf = async (losses) => (await runtime.payload({ ...busy({ model: "table", losses }), mac: MAC })).label;
    const label = await labelOf(LOSSES);
    assert.match(label, /, losses=3 lines #\w+, /);
    assert.notEqual(await labelOf(LOSSES.replace("110", "50")), label);
  });

  it("is the same from a Castalia map with its sites, before or after the topology", async () => {
    const { topology, ...rest } = without(busy({}), "pathGain");
    const expected = figures(await runtime.payloads({ ...busy({ model: "table", losses: LOSSES }), mac: MAC }, 2));
    const map = { ...dropped("map.txt", MAP), sites: SITES };
    assert.deepEqual(figures(await runtime.payloads({ import: map, topology, ...rest, mac: MAC }, 2)), expected);
    assert.deepEqual(figures(await runtime.payloads({ topology, import: map, ...rest, mac: MAC }, 2)), expected);
    const [from] = (await wban.importFile(MAP, { sites: SITES })).channels;
    assert.deepEqual(figures(await rowsOf({ topology, ...rest }, MAC, { from })), expected);
  });

  it("reads lines as people type or paste them", () => {
    const lossOf = (losses) =>
      -wban.simulate({ topology: { mode: "sites", tx: "chest" }, pathGain: { model: "table", losses } }).pathGain
        .gainDb;
    for (const losses of [
      "Chest\tRight hip\t58,5\r\n",
      "from;to;loss\nright-hip;chest;58,5",
      "# mine\n\nchest right-hip 58.5 dB",
      "chest,right-hip,58.5,measured on Monday",
      'chest,right-hip,"58,5"',
      "back, chest, 70; chest, right-hip, 58.5",
      '"chest","right_hip","58.5" # standing',
      "chest, right-hip, 57\nright-hip, chest, 60",
    ])
      assert.equal(lossOf(losses), 58.5, losses);
    assert.throws(() => lossOf("chest,right-hip,58,70"), /line 1: "70" stands where a site should/);
    for (const gap of [",,", "\t\t"])
      assert.throws(() => lossOf(`chest,right-hip${gap}3.2`), /line 1: it needs two sites and a loss/);
    assert.throws(() => lossOf("chest, hip, 58"), /losses: line 1: "hip" is not one of the choices/);
  });

  it("says where the two directions differ, and that a walk changes nothing", () => {
    const topology = { mode: "sites", tx: "chest", posture: "walking" };
    const { doubts } = wban.simulate({
      topology,
      pathGain: { model: "table", losses: "chest,right-hip,57\nright-hip,chest,60" },
    });
    assert.match(doubts.join(), /differ: 57 and 60 dB.*The table's losses are fixed/);
  });

  it("refuses a map whose sites do not fit it, or that has no topology or a second path gain", async () => {
    await assert.rejects(
      wban.importFile(MAP, { sites: "chest, back" }),
      /the map has 3 nodes, .* the list has 2 sites/,
    );
    await assert.rejects(wban.importFile(MAP, { sites: "chest, back, chest" }), /Chest is listed twice/);
    const map = { ...dropped("map.txt", MAP), sites: SITES };
    assert.match(
      await runtime.refusal({ import: map, topology: { mode: "sites", tx: "back" } }),
      /no loss between Back and Right hip\. .*Right hip, Chest, Left wrist/,
    );
    assert.match(await runtime.refusal({ import: map, transmitter: {}, convolution: {} }), /needs a topology node/);
    assert.match(
      await runtime.refusal({ import: map, topology: { mode: "sites" }, pathGain: {} }),
      /Remove the path gain node/,
    );
  });
});

describe("flows that were saved before the body had pockets", () => {
  it("keep the points of a sweep of all sites, postures and models", async () => {
    for (const [param, count] of Object.entries({
      "topology.tx": 18,
      "topology.posture": 4,
      "pathGain.model": 9,
      "fading.model": 5,
      "mac.relay": 19,
    })) {
      await runtime.deploy(chain({ sweep: { axes: [axis(param, "all")] } }));
      runtime.send();
      assert.equal((await runtime.take())[0].sweep.points, count, param);
    }
  });
});
