const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { runBatch } = require("../../dist/src/experiment/run/batch");
const { coherentEnergy } = require("../../dist/src/propagation/models/paths");
const { SEVEN, shadowed } = require("../support/flows");
const { atLevel, runHere } = require("../support/methods");
const { deviation, mean, near, within } = require("../support/statistics");

const rake = (samplesPerSymbol) => ({
  ...SEVEN,
  transmitter: { samplesPerSymbol, packetBits: 64 },
  receiver: { detector: "rake" },
});
const DEEP = atLevel(rake(256), 20);
const wasScreened = ({ warnings }) => warnings.some((text) => /channels were screened/.test(text));
const run = (link, settings) => runHere(wban.simulate(link), { method: "fast", precision: 0.001, ...settings });

describe("screening the channels of the fast method", () => {
  it("adds up the paths that a receiver cannot part", () => {
    const paths = { delaysNs: [0, 0.4, 0.9, 1.5, 9], re: [1, -0.5, 0, 0.3, 0], im: [0, 0, 0.25, 0.4, 2] };
    near(coherentEnergy(paths, 1), 0.5 ** 2 + 0.25 ** 2 + 0.25 + 4, 1e-12);
    near(coherentEnergy(paths, 0), 1 + 0.25 + 0.25 ** 2 + 0.25 + 4, 1e-12);
  });

  it("gives the rates and the mean margin that all of the same channels give @slow", () => {
    const [blocks, trials] = [40, 1000];
    const batch = { experiment: wban.simulate(DEEP), inputs: [], method: "fast", packetsPerChannel: 2, trials };
    const pairs = Array.from({ length: blocks }, (_, block) =>
      ["auto", "off"].map((screening) => runBatch({ ...batch, firstTrial: (block + 1) * trials, screening })),
    );
    assert.ok(pairs.every(([screened, all]) => wasScreened(screened) && screened.trials === all.trials));
    const figures = {
      ber: ({ fast }) => fast.ber.sum,
      per: ({ fast }) => fast.per.sum,
      outage: ({ fast }) => fast.outage.sum,
      margin: ({ distributions }) => distributions.marginDb.mean,
    };
    for (const [name, read] of Object.entries(figures)) {
      const differences = pairs.map(([screened, all]) => read(screened) - read(all));
      within(mean(differences), 0, deviation(differences) / Math.sqrt(blocks), name);
    }
  });

  it("leaves the first 1,000 trials alone, and is off unless it is asked for", async () => {
    const berOf = async (settings) => (await run(DEEP, settings)).row.ber;
    assert.equal(await berOf({ maxTrials: 1000, screening: "auto" }), await berOf({ maxTrials: 1000 }));
    assert.equal(wasScreened(await run(DEEP, { maxTrials: 1500 })), false);
    assert.equal(wasScreened(await run(DEEP, { maxTrials: 1500, screening: "auto" })), true);
  });

  const PLAIN = {
    "the channel is flat": shadowed("2.4ghz", 15),
    "all channels err about alike": atLevel(rake(256), 4),
    "the noise follows each channel": atLevel(rake(256), 14, "packet"),
    "echoes overlap later symbols": atLevel(rake(16), 20),
  };
  for (const [reason, link] of Object.entries(PLAIN)) {
    it(`works out every channel where ${reason}`, () => {
      const batch = { experiment: wban.simulate(link), inputs: [], method: "fast", firstTrial: 1000, trials: 50 };
      assert.deepEqual(runBatch({ ...batch, screening: "auto" }), runBatch(batch));
    });
  }
});
