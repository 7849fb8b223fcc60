const assert = require("node:assert/strict");
const { runtime } = require("../support/runtime");

const MAP = { payload: "1>0:57\n0>1:57\n" };
const ONE_LINK = { link: "1>0" };
const RADIO = { transmitter: { preset: "2.4ghz-971.4" }, convolution: {}, noise: {}, receiver: {} };
const NETWORK = { ...RADIO, traffic: {}, mac: { workers: 1, durationS: 5, runs: 2 } };

describe("a Castalia map into the mac node", () => {
  it("is refused while it has several links", async () => {
    assert.match(
      await runtime.refusal({ import: {}, ...NETWORK }, MAP),
      /2 links of a Castalia map.*hub.*Type one link/,
    );
    assert.deepEqual(runtime.at(), []);
  });

  it("runs with the one link that a flow lets through @slow", async () => {
    const filter = { func: 'return msg.topic === "1>0" ? msg : null;', outputs: 1 };
    const row = await runtime.payload({ import: {}, function: filter, ...NETWORK }, MAP);
    assert.deepEqual([row.deliveryRatio, row.warning], [1, undefined]);
  });

  it("runs with one link, whether that is chosen or the only one", async () => {
    assert.equal((await runtime.payload({ import: ONE_LINK, ...NETWORK }, MAP)).deliveryRatio, 1);
    assert.equal((await runtime.payload({ import: {}, ...NETWORK }, { payload: "1>0:57" })).deliveryRatio, 1);
  });
});

describe("a topology beside an imported loss", () => {
  const doubtsOf = async (steps, msg = MAP) => (await runtime.payload(steps, { ...msg })).doubts.join();
  const WALK = { mode: "sites", posture: "walking" };

  it("is in doubt if it walks, up to the network's row", async () => {
    const { warning } = await runtime.payload({ import: ONE_LINK, topology: WALK, ...NETWORK }, MAP);
    assert.match(warning, /imported loss is fixed, so the topology's walk does not change it/);
  });

  it("is in doubt before the import node too, and for a posture", async () => {
    const file = { name: "map.txt", base64: Buffer.from(MAP.payload).toString("base64") };
    const steps = { topology: { mode: "sites", posture: "sitting" }, import: { ...ONE_LINK, file } };
    assert.match(await doubtsOf(steps, {}), /topology's posture does not change it/);
  });

  it("is in doubt for a typed distance only where a signal is received", async () => {
    const placed = { import: ONE_LINK, topology: { distanceMm: 900 } };
    assert.match(await doubtsOf({ ...placed, ...RADIO }), /topology's distance does not change it/);
    assert.equal(await doubtsOf(placed), "");
  });

  it("may name the sites, or only give the seed", async () => {
    for (const topology of [{ mode: "sites" }, { seed: 5 }])
      assert.equal(await doubtsOf({ import: ONE_LINK, topology, ...RADIO }), "");
  });
});
