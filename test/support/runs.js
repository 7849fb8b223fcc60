/** Clicks on a flow in the real runtime, and what its plots, files and reports then hold. */
const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { activity } = require("../../dist/src/base/activity");
const { node } = require("./flows");
const { scratch, wban } = require("./processes");
const { csvRows } = require("./rows");
const { runtime, sleep } = require("./runtime");

async function settled() {
  // On a slow machine a message may be on a wire, with no node at work, at every look.
  for (let calm = 0; calm < 4;) {
    const { arrivals } = runtime;
    await sleep(20);
    calm = activity.pending || runtime.arrivals !== arrivals ? 0 : calm + 1;
  }
}

/** Fires inject nodes together, and waits until the flow is quiet. */
async function click(...ids) {
  for (const id of ids.length ? ids : ["go"]) runtime.node(id).receive();
  await settled();
}

const picture = (id = "plot") => runtime.ask("GET", `plot/${id}/chart`);
const details = (id = "plot") => runtime.ask("GET", `plot/${id}/details`);
const hold = (id = "plot") => runtime.ask("POST", `plot/${id}/hold`);
const tabState = (tab = "tab") => runtime.ask("GET", `tab/${tab}/state`);

/** The lines of a table, each as its cells by their titles. */
const linesOf = ({ columns, rows }) => rows.map((row) => Object.fromEntries(row.map((cell, i) => [columns[i], cell])));

/** The names of a chart's curves. */
const curvesOf = ({ series }) => [
  ...new Set(series.filter(({ mark, points }) => mark === "estimates" && points.length).map(({ name }) => name)),
];

/** A "write file" node that overwrites, and the rows that its file has. */
function fileWriter(z = "tab") {
  const filename = join(scratch(), "rows.csv");
  const writer = node("writer", "file", { z, filename, filenameType: "str", overwriteFile: "true", encoding: "none" });
  return { writer, text: () => readFileSync(filename, "utf8"), rows: () => csvRows(readFileSync(filename)) };
}

const reportOf = async (tab = "tab") => (await runtime.ask("GET", `report/${tab}/html`)).html;

/** What a reader sees of a report's results. ECharts numbers its clip paths and classes anew in each process. */
const resultsIn = (html) =>
  html.slice(html.indexOf("<h2>Results"), html.indexOf("<h2>The flow")).replace(/zr\d+-(c|cls-|g)\d+/g, "zr");

/** Runs a report. It gives the rows that are printed, and the report of that run. */
async function runAgain(html, ...flags) {
  const [path, again] = ["report.html", "again.html"].map((name) => join(scratch(), name));
  writeFileSync(path, html);
  const { code, out, err } = await wban(["run", path, "--json", "--report", again, ...flags]);
  assert.match(err, /wrote .*again\.html/);
  return { code, rows: JSON.parse(out), html: readFileSync(again, "utf8") };
}

module.exports = {
  click,
  curvesOf,
  details,
  fileWriter,
  hold,
  linesOf,
  picture,
  reportOf,
  resultsIn,
  runAgain,
  settled,
  tabState,
};
