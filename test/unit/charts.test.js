const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { chartCsv } = require("../../dist/src/charts/table");
const { CHART_KINDS } = require("../../dist/src/charts/options");
const { SEVEN, awgn } = require("../support/flows");
const { body, resultsOf } = require("../support/networks");
const { dB, mean, near, nonFiniteIn } = require("../support/statistics");

const upTo = (count, more) => wban.simulate({ ...Object.fromEntries(Object.entries(SEVEN).slice(0, count)), ...more });
const chartOf = (payload, settings) => wban.chartOf([{ payload }], settings);
const marked = (chart, mark) => chart.series.filter((series) => series.mark === mark && series.points.length);

/** Messages of rows, as a sweep and a statistics node would give them. */
function rows(levels, { topic, rates = [1e6] } = {}) {
  const sizes = {
    "noise.levelDb": levels.length,
    ...(rates.length > 1 ? { "transmitter.sampleRateHz": rates.length } : {}),
  };
  return rates.flatMap((sampleRateHz, i) =>
    levels.map((levelDb, j) => {
      const channels = [0, 1, 2].map((trial) => wban.simulate(awgn(levelDb, { sampleRateHz }), { trial }));
      const values = {
        "noise.levelDb": levelDb,
        ...(rates.length > 1 ? { "transmitter.sampleRateHz": sampleRateHz } : {}),
      };
      const { row, distributions } = wban.statistics(channels);
      return {
        payload: row,
        distributions,
        topic,
        recipe: channels[0].recipe,
        sweep: { id: "run", index: i * levels.length + j, values, sizes },
      };
    }),
  );
}

