const assert = require("node:assert/strict");
const { useEditor } = require("../support/editor");
const { EXAMPLES, example } = require("../support/examples");
const { onCanvas } = require("../support/flows");
const { layoutFaults } = require("../support/layout");
const { need } = require("../support/processes");

describe("a tab shows on a laptop which stage feeds which picture", () => {
  const editor = useEditor();

  before(async function () {
    await editor.load(onCanvas({ topology: {}, plot: {} }));
    await editor.page.waitForSelector(".wban-sidebar");
    // A stop button shows only during a run, and needs its room then.
    await editor.page.addStyleTag({ content: ".wban-stop-idle { display: inline !important }" });
    // A node is as wide as its label. In Arial, as in Helvetica, an "n" is 0.556 em wide.
    const widthEm = await editor.page.evaluate(() => {
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      context.font = `1000px ${getComputedStyle(document.querySelector(".red-ui-flow-node-label")).fontFamily}`;
      return context.measureText("n").width / 1000;
    });
    need(this, Math.abs(widthEm - 0.556) < 0.01, "Arial or fonts-liberation");
  });

  /** Draws a tab afresh, and waits until all of it is there. */
  async function draw(tab) {
    await editor.page.evaluate((z) => {
      RED.workspaces.show(z);
      for (const node of RED.nodes.filterNodes({ z })) node.dirty = true;
      RED.view.redraw(true);
    }, tab);
    await editor.page.waitForFunction(
      (z) =>
        RED.nodes.filterNodes({ z }).every(({ id, type, dirty }) => {
          const group = document.getElementById(id);
          return group && !dirty && (type !== "wban-plot" || group.querySelector(".wban-picture-frame"));
        }),
      tab,
    );
  }

  /** Gives each of our nodes a short status, as a run would. Some wires make room for it at the next drawing. */
  async function assertClear(tab) {
    await draw(tab);
    await editor.page.evaluate((z) => {
      for (const node of RED.nodes.filterNodes({ z }).filter(({ type }) => type.startsWith("wban-"))) {
        Object.assign(node, { status: { fill: "green", shape: "dot", text: "1 tap" }, dirtyStatus: true });
        RED.view.redrawStatus(node);
      }
    }, tab);
    assert.deepEqual(await layoutFaults(editor.page), []);
    await draw(tab);
    assert.deepEqual(await layoutFaults(editor.page), []);
  }

  for (const [button, label] of [
    ["New link", "My link"],
    ["New network", "My network"],
  ]) {
    it(button, async () => {
      await editor.page.locator(".wban-sidebar").getByRole("button", { name: button, exact: true }).click();
      await editor.page.waitForSelector(`.red-ui-tab.active :text-is("${label}")`);
      await assertClear(await editor.page.evaluate(() => RED.workspaces.active()));
    });
  }

  for (const name of EXAMPLES) {
    it(name, async () => {
      const flow = example(name);
      // The lab is not deployed, so nothing runs and no status comes from the server.
      await editor.page.evaluate((nodes) => void RED.nodes.import(nodes), flow);
      await assertClear(flow.find(({ type }) => type === "tab").id);
    });
  }
});
