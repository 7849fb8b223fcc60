const assert = require("node:assert/strict");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { chartCsv } = require("../../dist/src/charts/table");
const { proposeValues } = require("../../dist/src/experiment/sweep/proposal");
const { JOIN, SEVEN, awgn, axis, chain, fixedTrials, node, wire } = require("../support/flows");
const { scratch } = require("../support/processes");
const { csvRows } = require("../support/rows");
const { runtime, until } = require("../support/runtime");
const { near } = require("../support/statistics");

const SHORT = { ...SEVEN, transmitter: { packetBits: 128 } };
const curve = (axes, link = awgn(0)) => ({ sweep: { axes }, ...link, monteCarlo: fixedTrials(20) });
const LEVELS = [axis("noise.levelDb", "-2, 4")];
const chartOf = async (steps, count) => (await runtime.payloads(steps, count), runtime.node("plot").chart());
const textsOf = (svg) => [...svg.matchAll(/>([^<>]+)<\/text>/g)].map(([, text]) => text);

describe("a figure", () => {
  it("has the user's title as text, the settings that matter, the seed, and the ends that were typed", async () => {
    const plot = { title: "<b>Mine</b>", ranges: "fixed", xMin: -3, xMax: 7, yMin: 1e-5 };
    const chart = await chartOf(
      { ...curve(LEVELS, { ...SHORT, topology: { seed: 42 }, noise: { mode: "ebn0" } }), plot },
      2,
    );
    const texts = textsOf(await wban.toSvg(chart));
    for (const text of ["&lt;b&gt;Mine&lt;/b&gt;", "−3", "7", "10⁻⁵"]) assert.ok(texts.includes(text), text);
    assert.match(
      texts.join(" "),
      /Distance 300 mm\. Path gain: NICT 2008.*Packet length 128 bits\. Noise: Eb\/N0\. Seed 42\./,
    );
  });

  it("refuses ends that make no range", async () =>
    assert.match(
      await runtime.refusal({ topology: {}, plot: { ranges: "fixed", xMin: 5, xMax: 2 } }),
      /^xMax: 2 is not above/,
    ));

  it("goes into the last message of a sweep as SVG, on request", async () => {
    await runtime.deploy(chain({ ...curve(LEVELS), plot: { svg: "property" } }));
    runtime.send();
    assert.deepEqual(
      (await runtime.take(2)).map(({ payload, svg }) => [payload.levelDb, svg?.slice(0, 4)]),
      [
        [-2, undefined],
        [4, "<svg"],
      ],
    );
    assert.ok(
      textsOf(await runtime.payload({ ...curve(LEVELS), plot: { svg: "payload" } })).includes("Bit error rate"),
    );
  });

  it("names each theory curve in its CSV", async () => {
    const chart = await chartOf(
      { ...curve([axis("transmitter.modulation", "bpsk, dbpsk"), axis("noise.levelDb", "0:1:2")]), plot: {} },
      6,
    );
    assert.deepEqual(
      [...new Set(csvRows(chartCsv(chart)).map(({ series }) => series))],
      ["BPSK", "π/2-DBPSK", "BPSK: Theory", "π/2-DBPSK: Theory"],
    );
  });

  it("of two axes gives cells with no errors the best colour, marks the target, and has numbers in its CSV", async () => {
    const axes = [axis("noise.levelDb", "-46, 9, 30"), axis("receiver.implementationLossDb", "0, 1")];
    const chart = await chartOf({ ...curve(axes), plot: { chart: "heatmap", metric: "per" } }, 6);
    const svg = await wban.toSvg(chart);
    const darkest = svg.match(/fill="rgb\(68,1,84\)"/g).length;
    assert.equal(darkest, chart.cells.filter(([, , , bound]) => bound).length);
    assert.deepEqual([chart.target, svg.includes('stroke="#ff3b30"')], [0.1, true]);
    assert.match(chartCsv(chart), /^-46,0,1,0$/m);
  });
});

