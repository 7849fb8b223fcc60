const assert = require("node:assert/strict");
const { SEVEN, axis, chain, fixedTrials, node, wire } = require("../support/flows");
const { countsOf } = require("../support/rows");
const { runtime } = require("../support/runtime");
const { near } = require("../support/statistics");

describe("the statistics node", () => {
  it("gives the rows that the Monte Carlo node gives for the same trials", async () => {
    const sweep = { axes: [axis("transmitter.powerDbm", "-36, -30")], trials: 150 };
    const steps = { ...SEVEN, transmitter: { packetBits: 128 } };
    const counted = await runtime.payloads({ sweep, ...steps, statistics: {} }, 2);
    const replayed = await runtime.payloads(
      { sweep: { ...sweep, trials: 1 }, ...steps, monteCarlo: fixedTrials(150) },
      2,
    );
    counted.forEach((row, i) => {
      assert.ok(row.bitErrors > 0);
      assert.deepEqual([countsOf(row), Object.keys(row)], [countsOf(replayed[i]), Object.keys(replayed[i])]);
      for (const name of ["gainDbMean", "gainDbStd", "gainDbP5", "berTheory"])
        near(row[name], replayed[i][name], 1e-9, name);
    });
  });

  it("counts what a foreign node made of the channel, on each branch apart", async () => {
    const lossy = node("lossy", "function", { func: "msg.payload.pathGain.gainDb -= 10; return msg;" }, ["statistics"]);
    await runtime.deploy(
      wire(chain({ sweep: { trials: 50 }, topology: {}, pathGain: {}, statistics: {} }, lossy), "pathGain", "lossy"),
    );
    runtime.send();
    const [plain, changed] = (await runtime.take(2)).map(({ payload }) => payload);
    assert.deepEqual([plain.trials, changed.trials], [50, 50]);
    near(plain.gainDbMean - changed.gainDbMean, 10, 1e-9);
  });

  it("does not hang on a dropped or a failed message", async () => {
    const func = "if (msg.trial === 3) throw new Error('no'); return msg.trial === 9 ? null : msg;";
    await runtime.deploy(
      chain({ sweep: { trials: 10 }, topology: {}, function: { func }, statistics: { idleSeconds: 0.2 } }),
    );
    runtime.send();
    await runtime.error();
    const [{ payload: row }] = await runtime.take();
    assert.deepEqual([row.trials, row.missing, row.stop], [8, 2, "incomplete"]);
  });

  it("counts messages from no sweep until a silence, or until msg.complete", async () => {
    await runtime.deploy(chain({ topology: {}, statistics: { idleSeconds: 0.2 } }));
    for (const msg of [{}, { complete: true }, {}, {}, {}]) runtime.send(msg);
    assert.deepEqual(
      (await runtime.take(2)).map(({ payload }) => [payload.trials, payload.stop]),
      [
        [2, "complete"],
        [3, "idle"],
      ],
    );
  });
});
