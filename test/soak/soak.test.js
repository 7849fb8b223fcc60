const assert = require("node:assert/strict");
const { SEVEN, TAB, awgn, axis, chain, fixedTrials, node, shadowed } = require("../support/flows");
const { runtime, sleep, until } = require("../support/runtime");
const { near } = require("../support/statistics");
const { liveThreads, releaseThreads } = require("../support/threads");

/** What a leak would add to. */
async function holdings() {
  await sleep(300);
  globalThis.gc();
  await sleep(100);
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  const listeners = [process, runtime.red.events].reduce(
    (sum, emitter) => emitter.eventNames().reduce((all, name) => all + emitter.listenerCount(name), sum),
    0,
  );
  return {
    megabytes: (heapUsed + arrayBuffers) / 2 ** 20,
    residentMegabytes: rss / 2 ** 20,
    listeners,
    handles: process.getActiveResourcesInfo().length,
  };
}

function assertFlat(early, late) {
  console.log(`      ${JSON.stringify(early)}\n      ${JSON.stringify(late)}`);
  near(late.megabytes, early.megabytes, 5, "megabytes held");
  assert.deepEqual([late.listeners, late.handles <= early.handles], [early.listeners, true]);
}

describe("a soak", () => {
  beforeEach(releaseThreads);

  const warnings = [];
  before(() => process.on("warning", (warning) => warnings.push(warning.message)));
  after(() => assert.deepEqual(warnings, []));

  it("of a million messages through the chain, a plot and the statistics node", async () => {
    await runtime.deploy(
      chain({
        control: {},
        sweep: { trials: 100_000 },
        ...shadowed("2.4ghz", 8, { packetBits: 256 }),
        plot: { metric: "gainDb" },
        statistics: {},
      }),
    );
    let early;
    for (let seed = 0; seed < 10; seed++) {
      runtime.send({ seed });
      assert.equal((await runtime.take())[0].payload.trials, 100_000);
      runtime.statuses = [];
      early ??= await holdings();
    }
    assertFlat(early, await holdings());
  });

  it("of 200 deploys of all three kinds during runs", async () => {
    const flow = chain({
      control: {},
      sweep: { axes: [axis("noise.levelDb", "0:99")] },
      ...awgn(4),
      plot: {},
      monteCarlo: fixedTrials(1e12),
      export: {},
    });
    const ids = ["monteCarlo", "sweep", "noise", "monteCarlo"];
    await runtime.deploy(flow);
    let early;
    for (let round = 0; round < 200; round++) {
      runtime.statuses = [];
      runtime.send();
      // Deploys fall while the threads start, and once they are at work.
      await (round % 2 ? sleep(round % 40) : until(() => /s left/.test(runtime.status("monteCarlo").text), "progress"));
      flow.find(({ id }) => id === ids[round % 4]).name = `round ${round}`;
      await runtime.redeploy(flow, ["full", "flows", "nodes"][round % 3]);
      assert.ok(liveThreads().length <= require("node:os").availableParallelism());
      if (round === 39) early = await holdings();
    }
    assert.deepEqual([runtime.at("out"), runtime.at("caught"), runtime.logs, liveThreads()], [[], [], [], []]);
    assertFlat(early, await holdings());
  });

  it("of nodes inside subflows with environment variables", async () => {
    const inner = chain({
      sweep: { axes: [axis("noise.noiseFigureDb", "10, 13")] },
      ...SEVEN,
      topology: { distanceMm: "${FAR}" },
      pathGain: { band: "${BAND}", shadowing: false },
      plot: {},
      monteCarlo: fixedTrials(20),
    })
      .filter(({ type }) => type.startsWith("wban-"))
      .map((one) => ({ ...one, z: "link", wires: [one.wires[0].filter((id) => id !== "out")] }));
    const subflow = {
      id: "link",
      type: "subflow",
      in: [{ wires: [{ id: "sweep" }] }],
      out: [{ wires: [{ id: "monteCarlo", port: 0 }] }],
    };
    const instance = (id, env) => ({
      ...node(id, "junction", {}, ["out"]),
      type: "subflow:link",
      env: Object.entries(env).map(([name, value]) => ({ name, value, type: "str" })),
    });
    const instances = [
      instance("near", { FAR: "30 cm", BAND: "2.4 GHz" }),
      instance("far", { FAR: "1 m", BAND: "UWB" }),
    ];
    const flow = [
      TAB,
      subflow,
      ...inner,
      ...instances,
      node("in", "junction", {}, ["near", "far"]),
      node("out", "junction"),
    ];
    let early;
    for (let round = 0; round < 40; round++) {
      await runtime.deploy(flow);
      runtime.send();
      assert.deepEqual((await runtime.take(4)).map(({ payload }) => payload.gainDbMean.toFixed(2)).sort(), [
        "-41.60",
        "-41.60",
        "-57.06",
        "-57.06",
      ]);
      assert.deepEqual(runtime.logs, []);
      if (round === 9) early = await holdings();
    }
    assertFlat(early, await holdings());
  });
});
