const assert = require("node:assert/strict");
const { RandomStream, nameKey } = require("../../dist/src/random/stream");
const { STAGES } = require("../../dist/src/link/registry");
const { correlation, followsDistribution, mean, deviation, normalCdf, within } = require("../support/statistics");

describe("random streams", () => {
  const COUNT = 50_000;

  for (const [place, part] of ["seed", "point", "trial", "link", "stage"].entries()) {
    it(`are independent between neighbours in ${part}`, () => {
      const draws = Array.from({ length: COUNT + 10 }, (_, value) => {
        const stream = new RandomStream([1, 0, 0, 0, 7].with(place, value));
        return [stream.uniform(), stream.uniform()];
      });
      const column = (draw, step) => draws.slice(step, step + COUNT).map((pair) => pair[draw]);
      followsDistribution(column(0, 0), (x) => x, "first draws");
      for (const [draw, step] of [
        [0, 1],
        [0, 2],
        [0, 10],
        [1, 0],
        [1, 1],
      ]) {
        within(correlation(column(0, 0), column(draw, step)), 0, 1 / Math.sqrt(COUNT), "correlation");
      }
    });
  }

  it("do not repeat in 10⁷ trials @slow", () => {
    const starts = new BigUint64Array(1e7);
    const words = new Int32Array(starts.buffer);
    for (let trial = 0; trial < starts.length; trial++) {
      const stream = new RandomStream([1, 0, trial, 0, 7]);
      words[2 * trial] = stream.int32();
      words[2 * trial + 1] = stream.int32();
    }
    starts.sort();
    let repeats = 0;
    for (let i = 2; i < words.length; i += 2) if (words[i] === words[i - 2] && words[i + 1] === words[i - 1]) repeats++;
    assert.equal(repeats, 0);
  });

  it("tell apart keys that text or 32 bits would confuse", () => {
    const keys = [
      [1],
      [11],
      [1, 1],
      [0],
      [0, 0],
      [2 ** 32],
      [2 ** 32 + 1],
      [0, 1],
      [1, 0],
      [-1],
      ...Object.keys(STAGES).map((name) => [nameKey(name)]),
    ];
    assert.equal(new Set(keys.map((key) => new RandomStream(key).uniform())).size, keys.length);
  });

  it("draw normals", () => {
    const stream = new RandomStream([1]);
    followsDistribution(
      Array.from({ length: 20_000 }, () => stream.normal()),
      normalCdf,
      "normals",
    );
  });

  it("draw Poisson counts whose mean would underflow exp(−mean)", () => {
    const stream = new RandomStream([1]);
    const counts = Array.from({ length: 5000 }, () => stream.poisson(1800));
    within(mean(counts), 1800, Math.sqrt(1800 / 5000), "mean");
    within(deviation(counts), Math.sqrt(1800), Math.sqrt(1800 / 10_000), "deviation");
  });
});
