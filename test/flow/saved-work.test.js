const assert = require("node:assert/strict");
const { cpSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { filesIn } = require("../../dist/src/platform/package");
const { FORMAT_VERSION } = require("../../dist/src");
const { fixedTrials } = require("../support/flows");
const { ONLY_DISTANCE, resultsOf, runLab } = require("../support/labs");
const { wban } = require("../support/processes");
const { runtime } = require("../support/runtime");
const { near } = require("../support/statistics");

// What users stored with each release, and the results that it gave. These files are never made again: see
// docs/architecture.md.
const FIXTURES = join(__dirname, "..", "fixtures");

/** Counts must be equal. Other numbers may differ in their last digits, as the sine does between Node.js releases. */
function assertSame(actual, expected, path = "") {
  if (typeof expected === "number")
    return near(actual, expected, Number.isInteger(expected) ? 1e-9 : 1e-6 * Math.abs(expected), path);
  if (typeof expected !== "object") return assert.equal(actual, expected, path);
  if (Array.isArray(expected)) assert.equal(actual.length, expected.length, path);
  for (const [name, value] of Object.entries(expected)) assertSame(actual[name], value, `${path}.${name}`);
}

describe("work saved in format 1", () => {
  const read = (...path) => readFileSync(join(FIXTURES, "format-1", ...path));
  const results = JSON.parse(read("results.json"));

  for (const name of filesIn("test/fixtures/format-1/flows", ".json")) {
    it(`${name} gives its results again${/^(04|05|06|10|12|13|14|15|17)/.test(name) ? " @slow" : ""}`, async () =>
      assertSame(resultsOf(await runLab(JSON.parse(read("flows", name)), ONLY_DISTANCE)), results.flows[name]));
  }

  it("a channel opens whole, goes on down the chain, and its recipe replays", async () => {
    const payload = read("channel.json");
    assertSame(await runtime.payload({ import: {} }, { payload }), JSON.parse(payload));
    assertSame((await runtime.payload({ import: {}, receiver: {} }, { payload })).reception, results.channel.reception);
    assertSame(
      await runtime.payload({ import: {}, receiver: {}, monteCarlo: fixedTrials(200) }, { payload }),
      results.channel.row,
    );
  });

  it("a fitted model drives the path gain", async () => {
    assertSame(
      (await runtime.payload({ import: {}, topology: {}, pathGain: {} }, { payload: read("fit.json") })).pathGain,
      results.fit,
    );
  });
});

describe("work saved by release 2", () => {
  const folder = join(FIXTURES, "release-2");
  const flowIn = (name) => JSON.parse(readFileSync(join(folder, "flows", name)));
  const report = readFileSync(join(folder, "report.html"), "utf8");

  // For each node there is a line of column names, and then a line for each row that it sent.
  for (const [name, byType] of Object.entries(JSON.parse(readFileSync(join(folder, "rows.json"))))) {
    it(`${name} gives its rows again${/^\d/.test(name) ? " @slow" : ""}`, async () => {
      const lab = await runLab(flowIn(name), /./);
      for (const [type, nodes] of Object.entries(byType)) {
        nodes.forEach(([columns, ...lines], nth) => {
          const rows = lines.map((line) =>
            Object.fromEntries(columns.flatMap((column, i) => (line[i] === null ? [] : [[column, line[i]]]))),
          );
          const sent = lab.sent(type, nth).map((payload) => payload.reception ?? payload);
          assertSame(sent, rows, `${type} ${nth}`);
        });
      }
    });
  }

  it("a file of stored results opens with its held run and its rows, and is not old", async () => {
    const flow = JSON.parse(Buffer.from(/base64,([^"]*)/.exec(report)[1], "base64"));
    const [name] = filesIn("test/fixtures/release-2/wban-results", ".json");
    const { held, latest } = JSON.parse(readFileSync(join(folder, "wban-results", name))).data;
    await runtime.deploy([]);
    cpSync(join(folder, "wban-results"), join(runtime.red.settings.userDir, "wban-results"), { recursive: true });
    await runtime.redeploy(flow);
    const [picture, details] = await Promise.all(
      ["chart", "details"].map((part) => runtime.ask("GET", `plot/plot/${part}`)),
    );
    assert.deepEqual([picture.held, picture.old], [["BPSK"], undefined]);
    assert.deepEqual(
      picture.chart.series.filter(({ mark }) => mark === "estimates").map(({ points }) => points),
      [held[0], latest].map(({ chart }) => chart.series[0].points),
    );
    assertSame(details.rows, [...held[0].rows, ...latest.rows]);
    assert.equal(details.table.rows.length, 4);
  });

  it("a report runs again to the rows that it shows", async () => {
    const { code, out } = await wban(["run", join(folder, "report.html"), "--json"]);
    const shown = [...report.matchAll(/<tr><td>π\/2-DBPSK<\/td><td>(\d+)<\/td><td>5<\/td><td>(\d+)/g)];
    assert.deepEqual(
      [code, JSON.parse(out).map(({ levelDb, bitErrors }) => [levelDb, bitErrors])],
      [0, shown.map(([, levelDb, bitErrors]) => [Number(levelDb), Number(bitErrors)])],
    );
  });
});

describe("work saved in a newer format", () => {
  const newer = FORMAT_VERSION + 1;
  const stored = (name) => JSON.parse(readFileSync(join(FIXTURES, "format-1", name)));
  const refusal = (what) =>
    new RegExp(`^${what} has format version ${newer}, newer than version ${FORMAT_VERSION}.*Update`);

  it("is refused by name", async () => {
    const channel = stored("channel.json");
    const recipe = channel.recipe.map((step) => ({ ...step, version: newer }));
    assert.match(await runtime.refusal({ topology: { formatVersion: newer } }), refusal("This topology node"));
    assert.match(
      await runtime.refusal({ receiver: {} }, { payload: { ...channel, version: newer } }),
      refusal("The channel object"),
    );
    assert.match(
      await runtime.refusal({ monteCarlo: {} }, { payload: { ...channel, recipe } }),
      refusal("Step 1 of the recipe"),
    );
    assert.match(
      await runtime.refusal({ fit: {} }, { payload: { ...stored("fit.json"), version: newer } }),
      refusal("The fitted model"),
    );
  });
});
