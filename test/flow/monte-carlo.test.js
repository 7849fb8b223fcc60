const assert = require("node:assert/strict");
const { version } = require("../../package.json");
const { SEVEN, awgn, axis, chain, fixedTrials, shadowed } = require("../support/flows");
const { countsOf, timeless } = require("../support/rows");
const { runtime, sleep, until } = require("../support/runtime");
const { near } = require("../support/statistics");
const { liveThreads, releaseThreads } = require("../support/threads");

const ENDLESS = fixedTrials(1e12);
const progressing = () => until(() => /\d+%, \d+ s left/.test(runtime.status("monteCarlo").text), "progress");

describe("the Monte Carlo node", () => {
  it("sends a flat row of finite numbers and strings, with the recipe and the version beside it", async () => {
    await runtime.deploy(
      chain({ ...SEVEN, receiver: { name: "Mine", detector: "rake" }, monteCarlo: { maxTrials: 20 } }),
    );
    runtime.send({ kept: 1 });
    const [{ payload: row, recipe, distributions, ...msg }] = await runtime.take();
    assert.ok(Object.values(row).every((value) => typeof value === "string" || Number.isFinite(value)));
    for (const name of [
      "seed",
      "trials",
      "bits",
      "berLow",
      "perHigh",
      "seconds",
      "gainDbMean",
      "gainDbStd",
      "gainDbP5",
      "rmsDelaySpreadNsMean",
    ])
      assert.ok(name in row, name);
    assert.deepEqual(
      [row.label, recipe.length, msg.version, msg.kept, distributions.gainDb.count],
      ["Mine, detector=rake", 7, version, 1, 20],
    );
  });

  it("stops with the very packet that reaches the target, whatever the number of workers @slow", async () => {
    const steps = shadowed("400mhz", 25);
    const rows = [];
    for (const workers of [1, 2, 5])
      rows.push(timeless(await runtime.payload({ ...steps, monteCarlo: { targetErrors: 300, workers } })));
    assert.deepEqual(rows.slice(1), [rows[0], rows[0]]);
    assert.deepEqual([rows[0].stop, rows[0].packetErrors], ["targetErrors", 300]);
    assert.deepEqual(
      countsOf(await runtime.payload({ ...steps, monteCarlo: fixedTrials(rows[0].trials) })),
      countsOf(rows[0]),
    );
    assert.equal((await runtime.payload({ ...steps, monteCarlo: fixedTrials(rows[0].trials - 1) })).packetErrors, 299);
  });

  it("stops by time, and gives no errors an upper bound", async () => {
    const row = await runtime.payload({ ...awgn(30), monteCarlo: { maxTrials: 1e12, maxSeconds: 0.5 } });
    assert.deepEqual([row.stop, row.ber, row.berLow], ["maxSeconds", 0, 0]);
    near(row.berHigh * row.bits, -Math.log(0.025), 0.2);
    await until(() => runtime.status("monteCarlo").text.startsWith("BER < "), "a bound in the status");
  });

  it("takes packets as the unit for that bound where the channel varies", async () => {
    const row = await runtime.payload({ ...shadowed("2.4ghz", 40), monteCarlo: fixedTrials(1000) });
    near(row.berHigh, row.perHigh / 2, 1e-12);
  });

  it("gives channel statistics for a chain with no receiver", async () => {
    const row = await runtime.payload({ delayProfile: {}, monteCarlo: { maxTrials: 100 } });
    assert.deepEqual([row.trials, row.stop, "ber" in row, "pathCountMean" in row], [100, "maxTrials", false, true]);
  });

  for (const [func, place] of [
    ["msg.payload.link.distanceMm = 500", "link.distanceMm"],
    ["msg.payload.pathGain.gainDb -= 10", "pathGain.gainDb"],
    ["msg.payload.signal.re[77] += 1e-9", "signal.re"],
  ]) {
    it(`detects that a foreign node changed ${place}, and points to the statistics node`, async () => {
      const message = await runtime.refusal({ ...SEVEN, function: { func: `${func}; return msg;` }, monteCarlo: {} });
      assert.ok(message.includes(`changed payload.${place}`) && message.includes("statistics node"), message);
    });
  }

  it("lets a foreign node pass that changes nothing of the channel", async () => {
    const row = await runtime.payload({
      ...awgn(4),
      function: { func: "msg.payload.note = 1; return msg;" },
      monteCarlo: fixedTrials(3),
    });
    assert.equal(row.trials, 3);
  });

  it("sends what it has on msg.reset, marked as cancelled, and stops the sweep that feeds it", async () => {
    await runtime.deploy(chain({ sweep: { axes: [axis("noise.levelDb", "0:99")] }, ...awgn(4), monteCarlo: ENDLESS }));
    runtime.send();
    await progressing();
    runtime.send({ reset: true }, "monteCarlo");
    const [{ payload: row }] = await runtime.take();
    assert.ok(row.stop === "cancelled" && row.trials > 0);
    await sleep(500);
    assert.equal(runtime.at("out").length, 0);
    assert.match(runtime.status("sweep").text, /^stopped/);
    runtime.send({ params: { monteCarlo: { maxTrials: 2 }, sweep: { axes: [] } } });
    assert.equal((await runtime.take())[0].payload.trials, 2);
  });

  it("refuses what its queue cannot hold, and loses nothing in silence", async () => {
    await runtime.deploy(chain({ topology: {}, monteCarlo: ENDLESS }));
    for (let i = 0; i < 1003; i++) runtime.send();
    await until(() => runtime.at("caught").length === 3);
    assert.match(await runtime.error(), /The queue is full: 1000 messages are waiting/);
  });

  it("runs a killed worker's batch again, to the same counts @slow", async () => {
    await releaseThreads();
    const steps = { ...shadowed("2.4ghz", 8), monteCarlo: fixedTrials(150_000, { workers: 2 }) };
    const undisturbed = await runtime.payload(steps);
    runtime.statuses = [];
    runtime.send();
    await progressing();
    assert.equal(liveThreads().length, 2);
    await liveThreads()[0].terminate();
    assert.equal(runtime.at("out").length, 0, "the run had ended before the kill");
    assert.deepEqual(timeless((await runtime.take())[0].payload), timeless(undisturbed));
  });

  for (const [kind, changed] of [
    ["full", "none"],
    ["flows", "noise"],
    ["nodes", "monteCarlo"],
    ["nodes", "sweep"],
    ["nodes", "noise"],
  ]) {
    it(`ends a run at a ${kind} deploy that changes ${changed}, with no late message`, async () => {
      await releaseThreads();
      const flow = chain({ sweep: { axes: [axis("noise.levelDb", "0:99")] }, ...awgn(4), monteCarlo: ENDLESS });
      await runtime.deploy(flow);
      runtime.send();
      await progressing();
      await runtime.redeploy(
        flow.map((one) => (one.id === changed ? { ...one, name: "changed" } : one)),
        kind,
      );
      await sleep(300);
      assert.notEqual(runtime.status("monteCarlo").fill, "blue");
      runtime.statuses = [];
      await sleep(700);
      assert.deepEqual([runtime.at("out"), runtime.at("caught"), runtime.statuses], [[], [], []]);
      if (kind === "nodes" && changed !== "monteCarlo") await runtime.redeploy([]);
      assert.deepEqual(liveThreads(), []);
    });
  }
});
