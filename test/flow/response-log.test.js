const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { chain } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { near } = require("../support/statistics");

describe("a log of impulse responses in a flow", () => {
  it("sends each as a numbered channel, with the gain offset", async () => {
    await runtime.deploy(chain({ import: { columns: "row=delay 1.0016 ns, 1=re, 2=im", gainOffsetDb: "-140" } }));
    runtime.send({ payload: readFileSync(join(__dirname, "../cases/cir-frames-a.log")) });
    const messages = await runtime.take(2);
    assert.deepEqual(
      messages.map(({ topic }) => topic),
      ["1", "2"],
    );
    near(messages[1].payload.pathGain.gainDb, 10 * Math.log10(8032 ** 2 + 39 ** 2 + 3960 ** 2 + 40 ** 2) - 140, 1e-9);
  });
});
