const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { errorOf } = require("../support/arithmetic");
const { runLab } = require("../support/labs");
const { near, within } = require("../support/statistics");

async function rowsOf(name) {
  const flow = JSON.parse(readFileSync(join(__dirname, "..", "cases", name)));
  return (await runLab(flow, /./)).sent("battery");
}

describe("a saved network", () => {
  it("loses the packets of a burst that outlasts their retries @slow", async () => {
    // The interferer is on for a fifth of the time, a second at once.
    const [row] = await rowsOf("long-bursts-a.json");
    within(row.deliveryRatio, 0.8, errorOf(row, "deliveryRatio"), "delivery");
    assert.ok(row.deliveryRatioHigh < 0.95, "an interval that tells this from no loss");
  });

  it("pays for every frame of a sensor that wakes only twice in a run", async () => {
    // One frame of 759 symbols a second, at 600,000 symbols a second. Ever longer runs tend to 920 days.
    const [row] = await rowsOf("run-end-energy-a.json");
    assert.equal(row.deliveryRatio, 1);
    near(row.txShare, 759 / 600_000, 1e-9, "the share of sending");
    near(row.lifetimeDays / 920, 1, 0.01, "life");
  });

  it("books the losses of dead links to the channel, though their frames overlap", async () => {
    const rows = await rowsOf("dead-link-cause-a.json");
    assert.deepEqual(
      rows.map(({ offered, lostChannel, lostCollision }) => [offered, lostChannel, lostCollision]),
      [
        [100, 100, 0],
        [100, 100, 0],
      ],
    );
  });
});
