const assert = require("node:assert/strict");
const Papa = require("papaparse");
const wban = require("../../dist/src");
const { SEVEN, awgn, axis, fixedTrials } = require("../support/flows");
const { runtime, until } = require("../support/runtime");
const { saved, sheetOf, xlsx } = require("../support/spreadsheet");

const sweep = (...axes) => ({ sweep: { axes: axes.map(([param, values]) => axis(param, values)) } });
const COUNTED = { monteCarlo: fixedTrials(4) };
const SITES = { ...SEVEN, topology: { mode: "sites" }, transmitter: { packetBits: 32 } };
const NETWORK = {
  topology: { mode: "network", sensors: ["chest", "head"] },
  pathGain: { band: "2.4ghz" },
  transmitter: { preset: "2.4ghz-971.4", powerDbm: 0 },
  convolution: {},
  noise: {},
  receiver: {},
  traffic: {},
  mac: { durationS: 1, runs: 2 },
  battery: {},
};

/** Each flow, with the fields that it sweeps. */
const FLOWS = {
  "two axes of one size": [
    { ...sweep(["noise.levelDb", "0, 2.125"], ["transmitter.packetBits", "8, 2000"]), ...awgn(0), ...COUNTED },
    ["noise.levelDb", "transmitter.packetBits"],
  ],
  "sites and a switch": [
    { ...sweep(["topology.tx", "chest, left-wrist"], ["pathGain.shadowing", "true, false"]), ...SITES, ...COUNTED },
    ["topology.tx", "pathGain.shadowing"],
  ],
  "a field that has no effect at some points": [
    { ...sweep(["receiver.detector", "rake, matched"], ["receiver.fingers", "1, 2"]), ...SITES, ...COUNTED },
    ["receiver.detector", "receiver.fingers"],
  ],
  "a search": [
    {
      ...awgn(0),
      monteCarlo: {
        search: "per",
        searchTarget: 0.5,
        searchParam: "noise.levelDb",
        searchFrom: 0,
        searchTo: 12,
        targetErrors: 10,
      },
    },
    [],
  ],
  "a network": [NETWORK, []],
  "a network's priorities": [{ ...sweep(["traffic.priority", "0, 7"]), ...NETWORK }, ["traffic.priority"]],
  "a power that two nodes have": [{ ...sweep(["traffic.powerDbm", "-5, 0"]), ...NETWORK }, ["traffic.powerDbm"]],
};

const titled = ([titles, ...rows], write) => [titles.map(write), ...rows];
const shifted = (sheet) => [["My results"], [], ...sheet.map((cells) => [null, ...cells]), [], []];

const FORMS = {
  "in German": (sheet) => Buffer.from(`sep=;\r\n${saved(sheet, "de", ";", ["FALSCH", "WAHR"])}`),
  "in French, as UTF-16": (sheet) => Buffer.from(`\uFEFF${saved(sheet, "fr", "\t", ["FAUX", "VRAI"])}`, "utf16le"),
  "in Swiss German": (sheet) => saved(sheet, "de-CH", ";", ["FALSCH", "WAHR"]),
  "in Indian English": (sheet) => saved(sheet, "en-IN"),
  "in Spanish, between commas": (sheet) => saved(sheet, "es", ",", ["FALSO", "VERDADERO"]),
  "with its columns reversed": (sheet) => saved(sheet.map((cells) => cells.toReversed())),
  "with titles in capitals": (sheet) => saved(titled(sheet, (title) => title.toUpperCase())),
  "with titles in small letters": (sheet) => saved(titled(sheet, (title) => title.toLowerCase())),
  "under a title, one column in": (sheet) => saved(shifted(sheet)),
  "as xlsx, beside another sheet": (sheet) =>
    xlsx({
      Notes: [["Made for lab 4"]],
      Rows: shifted(sheet),
    }),
  "with each line in one cell": (_, csv) =>
    Papa.unparse(
      csv.split("\n").map((line) => [line]),
      { delimiter: ";" },
    ),
  "as xlsx, with each line in one cell": (_, csv) => xlsx({ Rows: csv.split("\n").map((line) => [line]) }),
  "as JSON": ([titles, ...rows]) =>
    JSON.stringify(rows.map((cells) => Object.fromEntries(cells.map((cell, i) => [titles[i], cell])))),
};

describe("exported rows", () => {
  for (const [name, [steps, swept]] of Object.entries(FLOWS)) {
    it(`come back from a spreadsheet with their values, their sweep and their plot: ${name}`, async () => {
      const csv = String(await runtime.payload({ ...steps, plot: {}, export: {} }));
      const drawn = runtime.node("plot").chart();
      const { messages, doubts } = await wban.importFile(csv);
      assert.deepEqual(doubts, []);
      for (const { sweep } of messages) assert.deepEqual(Object.keys(sweep?.values ?? {}), swept);
      assert.deepEqual(wban.chartOf(messages), drawn);
      for (const [form, write] of Object.entries(FORMS)) {
        const again = await wban.importFile(write(sheetOf(csv), csv));
        assert.deepEqual([form, again.doubts, again.messages], [form, [], messages]);
      }
    });
  }

  it("come back from the export node's JSON, a row to a line", async () => {
    const steps = { ...sweep(["noise.levelDb", "0, 2"]), ...awgn(0), ...COUNTED, export: { format: "json" } };
    const files = (await runtime.payloads(steps, 2)).map(String);
    const { messages } = await wban.importFile(`${files.join("\r\n")}\r\n`);
    assert.deepEqual(
      messages.map(({ payload, sweep }) => [payload, sweep.values]),
      files.map((file, i) => [JSON.parse(file), { "noise.levelDb": 2 * i }]),
    );
  });

  it("turn the import node yellow when a line is left out", async () => {
    await runtime.payload({ import: {} }, { payload: "trials,stop\n20,complete\n20,\n" });
    await until(() => runtime.status("import").fill === "yellow", "a yellow status");
    assert.match(runtime.warnings().join(), /Cell B3 \(stop\)/);
  });
});