describe("rows that were exported as CSV", () => {
  const NETWORK = { ...SHORT, topology: { mode: "network", sensors: ["chest", "head"] }, monteCarlo: fixedTrials(20) };
  const search = {
    search: "per",
    searchTarget: 0.5,
    searchParam: "noise.levelDb",
    searchFrom: 0,
    searchTo: 12,
    targetErrors: 10,
  };
  const CASES = {
    "a curve": [curve(LEVELS), 2],
    "several curves": [curve([axis("transmitter.modulation", "bpsk, 16qam"), axis("noise.levelDb", "0:2:4")]), 6],
    "a sweep of sites, in doubt": [
      curve([axis("topology.tx", "chest, left-wrist")], { ...SHORT, topology: { mode: "sites" } }),
      2,
    ],
    "a network": [NETWORK, 2],
    "a search": [{ ...curve([axis("transmitter.packetBits", "8, 64")]), monteCarlo: search }, 2],
  };
  for (const [name, [steps, count]] of Object.entries(CASES)) {
    it(`import again, and give the same chart and the same file: ${name}`, async () => {
      const payload = await runtime.payload({ ...steps, plot: {}, export: {} });
      const drawn = runtime.node("plot").chart();
      const again = await runtime.payload({ import: {}, plot: {}, export: {} }, { payload });
      assert.deepEqual(runtime.node("plot").chart(), drawn);
      assert.deepEqual([csvRows(again), csvRows(again).length], [csvRows(payload), count]);
      assert.deepEqual(wban.chartOf((await wban.importFile(payload)).messages), drawn);
    });
  }

  it("keep the names of their branches, and are read as a European spreadsheet saves them", async () => {
    const flow = chain({ ...curve(LEVELS, awgn(0, {}, { name: "=Ideal" })), join: JOIN, export: {} });
    await runtime.deploy(
      wire(
        [...flow, node("lossy", "receiver", { name: "Real", implementationLossDb: 3 }, ["monteCarlo"])],
        "noise",
        "lossy",
      ),
    );
    runtime.send();
    const rows = (await runtime.take(2)).flatMap(({ payload }) => csvRows(payload));
    const cell = (value) => (typeof value === "number" ? String(value).replace(".", ",") : value);
    const payload = `\uFEFF${[Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.map(cell).join(";")).join("\r\n")}`;
    const { series } = wban.chartOf((await wban.importFile(payload)).messages);
    assert.deepEqual(
      series.filter(({ mark }) => mark === "estimates").map(({ name, points }) => [name, points[0][1]]),
      [
        ["=Ideal", rows[0].ber],
        ["Real", rows[2].ber],
      ],
    );
  });

  it("are refused by the line that is damaged", async () => {
    const payload = String(await runtime.payload({ ...curve(LEVELS), export: {} }));
    for (const trials of ["many", "2.5"])
      assert.match(
        await runtime.refusal({ import: {} }, { payload: payload.replace(",20,", `,${trials},`) }),
        /^Cell [A-Z]2 \(trials\) is "/,
      );
    assert.match(await runtime.refusal({ import: {} }, { payload: payload.slice(0, -60) }), /^Line 3 has \d+ values/);
  });
});

describe("the export node", () => {
  for (const [file, doubt] of [
    [{ filename: "", filenameType: "str" }, /has no file name, so it writes nothing/],
    [{ filename: "rows.csv", filenameType: "str", overwriteFile: "false" }, /appends/],
  ]) {
    it(`is not green before a "write file" node that ${doubt.source}`, async () => {
      const filename = file.filename && join(scratch(), file.filename);
      await runtime.deploy(chain({ ...curve(LEVELS), export: {}, file: { ...file, filename } }));
      runtime.send();
      await until(() => runtime.status("export").fill === "yellow", "the export's status");
      assert.match(runtime.warnings().join(), doubt);
    });
  }
});

describe("a typed bit rate", () => {
  it("sets the sample rate on a narrow band, and the spacing of impulses on UWB", async () => {
    const narrow = await runtime.payload({
      ...SEVEN,
      pathGain: { band: "2.4ghz" },
      transmitter: { bitRateBps: "250 kb/s", modulation: "qpsk", code: "bch-63-51" },
    });
    near(narrow.packet.symbolRateHz, (250e3 / 2) * (63 / 51), 1e-6);
    const { packet, doubts } = await runtime.payload({ ...SEVEN, transmitter: { bitRateBps: "3.9 Mbps" } });
    assert.deepEqual([packet.sampleRateHz, packet.samplesPerSymbol, doubts], [499.2e6, 128, []]);
  });

  it("is a doubt where whole samples cannot give it", async () =>
    assert.match(
      (await runtime.payload({ transmitter: { bitRateBps: 200e6, sampleRateHz: 499.2e6 } })).doubts[0],
      /bitRateBps was set but not used.*249.6 Mb\/s/,
    ));
});

describe("a proposed range", () => {
  const NARROW = {
    ...SHORT,
    pathGain: { band: "900mhz", shadowing: false },
    transmitter: { packetBits: 128, powerDbm: -50 },
  };
  for (const [param, link] of [
    ["transmitter.powerDbm", SHORT],
    ["transmitter.powerDbm", { topology: {}, pathGain: {}, delayProfile: {}, fading: {}, ...NARROW }],
    ["topology.distanceMm", NARROW],
    ["noise.levelDb", awgn(0, { modulation: "16qam", packetBits: 128 })],
  ]) {
    it(`of ${param} goes from losing most packets to losing few${link.fading ? ", under fading" : ""}`, async () => {
      await runtime.deploy(
        chain({
          sweep: { axes: [axis(param, proposeValues(link, param))] },
          ...link,
          monteCarlo: fixedTrials(300),
          join: JOIN,
        }),
      );
      runtime.send();
      const pers = (await runtime.take())[0].payload.map(({ per }) => per);
      assert.ok(
        Math.max(...pers) > 0.8 &&
          Math.min(...pers) < 0.05 &&
          pers.filter((per) => per > 0).length >= 4 &&
          pers.length <= 12,
        String(pers),
      );
    });
  }

  it("is none for a field that cannot get the link there", () => {
    assert.equal(proposeValues(SHORT, "topology.distanceMm"), undefined);
    assert.equal(proposeValues(awgn(5), "transmitter.powerDbm"), undefined);
  });
});
