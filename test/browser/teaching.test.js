const assert = require("node:assert/strict");
const { mkdirSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { seedOf } = require("../../dist/src/flow/student");
const { useEditor } = require("../support/editor");
const { awgn, axis, fixedTrials, lab, node, subflow } = require("../support/flows");
const { LabPage } = require("../support/page");
const { scratch, wban } = require("../support/processes");

const STEPS = { sweep: { axes: [axis("noise.levelDb", "0, 4")] }, ...awgn(0), monteCarlo: fixedTrials(20), plot: {} };
const LAB = lab(STEPS, "Find $P_b$.\n\n## Questions\n\n1. Why?");

describe("teaching from the editor", () => {
  const editor = useEditor();
  const click = (text, within = ".wban-sidebar") =>
    editor.page.locator(within).getByRole("button", { name: text, exact: true }).click();
  const notice = (text) => editor.page.waitForSelector(`#red-ui-notifications :text(${JSON.stringify(text)})`);
  async function download(...button) {
    const [file] = await Promise.all([editor.page.waitForEvent("download"), click(...button)]);
    const path = join(scratch(), file.suggestedFilename());
    await file.saveAs(path);
    return path;
  }
  /** A refusal is also an error in the browser's console. */
  const expectRefusal = () => assert.match(editor.errors.splice(0).join(), /status of 400/);

  it("the bench has a name and answers for each tab, which last and go into a report that repeats", async () => {
    const { page } = editor;
    await editor.load([...LAB, { ...LAB[0], id: "second", label: "Second" }]);
    await page.waitForSelector(".wban-sidebar .wban-steps math");
    await editor.openBench();
    await page.getByLabel("Name or number").fill("Student 1");
    await page.getByLabel("Why?").fill("Because.");
    await click("▶ Run", ".wban-bench");
    await editor.picture("plot", "<svg");
    await editor.settle();
    const typed = () => Promise.all(["Name or number", "Why?"].map((label) => page.getByLabel(label).inputValue()));
    await page.evaluate(() => RED.workspaces.show("second"));
    await page.waitForSelector(".wban-bench h2:text-is('Second')");
    assert.deepEqual(await typed(), ["", ""]);

    await page.evaluate(() => RED.workspaces.show("tab"));
    // Another browser on this server takes the tab over.
    await editor.server.post("wban/tab/tab/student", { name: "Student 2" });
    await editor.load();
    await page.waitForSelector(".wban-sidebar :text('This tab runs for \"Student 2\"')");
    await editor.openBench();
    assert.deepEqual(await typed(), ["Student 1", "Because."]);
    const path = await download("Save report", ".wban-bench");
    assert.match(path, /Student 1 - Test - report\.html$/);
    assert.match(readFileSync(path, "utf8"), new RegExp(`>Because\\.<[^]*Seed ${seedOf("Student 1")}\\.`));
    assert.equal((await wban(["check", path])).code, 0);
  });

  it("Share saves a page that runs, and refuses undeployed changes and a function node", async () => {
    await editor.load(LAB);
    const page = await LabPage.open(editor.browser, await download("Share"));
    await page.run();
    assert.match((await page.ask("wban/plot/plot/chart")).chart.caption, /Seed 1\./);
    await page.close();

    await editor.page.evaluate(() => RED.nodes.dirty(true));
    await click("Share");
    await notice("Deploy, and then share");
    await editor.load([...LAB, node("f", "function", { name: "mine", func: "" })]);
    await click("Share");
    await notice('the function node "mine"');
    expectRefusal();
  });

  it("Labs lists a new file of the user's own, opens it with its subflow, and refuses one with an unknown node", async () => {
    await editor.load([]);
    const folder = join(editor.server.userDir, "wban-labs");
    mkdirSync(folder);
    const own = [...lab({ "subflow:sub": { id: "link" }, plot: {} }), ...subflow({ topology: {}, pathGain: {} })];
    writeFileSync(join(folder, "Week 1.json"), JSON.stringify(own));
    writeFileSync(
      join(folder, "Week 2.json"),
      JSON.stringify([
        { ...LAB[0], label: "Week 2" },
        { ...node("x", "junction"), type: "ui-gauge" },
      ]),
    );
    await click("Labs");
    await click("Week 2");
    await notice("not installed: ui-gauge");
    await click("Week 1");
    await editor.page.locator(".red-ui-tab.active", { hasText: "Test" }).waitFor();
    await editor.page.waitForSelector(".wban-sidebar .wban-primary:enabled");
    await editor.runTab();
    await editor.picture((await editor.ids("wban-plot"))[0], "<svg");
  });
});
