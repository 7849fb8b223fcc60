const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { JOIN, SEVEN, SPLIT, axis, chain, fixedTrials } = require("../support/flows");
const { csvRows } = require("../support/rows");
const { runtime, until } = require("../support/runtime");

const TOO_NEAR = { ...SEVEN, topology: { distanceMm: 30 }, transmitter: { packetBits: 64 } };
const DOUBT = /below 50 mm/;
const fillOf = async (id, fill) => until(() => runtime.status(id).fill === fill, `${id} to be ${fill}`);

describe("a doubt", () => {
  for (const counter of [{ monteCarlo: fixedTrials(20) }, { statistics: {} }]) {
    const [name] = Object.keys(counter);
    it(`reaches every status, the row, the figure and the CSV, through the ${name} node`, async () => {
      await runtime.deploy(chain({ sweep: { trials: 1 }, ...TOO_NEAR, ...counter, plot: {}, export: {} }));
      runtime.send();
      const [{ payload, warnings, doubts }] = await runtime.take();
      assert.match(csvRows(payload)[0].warning, DOUBT);
      assert.deepEqual([doubts.length, warnings.length], [1, 2], "the assumed number of paths is no doubt");
      const chart = runtime.node("plot").chart();
      assert.deepEqual(chart.doubts, doubts);
      assert.match(await wban.toSvg(chart), DOUBT);
      await fillOf("topology", "green");
      for (const id of ["pathGain", "receiver", name, "plot", "export"]) await fillOf(id, "yellow");
      assert.deepEqual(runtime.warnings(), doubts, "it is logged once, where it arose");
    });
  }

  it("stays with its own row through join and split, and with a row that became text", async () => {
    const steps = {
      sweep: { axes: [axis("topology.distanceMm", "30, 300")] },
      ...TOO_NEAR,
      monteCarlo: fixedTrials(2),
    };
    const rows = await runtime.payloads({ ...steps, join: JOIN, split: SPLIT, plot: {} }, 2);
    assert.deepEqual([DOUBT.test(rows[0].warning), rows[1].warning], [true, undefined]);
    assert.match(runtime.node("plot").chart().doubts[0], DOUBT);
    assert.deepEqual(wban.chartOf([{ payload: JSON.parse(JSON.stringify(rows[0])) }]).doubts, [rows[0].warning]);
  });

  it("leaves a picture with the message that had it", async () => {
    await runtime.payload({ ...TOO_NEAR, plot: {} });
    assert.match(runtime.node("plot").chart().doubts[0], DOUBT);
    runtime.send({ params: { topology: { distanceMm: 300 } } });
    await runtime.take();
    assert.equal(runtime.node("plot").chart().doubts, undefined);
  });

  it("goes from channels into their fit, and its picture", async () => {
    const sweep = { axes: [axis("topology.distanceMm", "30, 100, 300")], trials: 3 };
    await runtime.payload({ sweep, topology: {}, pathGain: {}, fit: {}, plot: {} });
    assert.match(runtime.node("plot").chart().doubts[0], DOUBT);
    await fillOf("fit", "yellow");
  });

  it("about the reading of a file reaches the row of a replay", async () => {
    const payload = "Delay (ns),Re,Im\n0,0.001,0\n# moved the antenna\n9,0,0.001";
    const row = await runtime.payload({ import: {}, monteCarlo: fixedTrials(2) }, { payload });
    assert.match(row.warning, /left out, for being a comment/);
    assert.equal(
      (await wban.monteCarlo((await wban.importFile(payload)).channels[0], fixedTrials(2))).row.warning,
      row.warning,
    );
  });

  it("is not told from a routine note by its words", async () => {
    const payload = "assumed delay (ns),Re,Im\n0,0.001,0\n9,0,0.001";
    const { doubts } = await runtime.payload({ import: { unit: "us" } }, { payload });
    assert.match(doubts[0], /"assumed delay .*was read in us/);
    await fillOf("import", "yellow");
  });

  it("is never raised by the default chain", async () => {
    const row = await runtime.payload({ ...SEVEN, monteCarlo: fixedTrials(1000) });
    assert.deepEqual([row.warning, runtime.warnings()], [undefined, []]);
  });
});

describe("a channel of release 0.1.0", () => {
  const stored = () => JSON.parse(readFileSync(join(__dirname, "..", "fixtures", "format-1", "channel.json")));
  const steps = { receiver: {}, monteCarlo: fixedTrials(5) };

  it("is not called corrected where its recipe gives what it gave", async () =>
    assert.doesNotMatch((await runtime.payload(steps, { payload: stored() })).warning ?? "", /Release/));

  it("whose result has been corrected still runs, with or without its samples, and says so", async () => {
    const whole = stored();
    whole.recipe.at(-1).params.temperatureK = 77;
    const bare = { ...whole, signal: { ...whole.signal, re: "317 values", im: "317 values" } };
    for (const payload of [whole, bare])
      assert.match((await runtime.payload(steps, { payload })).warning, /^Release 0.1.0 made this.*upgrade notes/);
  });
});
