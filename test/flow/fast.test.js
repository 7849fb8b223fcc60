const assert = require("node:assert/strict");
const { importFile, toCsv } = require("../../dist/src");
const { SEVEN, awgn, axis, chain, fixedTrials, node, shadowed, wire } = require("../support/flows");
const { DRAWN } = require("../support/methods");
const { countsOf, csvRows, timeless } = require("../support/rows");
const { runtime, until } = require("../support/runtime");
const { nonFiniteIn } = require("../support/statistics");

const FAST = { method: "fast" };
const chart = () => runtime.node("plot").chart();
const estimates = () => chart()?.series?.filter(({ mark }) => mark === "estimates") ?? [];

describe("the fast method in a flow", () => {
  it("gives rates with no counts, where a flow that names no method counts", async () => {
    const row = await runtime.payload({ ...shadowed("2.4ghz", 20), monteCarlo: FAST });
    assert.deepEqual(
      [row.method, row.stop, row.warning, nonFiniteIn(row)],
      ["fast", "precision", undefined, undefined],
    );
    assert.ok(row.berLow < row.ber && row.ber < row.berHigh && row.berHigh < 1e-9);
    assert.deepEqual(
      ["bits", "bitErrors", "packets", "packetErrors"].filter((name) => name in row),
      [],
    );
    assert.equal((await runtime.payload({ ...awgn(4), monteCarlo: {} })).method, "count");
  });

  it("gives a bound, and no certain zero, for a link far too strong for its sums", async () => {
    const row = await runtime.payload({ ...awgn(60), monteCarlo: FAST });
    assert.deepEqual([row.ber, row.berHigh, row.stop], [0, 1e-25, "precision"]);
    await until(() => /^BER < 1e-15/.test(runtime.status("monteCarlo").text), "the bound as its status");
  });

  it("stops at its precision, with the same row on any number of workers @slow", async () => {
    const rowAt = async (precision, workers) =>
      timeless(await runtime.payload({ ...DRAWN["a rake at 8 dB"], monteCarlo: { ...FAST, precision, workers } }));
    const [coarse, fine] = [await rowAt("10%", 1), await rowAt(0.02, 1)];
    for (const workers of [2, 5]) assert.deepEqual(await rowAt(0.02, workers), fine);
    const precisionOf = ({ ber, berLow, berHigh }) => (berHigh - berLow) / 2 / ber;
    assert.ok(precisionOf(coarse) <= 0.1 && precisionOf(fine) <= 0.02 && fine.trials > coarse.trials);
  });

  it("counts where the channel is estimated from a preamble, and says so", async () => {
    const steps = awgn(5, { preambleSymbols: 16 }, { knowledge: "preamble" });
    const counted = await runtime.payload({ ...steps, monteCarlo: {} });
    await runtime.deploy(chain({ ...steps, monteCarlo: FAST }));
    runtime.send();
    const [{ payload: row, warnings }] = await runtime.take();
    assert.deepEqual([row.method, countsOf(row)], ["count", countsOf(counted)]);
    assert.match(warnings.join(), /errors were counted, since the receiver's estimate/);
  });

  it("has a doubt where a few rare channels carry the mean", async () => {
    const steps = { ...DRAWN["a rake at 14 dB"], noise: { mode: "ebn0", levelDb: 20, reference: "packet" } };
    const row = await runtime.payload({ ...steps, monteCarlo: { ...FAST, maxTrials: 500 } });
    assert.equal(row.stop, "maxTrials");
    assert.match(row.warning, /A few rare channels .* Allow more trials/);
  });

  it("is told from counting in a plot, and in a file with both", async () => {
    const flow = chain(
      { sweep: { axes: [axis("noise.levelDb", "4, 6")] }, ...awgn(4), monteCarlo: {}, plot: {} },
      node("fast", "monteCarlo", FAST, ["plot"]),
    );
    await runtime.deploy(wire(flow, "receiver", "fast"));
    runtime.send();
    const rows = (await runtime.take(4)).map(({ payload }) => payload);
    assert.deepEqual(
      estimates()
        .map(({ hollow = false, points }) => [hollow, points.length])
        .sort(),
      [
        [false, 2],
        [true, 2],
      ],
    );
    assert.match(chart().subtitle, /open: fast method/);
    const { messages } = await importFile(toCsv(rows), {}, "rows.csv");
    assert.deepEqual(
      messages.map(({ payload }) => [payload.method, payload.ber]).sort(),
      rows.map(({ method, ber }) => [method, ber]).sort(),
    );
    assert.deepEqual(
      csvRows(toCsv(rows))
        .map(({ method, bitErrors }) => `${method} ${bitErrors > 0}`)
        .sort(),
      ["count true", "count true", "fast false", "fast false"],
    );
  });

  it("names a count's theory for its own channels under multipath, in the legend and the table", async () => {
    async function namesFor(steps) {
      const sweep = { axes: [axis("noise.levelDb", "4, 6")] };
      await runtime.deploy(chain({ sweep, ...steps, monteCarlo: fixedTrials(50), plot: {} }));
      runtime.send();
      await runtime.take(2);
      const { table } = await runtime.ask("GET", "plot/plot/details");
      const lines = chart().series.filter(({ mark }) => mark === "dashed");
      return [...lines.map(({ name }) => name), ...table.columns.filter((title) => /theory/i.test(title))];
    }
    const own = "Theory for the counted channels";
    assert.deepEqual(await namesFor(DRAWN["a rake at 8 dB"]), [own, own]);
    assert.deepEqual(await namesFor(shadowed("2.4ghz", 4)), ["Theory", "BER in theory"]);
  });

  it("screens its channels alike on any number of workers @slow", async () => {
    const steps = DRAWN["a rake at 12 dB against the mean gain"];
    async function runOn(workers) {
      await runtime.deploy(chain({ ...steps, monteCarlo: { ...FAST, screening: "auto", maxTrials: 12_000, workers } }));
      runtime.send();
      const [{ payload, warnings }] = await runtime.take();
      assert.match(warnings.join(), /channels were screened/);
      return timeless(payload);
    }
    assert.deepEqual(await runOn(3), await runOn(1));
  });

  it("colours a body from the rows of a network", async () => {
    const topology = { mode: "network", sensors: ["chest", "head", "left-ankle"] };
    await runtime.deploy(
      chain({ ...SEVEN, topology, pathGain: { band: "900mhz" }, monteCarlo: FAST, plot: { chart: "body" } }),
    );
    runtime.send();
    await runtime.take(3);
    assert.equal(chart().links.length, 3);
    assert.match(chart().grades[0], /PER/);
  });
});

describe("a curve that sharpens", () => {
  const sweep = { axes: [axis("noise.levelDb", "2:1:7")] };

  for (const [method, steps] of Object.entries({ count: awgn(4), fast: DRAWN["a rake at 8 dB"] })) {
    it(`has a rough value for every point before the first row, by the ${method} method`, async () => {
      const monteCarlo = { method, precision: 0.001, ...fixedTrials(1e12) };
      await runtime.deploy(chain({ sweep, ...steps, monteCarlo, plot: {} }));
      runtime.send();
      await until(() => /6 still rough/.test(chart()?.subtitle), "six rough points");
      assert.deepEqual([estimates()[0].points.length, runtime.at().length], [6, 0]);
    });
  }

  it("ends with the rows, in their number and order, as if no plot were there", async () => {
    const steps = { sweep, ...awgn(4), monteCarlo: fixedTrials(3000) };
    const alone = await runtime.payloads(steps, 6);
    const rows = await runtime.payloads({ ...steps, plot: {} }, 6);
    assert.deepEqual(rows.map(timeless), alone.map(timeless));
    assert.deepEqual(
      estimates().map(({ points }) => points.map((point) => point[1])),
      [rows.map(({ ber }) => ber)],
    );
    assert.doesNotMatch(chart().subtitle, /rough|fast/);
  });

  it("sends no rough value past a node that may change or stop the rows", async () => {
    const steps = {
      sweep,
      ...awgn(4),
      monteCarlo: fixedTrials(3000),
      function: { func: "return null;", outputs: 1 },
      plot: {},
    };
    await runtime.deploy(wire(chain(steps), "monteCarlo", "out"));
    runtime.send();
    await runtime.take(6);
    assert.deepEqual(estimates(), []);
  });
});
