const assert = require("node:assert/strict");
const { useEditor } = require("../support/editor");
const { onCanvas } = require("../support/flows");
const { until } = require("../support/runtime");

const CANVAS = "#red-ui-workspace-chart";
const SHAPES = "rect.red-ui-flow-node, .wban-picture-frame";

describe("the sidebar's new tabs", () => {
  const editor = useEditor();
  const button = (name) => editor.page.locator(".wban-sidebar").getByRole("button", { name, exact: true });
  const get = async (path) => (await fetch(editor.server.url + path)).json();
  const opened = (label) => editor.page.waitForSelector(`.red-ui-tab.active :text-is("${label}")`);

  /** The names of the added tabs that are deployed, after time enough for one too many. */
  async function added() {
    await editor.page.waitForTimeout(1500);
    return (await get("flows")).flatMap(({ type, id, label }) => (type === "tab" && id !== "tab" ? label : []));
  }

  async function start() {
    await editor.load(onCanvas({ topology: {}, plot: {} }));
    await button("New network").waitFor();
  }

  it("New network runs with no error or doubt, has a line for each sensor, and follows its steps", async () => {
    await start();
    await button("New network").click();
    await opened("My network");
    await editor.page.waitForSelector(".wban-sidebar .wban-steps li strong:text-is('Numbers')");
    await editor.runTab();
    const [[, latency, current], [mac]] = [await editor.ids("wban-plot"), await editor.ids("wban-mac")];
    for (const plot of [latency, current]) await editor.picture(plot, "Right ankle");
    await editor.settle();
    const tab = await editor.page.evaluate(() => RED.workspaces.active());
    const { errors, doubts } = await get(`wban/tab/${tab}/state`);
    assert.deepEqual([errors, doubts], [[], []]);

    await editor.page.click(`[id="${latency}"] .wban-picture image`);
    await editor.page.getByRole("button", { name: "Numbers" }).click();
    await editor.page.waitForSelector(".wban-numbers td");
    const sensors = await editor.page.locator(".wban-numbers table:first-of-type td:first-child").allInnerTexts();
    assert.deepEqual(sensors, ["Head", "Chest", "Left wrist", "Right ankle", "Whole network"]);
    await editor.page.keyboard.press("Escape");

    const meanMs = async () => (await get(`wban/plot/${latency}/details`)).rows?.[0]?.latencyMsMean;
    const scheduledMs = await meanMs();
    await editor.edit(mac);
    await editor.page.selectOption("#node-input-access", { label: "CSMA/CA" });
    await editor.finish();
    await editor.deploy();
    await editor.runTab();
    await until(async () => (await meanMs()) < scheduledMs / 2, "a latency with no wait for a slot");
  });

  it("its nodes and pictures, and the sidebar's buttons, are in view and do not overlap", async () => {
    await editor.settle();
    assert.deepEqual(await editor.outside(SHAPES, CANVAS), []);
    const boxes = await editor.page.$$eval(`${SHAPES}, .wban-sidebar .wban-actions button`, (shapes) =>
      shapes.map((shape) => ({
        ...shape.getBoundingClientRect().toJSON(),
        cut: shape.matches("button") && shape.scrollWidth > shape.clientWidth,
      })),
    );
    const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const faulty = (box, i) => box.cut || box.right > 1366 || boxes.slice(0, i).some((other) => overlap(box, other));
    assert.deepEqual(boxes.filter(faulty), []);
  });

  for (const [name, label] of [
    ["New link", "My link"],
    ["New network", "My network"],
  ]) {
    it(`${name} adds one tab for a slow double-click, and another for a separate click`, async () => {
      await start();
      await button(name).click();
      await opened(label);
      // The tab is there before the second click, so only the click's count can tell.
      await editor.page.mouse.down({ clickCount: 2 });
      await editor.page.mouse.up({ clickCount: 2 });
      assert.deepEqual(await added(), [label]);
      await button(name).click();
      await opened(`${label} 2`);
      assert.deepEqual(await added(), [label, `${label} 2`]);
    });

    it(`${name} ignores a click while its tab is being added`, async () => {
      await start();
      let release;
      const held = new Promise((resolve) => (release = resolve));
      await editor.page.route("**/flows", (route) => held.then(() => route.continue()), { times: 1 });
      await button(name).click();
      await button(name).click();
      release();
      await opened(label);
      assert.deepEqual(await added(), [label]);
    });
  }

  it("the action works again after a deploy that failed", async () => {
    await start();
    const invoke = () => editor.page.evaluate(() => RED.actions.invoke("wban:new-network"));
    await editor.page.route("**/flows", (route) => route.fulfill({ status: 409, json: {} }), { times: 1 });
    await invoke();
    await editor.page.getByText("changed in another editor").waitFor();
    assert.match(editor.errors.splice(0).join(), /409/);
    await invoke();
    await opened("My network");
  });
});
