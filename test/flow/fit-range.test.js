const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { runtime } = require("../support/runtime");

const POINTS = [100, 200, 400, 800, 1200].map((distanceMm, i) => ({ distanceMm, gainDb: -40 - 6 * i + (i % 2) }));

describe("a fit of 100 to 1,200 mm", () => {
  const doubtsAt = async (distanceMm, payload) =>
    (await runtime.payload({ fit: {}, topology: { distanceMm }, pathGain: {} }, { payload })).doubts.join();

  it("is in doubt outside those distances, and not within them", async () => {
    assert.match(await doubtsAt(1900, POINTS), /above 1200 mm.*extrapolated/);
    assert.match(await doubtsAt(60, POINTS), /below 100 mm.*extrapolated/);
    assert.equal((await doubtsAt(100, POINTS)) + (await doubtsAt(1200, POINTS)), "");
  });

  it("takes its range from its points if it was saved without one", async () => {
    const { nearestMm, furthestMm, ...saved } = wban.fit(POINTS);
    assert.deepEqual([nearestMm, furthestMm], [100, 1200]);
    assert.match(await doubtsAt(1900, saved), /above 1200 mm/);
    assert.equal(await doubtsAt(1900, { ...saved, count: 5000 }), "");
  });
});
