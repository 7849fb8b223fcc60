// The shared page in Chromium: how soon it opens, how fast it counts beside Node.js, and how long a class takes to check.
const assert = require("node:assert/strict");
const { statSync } = require("node:fs");
const { CHROMIUM, launchChromium } = require("../support/editor");
const { example } = require("../support/examples");
const { fixedTrials, lab } = require("../support/flows");
const { LabPage, shared } = require("../support/page");
const { wban } = require("../support/processes");
const { click, details } = require("../support/runs");
const { runtime } = require("../support/runtime");
const { median, table, targets } = require("./report");
const WORKLOADS = require("./workloads");

const ROUNDS = 5;
const STUDENTS = 40;
/** Labs with counted errors, with the fast method, and with a network. */
const CHECKED = ["04", "20", "22"];

async function inTurn(count, measure) {
  const results = [];
  for (let i = 0; i < count; i++) results.push(await measure(i));
  return results;
}

/** From the request for the file until Run is enabled and the flow's worker answers, in a new browser profile. */
async function openingS(browser, path) {
  const started = performance.now();
  const page = await LabPage.open(browser, path);
  const seconds = (performance.now() - started) / 1000;
  await page.close();
  return seconds;
}

/** The two take turns on one flow. Their first click is not timed, since it starts the threads. */
async function race(browser, name, workers) {
  const { steps, trials } = WORKLOADS[name];
  const flow = lab({ ...steps, monteCarlo: { ...fixedTrials(trials), workers }, plot: {} });
  await runtime.deploy(flow);
  const page = await LabPage.open(browser, shared(flow));
  const [, ...rounds] = await inTurn(1 + ROUNDS, async () => {
    await click();
    await page.run();
    const rows = [await details(), await page.ask("wban/plot/plot/details")].map(({ rows }) => rows.at(-1));
    assert.equal(rows[0].bitErrors, rows[1].bitErrors);
    return rows.map(({ seconds }) => trials / seconds);
  });
  await page.close();
  const [inNode, inPage] = [0, 1].map((i) => median(rounds.map((rates) => rates[i])));
  return [`${name}, ${workers === 1 ? "one thread" : "all cores"}`, inNode, inPage, inPage / inNode];
}

/** Each student has a name, and so a seed, of their own. */
async function checkingS(browser, number) {
  const page = await LabPage.open(browser, shared(example(number)));
  const paths = await inTurn(STUDENTS, async (i) => {
    await page.typeName(`Student ${i + 1}`);
    await page.run();
    return (await page.download("Save report")).path;
  });
  await page.close();
  const started = performance.now();
  const { code, out } = await wban(["check", ...paths]);
  assert.equal(code, 0, out);
  return (performance.now() - started) / 1000;
}

module.exports = async function page() {
  if (!CHROMIUM) return console.log("\nThe shared page: Chromium is missing.");
  const browser = await launchChromium();
  const path = shared(example("00"));
  const opening = median(await inTurn(ROUNDS, () => openingS(browser, path)));
  const races = [];
  for (const name of ["narrowband", "uwb", "coded", "defaults"])
    for (const workers of [1, "auto"]) races.push(await race(browser, name, workers));
  await runtime.stop();
  const checks = await inTurn(CHECKED.length, (i) => checkingS(browser, CHECKED[i]));
  await browser.close();
  table(`Trials a second, in Chromium ${browser.version()}`, ["", "Node.js", "page", "ratio"], races);
  targets("The shared page", [
    ["size of lab 00, MB", statSync(path).size / 1e6, "<", 4],
    ["opens, s", opening, "<", 2],
    ["lowest ratio to Node.js", Math.min(...races.map((row) => row.at(-1))), ">=", 0.7],
    ...CHECKED.map((number, i) => [`checking ${STUDENTS} reports of lab ${number}, s`, checks[i], "<", 120]),
  ]);
};
