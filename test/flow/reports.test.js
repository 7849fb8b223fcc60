const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { example } = require("../support/examples");
const { TAB, awgn, axis, fixedTrials, node, onCanvas, subflow, wire } = require("../support/flows");
const { scratch, wban } = require("../support/processes");
const { timeless } = require("../support/rows");
const { click, details, hold, picture, reportOf, resultsIn, runAgain, settled } = require("../support/runs");
const { runtime } = require("../support/runtime");

const CURVE = { sweep: { axes: [axis("noise.levelDb", "0, 4")] }, ...awgn(0), monteCarlo: fixedTrials(20), plot: {} };
const DRAWS = { topology: {}, pathGain: {}, plot: { chart: "gain" } };

async function repeats(tab) {
  const html = await reportOf(tab);
  const again = await runAgain(html);
  assert.equal(resultsIn(again.html), resultsIn(html));
  return { html, again };
}

describe("a report @slow", () => {
  it("of the first tab repeats after a move of its slider and three clicks, with its budget and text", async () => {
    const flow = example("00");
    const [tab, inject] = ["tab", "inject"].map((type) => flow.find((one) => one.type === type).id);
    const power = flow.find(({ param }) => param === "transmitter.powerDbm").id;
    await runtime.deploy(flow);
    await runtime.ask("POST", `control/${power}/move`, { value: -40 });
    await settled();
    const first = await reportOf(tab);
    for (let i = 0; i < 3; i++) await click(inject);
    const { html } = await repeats(tab);
    const margin = (text) => /<td>Margin \(dB\)<\/td><td>([^<]*)/.exec(text)[1];
    assert.notEqual(margin(html), margin(first));
    assert.match(html, /Seed 1\. Trial 3\.[^]*<h2>Link budget[^]*bits wrong: “/);
  });

  it("repeats held runs, each with its own settings and colour, and so does its own report", async () => {
    const lossy = (implementationLossDb) => onCanvas({ ...CURVE, receiver: { implementationLossDb } });
    await runtime.deploy(lossy(0));
    for (const loss of [1, 2, 3]) {
      await click();
      await hold();
      await runtime.redeploy(lossy(loss));
    }
    await click();
    await runtime.ask("POST", "plot/plot/release", { index: 0 });
    const { html, again } = await repeats();
    const bare = (row) => ({ ...timeless(row), run: undefined });
    assert.deepEqual(again.rows.map(bare), (await details()).rows.map(bare));
    assert.match(html, /Settings that differ[^]*<td>Implementation loss<\/td>(<td><span>\d dB<\/span><\/td>){3}/);
    assert.equal(resultsIn((await runAgain(again.html)).html), resultsIn(html));
  });

  it("repeats a picture that has gathered clicks, beside one that a reset has emptied in between", async () => {
    const flow = wire([...onCanvas(DRAWS), node("other", "plot", { chart: "histogram" })], "pathGain", "other");
    await runtime.deploy(flow);
    await click();
    await hold();
    await click();
    runtime.send({ reset: true }, "other");
    await click();
    await click();
    const { html } = await repeats();
    assert.match(html, /Trials 2 to 3\.[^]*Trials 0 to 3\./);
  });

  it("repeats an old picture with the settings and variables that it had", async () => {
    const flow = (value) => [
      ...onCanvas({ ...CURVE, receiver: { implementationLossDb: "${LOSS}" } }),
      { id: "global", type: "global-config", env: [{ name: "LOSS", value, type: "str" }] },
    ];
    await runtime.deploy(flow("1"));
    await click();
    await runtime.redeploy(flow("2"));
    const { html, again } = await repeats();
    assert.match(html, /Old: the settings have changed/);
    assert.equal(again.rows[0]["receiver.implementationLossDb"], 1);
  });

  it("repeats the move of a control that stands after the source", async () => {
    const control = { param: "pathGain.extraGainDb", min: "-10", max: "10" };
    await runtime.deploy(onCanvas({ topology: {}, control, pathGain: {}, plot: { chart: "gain" } }));
    await click();
    await click();
    await runtime.ask("POST", "control/control/move", { value: 4 });
    await settled();
    assert.match((await picture()).chart.caption, /4 dB.*Trial 1\./);
    await repeats();
  });

  for (const lab of ["07", "16", "25"]) {
    it(`of lab ${lab} repeats with its pictures held, and has words in place of columns' names`, async () => {
      const flow = example(lab);
      const ids = (type) => flow.filter((one) => one.type === type).map(({ id }) => id);
      await runtime.deploy(flow);
      await click(...ids("inject"));
      for (const plot of ids("wban-plot")) await hold(plot);
      await click(...ids("inject"));
      const { html } = await repeats(ids("tab")[0]);
      assert.doesNotMatch(resultsIn(html).replace(/<h2>Sources[^]*|<[^>]*>/g, " "), /\b[a-z]{2,}[A-Z]\w*/);
    });
  }

  it("repeats the plots of two instances of a subflow, of which one was clicked more often", async () => {
    const instance = (id, y) => [
      node(`go-${id}`, "inject", { props: [] }, [id]),
      node(id, "subflow:sub", { name: id, y }),
    ];
    await runtime.deploy([TAB, ...subflow(DRAWS), ...instance("a", 100), ...instance("b", 200)]);
    await click("go-a", "go-b");
    await click("go-b");
    assert.match((await repeats()).html, /a: Path gain[^]*b: Path gain[^<]*Trials 0 to 1/);
  });

  it("is a flow to try other settings on", async () => {
    await runtime.deploy(onCanvas(CURVE));
    await click();
    await hold();
    await runtime.redeploy(onCanvas({ ...CURVE, receiver: { implementationLossDb: 1 } }));
    await click();
    const { rows } = await runAgain(await reportOf(), "--set", "noise.levelDb=2");
    assert.deepEqual(
      rows.map((row) => [row.levelDb, row["receiver.implementationLossDb"]]),
      [[2, 1]],
    );
  });

  it("says what may not repeat, and that the editor had other changes", async () => {
    await runtime.deploy(onCanvas({ ...CURVE, monteCarlo: { targetErrors: 0, maxTrials: 1e12, maxSeconds: 0.1 } }));
    runtime.send();
    await runtime.take(2);
    const { html } = await runtime.ask("GET", "report/tab/undeployed");
    assert.match(
      html,
      /not deployed[^]*may not repeat: no inject node[^]*may not repeat: a point was ended by its time limit/,
    );
    assert.doesNotMatch(await reportOf(), /not deployed/);
  });

  it("does not claim to repeat a row that adds up several clicks", async () => {
    await runtime.deploy(onCanvas({ topology: {}, pathGain: {}, statistics: { idleSeconds: 0.2 }, plot: {} }));
    await click("go", "go");
    assert.match(await reportOf(), /may not repeat: a statistics or fit node has added up several clicks/);
  });

  it("is refused where the record of its runs is damaged, or of a later release", async () => {
    await runtime.deploy(onCanvas(CURVE));
    await click();
    const [html, path] = [await reportOf(), join(scratch(), "report.html")];
    for (const [change, reason] of [
      [(json) => json.slice(0, -9), /record of its runs is damaged/],
      [(json) => json.replace('"flow":[', '"flow":[999,'), /record of its runs is damaged/],
      [(json) => json.replace('"version":1', '"version":99'), /format version 99/],
    ]) {
      const spoil = (text) => Buffer.from(change(String(Buffer.from(text, "base64")))).toString("base64");
      writeFileSync(path, html.replace(/(?<="wban-runs" content=")[^"]*/, spoil));
      const { code, err } = await wban(["run", path]);
      assert.deepEqual([code > 0, reason.test(err)], [true, true], err);
    }
  });
});
