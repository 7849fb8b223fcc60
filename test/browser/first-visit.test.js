const assert = require("node:assert/strict");
const { useEditor } = require("../support/editor");
const { EXAMPLES, example } = require("../support/examples");
const { until } = require("../support/runtime");

const RUN = ".wban-sidebar .wban-primary";
const STEPS = ".wban-sidebar .wban-steps ol >> nth=0";
const FIRST_STEP = ".wban-sidebar .wban-steps ol > li >> nth=0";
const SLIDERS = ".wban-sidebar .wban-controls:has(.wban-control)";
const labButton = (name) => `.wban-labs button:text-is("${name.replace(".json", "")}")`;
const controlsIn = (name) => example(name).filter(({ type }) => type === "wban-control").length;

describe("a first visit with no flows, at 1366 x 768", () => {
  const editor = useEditor();
  const mostControls = EXAMPLES.toSorted((a, b) => controlsIn(b) - controlsIn(a))[0];

  async function openLab(name) {
    await editor.page.click(labButton(name));
    await editor.page.locator(".red-ui-tab.active", { hasText: example(name)[0].label }).waitFor();
    await until(async () => (await editor.page.locator(".wban-sidebar .wban-control").count()) === controlsIn(name));
  }

  it("shows the labs, and one click puts a lab's Run, sliders and steps in view", async () => {
    await editor.load([]);
    await editor.inView(labButton(EXAMPLES[1]));
    for (const name of [EXAMPLES[1], mostControls, EXAMPLES.at(-1)]) {
      await openLab(name);
      for (const part of [RUN, SLIDERS, STEPS]) await editor.inView(part);
    }
  });

  it("the labs have no changed mark, while a tab with a deleted node keeps its own", async () => {
    const marked = async () =>
      (await editor.page.locator(".red-ui-tab.red-ui-workspace-changed").allTextContents()).map((name) => name.trim());
    assert.deepEqual(await marked(), []);
    await editor.page.evaluate(() => {
      RED.view.select(RED.nodes.filterNodes({ z: RED.workspaces.active(), type: "inject" })[0].id);
      RED.actions.invoke("core:delete-selection");
    });
    await openLab(EXAMPLES[5]);
    assert.deepEqual(await marked(), [example(EXAMPLES.at(-1))[0].label]);
  });

  it("in half a sidebar, Labs brings the list into view, and a lab has Run, sliders and its first step in view", async () => {
    // Node-RED 5 puts this panel under ours. Node-RED 4 is given a window that leaves as little.
    await editor.page.evaluate(() => ["debug", "wban"].forEach((panel) => RED.sidebar.show(panel)));
    const { height } = await editor.page.locator(".wban-sidebar").boundingBox();
    await editor.page.setViewportSize({ width: 1366, height: Math.round(768 - Math.max(0, height - 281)) });
    for (const name of [EXAMPLES[1], mostControls]) {
      await editor.page.click(".wban-sidebar button:text-is('Labs')");
      await editor.inView(labButton(EXAMPLES[1]));
      await openLab(name);
      for (const part of [RUN, SLIDERS, FIRST_STEP]) await editor.inView(part);
    }
  });

  it("a later visit keeps the panel that the user chose", async () => {
    await editor.page.evaluate(() => RED.sidebar.show("help"));
    // Node-RED 5 keeps the choice on the server, and Node-RED 4 in the browser.
    await until(async () => {
      const saved = (await (await fetch(`${editor.server.url}settings/user`)).json()).editor;
      return saved?.wbanIntroduced && (saved.sidebar?.state?.primary.top.active ?? "help") === "help";
    });
    await editor.load([]);
    await editor.page.waitForSelector(".wban-labs button", { state: "attached" });
    assert.equal(await editor.page.isVisible(".wban-sidebar"), false);
  });
});