describe("charts", () => {
  it("mark each decade of an axis that spans eleven", async () => {
    const messages = rows([0, 4]);
    Object.assign(messages[1].payload, { method: "fast", ber: 5e-12, berLow: 4e-12, berHigh: 6e-12 });
    const svg = await wban.toSvg(wban.chartOf(messages));
    for (const tick of ["10⁻³", "10⁻⁵", "10⁻⁷", "10⁻⁹", "10⁻¹¹"]) assert.ok(svg.includes(`>${tick}<`), tick);
  });

  it("draw what fits after each stage", () => {
    const titles = [1, 2, 3, 4, 5, 6, 7].map((count) => chartOf(upTo(count)).title);
    assert.deepEqual(titles, [
      "A link of 300 mm",
      "Path gain against distance",
      "Power delay profile",
      "Waveform",
      "Waveform",
      "Waveform",
      "Constellation",
    ]);
    assert.equal(chartOf(upTo(3, { analyzer: {} })).title, "Impulse response from S21");
    assert.equal(chartOf(upTo(3, { analyzer: { mode: "measure" } })).title, "Frequency response");
  });

  it("can all be written as SVG, from finite numbers", async () => {
    const channel = wban.simulate({ ...SEVEN, topology: { mode: "sites" }, analyzer: {} });
    const fit = wban.fit([100, 200, 400, 800].map((distanceMm, i) => ({ distanceMm, gainDb: -40 - 3 * i - (i % 2) })));
    const grid = rows([0, 4, 12], { rates: [1e6, 2e6] });
    const inputs = { curve: grid, heatmap: grid, fit: [{ payload: fit }], residuals: [{ payload: fit }] };
    const results = await resultsOf(body(2, { deadlineMs: 1 }), { durationS: 1, runs: 2 });
    const sensors = results.map((result) => ({ payload: wban.battery(result).row, activity: result.activity }));
    for (const kind of ["timeline", "latency", "losses", "energy"]) inputs[kind] = sensors;
    inputs.skin = [{ payload: wban.simulate({ topology: { mode: "sites" }, pathGain: { model: "body" } }) }];
    for (const kind of Object.keys(CHART_KINDS)) {
      const chart = wban.chartOf(inputs[kind] ?? [{ payload: channel }], { chart: kind });
      const svg = await wban.toSvg(chart);
      assert.equal(nonFiniteIn(chart), undefined, kind);
      assert.ok(svg.includes(chart.title) && !/NaN|undefined/.test(svg), kind);
    }
  });

  it("show the gain with the model's line, its ±σ band and free space", () => {
    const chart = chartOf(upTo(2));
    const [distance, level, low, high] = marked(chart, "band")[0].points[0];
    near(level, -8.42 * Math.log10(distance) - 31.8, 1e-9);
    near(high - low, 2 * 2.8, 1e-9);
    near(marked(chart, "dotted")[0].points[0][1], 20 * Math.log10(299.792458 / 4.1 / (4 * Math.PI * distance)), 1e-9);
    assert.deepEqual([chart.x.label, chart.y.label], ["Distance (mm)", "Path gain (dB)"]);
  });

  it("put thermal noise at −174 dBm/Hz in the spectrum", () => {
    const channel = wban.simulate({ transmitter: { powerDbm: -150 }, noise: { noiseFigureDb: 0 } });
    const levels = chartOf(channel, { chart: "spectrum" }).series[0].points.map(([, level]) => 10 ** (level / 10));
    near(dB(mean(levels)), -173.98, 0.1);
  });

  it("draw BER on a log axis, with bars, dashed theory, and no errors as a bound only", () => {
    const chart = wban.chartOf([...rows([0, 4, 14], { topic: "One" }), ...rows([0, 4], { topic: "Two" })]);
    assert.deepEqual([chart.y.log, chart.x.label], [true, "Eb/N0 (dB)"]);
    assert.deepEqual(
      marked(chart, "estimates").map(({ name, points }) => [name, points.map(([x]) => x)]),
      [
        ["One", [0, 4]],
        ["Two", [0, 4]],
      ],
    );
    assert.ok(marked(chart, "estimates")[0].points.every(([, ber, low, high]) => low < ber && ber < high));
    near(marked(chart, "dashed")[0].points[1][1], 1.25e-2, 5e-6);
    assert.deepEqual(
      marked(chart, "bounds").map(({ points }) => points.map(([x, y]) => [x, y > 0])),
      [[[14, true]]],
    );
  });

  it("take a curve for each value of a short second axis, and a heat map for a long one", () => {
    const seven = [0, 1, 2, 3, 4, 5, 6];
    assert.equal(marked(wban.chartOf(rows(seven, { rates: [1e6, 2e6] })), "estimates").length, 2);
    assert.equal(wban.chartOf(rows(seven, { rates: seven.map((i) => 1e6 + i) })).cells.length, 49);
  });

  it("thin a million samples to a few kilobytes, and keep their peak", () => {
    const channel = wban.simulate({ transmitter: { packetBits: 16_384 }, noise: { mode: "snr" } });
    const chart = chartOf(channel, { chart: "waveform", symbols: 16_384 });
    assert.ok(JSON.stringify(chart).length < 120_000);
    const peak = channel.signal.re.reduce((most, value) => Math.max(most, value));
    near(Math.max(...chart.series[0].points.map(([, y]) => y)), peak, 1e-6);
  });

  it("keep names as text in SVG and CSV", async () => {
    const chart = wban.chartOf([
      ...rows([0], { topic: "<script>alert(1)</script>\0" }),
      ...rows([0], { topic: "=HYPERLINK(1)" }),
    ]);
    const svg = await wban.toSvg(chart);
    assert.ok(svg.includes("&lt;script&gt;alert(1)") && !svg.includes("<script") && !svg.includes("\0"));
    assert.match(chartCsv(chart), /^"'=HYPERLINK\(1\)",estimates/m);
  });

  it("say what they expected", () => {
    assert.throws(() => chartOf(1234), /expected a channel, a row of results, a table of gains or a fit .* got 1234/);
    assert.throws(
      () => chartOf(upTo(2), { chart: "eye" }),
      /Eye diagram\) expected a channel with a signal.* passed topology, pathGain/,
    );
  });
});

describe("a curve whose points come out of order", () => {
  it("has its categories as they were swept", () => {
    const bands = ["400mhz", "900mhz", "uwb"];
    const messages = [2, 0, 1].map((index) => ({
      payload: { trials: 1, stop: "maxTrials", ber: 0.1 },
      sweep: {
        id: "a",
        source: "a",
        index,
        points: 3,
        sizes: { "pathGain.band": 3 },
        values: { "pathGain.band": bands[index] },
      },
    }));
    assert.deepEqual(wban.chartOf(messages).x.categories, ["400 MHz", "900 MHz", "UWB"]);
  });
});
