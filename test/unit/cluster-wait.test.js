const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { Waiting } = require("../../dist/src/cluster/waiting");
const { runBatch } = require("../../dist/src/experiment/run/batch");
const { resultOf } = require("../../dist/src/experiment/rows/row");
const { MONTE_CARLO_FIELDS, runExperiment } = require("../../dist/src/experiment/run/experiment");
const { sampleOf } = require("../../dist/src/experiment/run/sample");
const { parseSettings } = require("../../dist/src/params/parse");
const { awgn, fixedTrials } = require("../support/flows");

describe("the wait for a cluster", () => {
  let nowMs;
  beforeEach(() => {
    nowMs = 0;
    performance.now = () => nowMs;
  });
  afterEach(() => delete performance.now);

  function hear(waiting, trouble, seconds) {
    for (let second = 0; second < seconds; second++, nowMs += 1000) waiting.hear(trouble);
    return [waiting.isOverdue, waiting.totalS];
  }

  it("goes on through other troubles, and starts anew after a worker has come", () => {
    const waiting = new Waiting(10);
    assert.deepEqual(hear(waiting, "no worker", 9), [false, 9]);
    assert.deepEqual(hear(waiting, undefined, 100), [false, 9]);
    assert.deepEqual(hear(waiting, "no Redis", 6), [false, 15]);
    assert.deepEqual(hear(waiting, "no worker", 4), [true, 19]);
  });

  it("starts anew for a later click, and has no end with a limit of 0", () => {
    const waiting = new Waiting(10);
    hear(waiting, "no worker", 10);
    nowMs += 60_000;
    assert.equal(waiting.isOverdue, false);
    assert.equal(hear(waiting, "no worker", 9)[0], false);
    assert.equal(hear(new Waiting(0), "no worker", 1000)[0], false);
  });

  it("counts against a Monte Carlo run's time limit only if it has no limit of its own", async () => {
    const params = parseSettings(
      "monteCarlo",
      MONTE_CARLO_FIELDS,
      fixedTrials(1e9, { maxSeconds: 60, targetErrors: 2e4 }),
    );
    for (const [hasLimit, stop] of [
      [true, "targetErrors"],
      [false, "maxSeconds"],
    ]) {
      const executor = {
        capacity: 1,
        async run(batch) {
          nowMs += 100_000;
          if (hasLimit) this.waitedS = (this.waitedS ?? 0) + 100;
          return runBatch(batch);
        },
      };
      const channel = wban.simulate(awgn(-20, { packetBits: 16 }));
      assert.equal((await runExperiment(channel, params, executor, { chores: { sampleOf, resultOf } })).row.stop, stop);
    }
  });
});
