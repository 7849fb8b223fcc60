const assert = require("node:assert/strict");
const { bvhOf, strolling } = require("../support/bvh");
const { useEditor } = require("../support/editor");
const { onCanvas } = require("../support/flows");
const { until } = require("../support/runtime");

describe("a user's own body in the editor", () => {
  const editor = useEditor();

  it("previews a dropped BVH file, and plays and scrubs it beside the link's level", async () => {
    const { page } = editor;
    const topology = { mode: "sites", posture: "imported", timeS: 0 };
    await editor.load(onCanvas({ import: {}, topology, pathGain: { model: "body" }, plot: { chart: "body" } }));
    await editor.edit("import");
    const file = { name: "stroll.bvh", mimeType: "text/plain", buffer: Buffer.from(bvhOf(strolling, { frames: 61 })) };
    await page.setInputFiles(".wban-drop input", file);
    await page.waitForSelector('.wban-reading img[alt="Imported motion"]');
    await editor.finish();
    await editor.deploy();
    await editor.press("go");
    await editor.picture("plot", "Imported motion of 2 s, 171 cm");

    await page.click('[id="plot"] .wban-picture image');
    const [slider, time] = [page.getByLabel("Time in the motion"), page.locator(".wban-player span")];
    const figure = () =>
      page.$$eval(".wban-large-chart path", (parts) => parts.map((part) => part.getAttribute("d")).join());
    await page.waitForSelector(".wban-large-chart path");
    const atStart = await figure();
    await slider.fill("8");
    assert.equal(await time.innerText(), "0.27 s");
    assert.notEqual(await figure(), atStart);
    await page.getByRole("button", { name: "Play" }).click();
    await until(async () => (await time.innerText()) !== "0.27 s", "the motion to play");
    await slider.fill("0");
    await page.getByRole("button", { name: "Play" }).waitFor();
    assert.equal(await figure(), atStart);
    await page.keyboard.press("Escape");
  });

  it("keeps a pasted table's lines, and says at once which pair it lacks", async () => {
    const { page } = editor;
    await editor.load(onCanvas({ topology: { mode: "network", sensors: ["chest", "back"] }, pathGain: {}, plot: {} }));
    await editor.edit("pathGain");
    await page.selectOption("#node-input-model", "table");
    await page.fill("#node-input-losses", "Chest\tRight hip\t58");
    await page.waitForSelector(".wban-form :text('has no loss between Back and Right hip')");
    await page.fill("#node-input-losses", "Chest\tRight hip\t58\nback, right-hip, 71.5");
    await editor.finish();
    await editor.deploy();
    await editor.press("go");
    await editor.picture("plot", "-71.5 dB");
  });
});
