// The tarball, uploaded in the palette manager of an open editor. This needs the npm registry, so it is not part of `npm test`.
const assert = require("node:assert/strict");
const { join } = require("node:path");
const manifest = require("../../package.json");
const { CHROMIUM, Editor, startServer } = require("../support/editor");
const { EXAMPLES } = require("../support/examples");
const { node, onCanvas, subflow } = require("../support/flows");
const { need, scratch } = require("../support/processes");
const { pack } = require("../support/tarball");

const NODE_RED = join(require.resolve("node-red/package.json"), "..", "red.js");
const TYPES = Object.keys(manifest["node-red"].nodes);
const INSTALL_MS = 300_000;

/** How many of the nodes' files reach the editor before the plugin's. */
const ORDERS = { "the plugin first": 0, "the plugin among the nodes": 7, "the plugin last": TYPES.length };

/** Holds the package's editor files back. The function that it gives lets them in, in the order asked for. */
async function holdFiles(page, nodesFirst) {
  const [plugin, laterNodes] = [{}, {}].map((gate) => {
    gate.opened = new Promise((resolve) => (gate.open = resolve));
    return gate;
  });
  const fileOf = (kind) => (url) =>
    url.pathname.startsWith(`/${kind}/${manifest.name}/`) && !url.pathname.endsWith("/messages");
  let asked = 0;
  await page.route(fileOf("plugins"), (route) => plugin.opened.then(() => route.continue()));
  await page.route(fileOf("nodes"), async (route) => {
    if (++asked > nodesFirst) await laterNodes.opened;
    await route.continue();
  });
  const nodesLoaded = (count) =>
    page.waitForFunction((n) => document.querySelectorAll("[data-template-name^=wban-]").length === n, count);
  return async () => {
    await nodesLoaded(nodesFirst);
    plugin.open();
    await page.waitForFunction(() => RED.plugins.getPlugin("wban-editor"));
    laterNodes.open();
    await nodesLoaded(TYPES.length);
  };
}

async function upload(page, tarball) {
  await page.evaluate(() => RED.actions.invoke("core:manage-palette"));
  await page.locator("#red-ui-palette-editor a[href='#install']").dispatchEvent("click");
  await page.setInputFiles("input[name=tarball]", tarball);
  const [answer] = await Promise.all([
    page.waitForResponse((response) => response.request().method() === "POST" && response.url().endsWith("/nodes"), {
      timeout: INSTALL_MS,
    }),
    page.locator(".red-ui-palette-editor-upload button.primary").dispatchEvent("click"),
  ]);
  assert.equal(answer.status(), 200, await answer.text());
  // Node-RED's notices of the install lie over this button.
  await page.locator("#node-dialog-ok").dispatchEvent("click");
  await page.waitForSelector("#red-ui-editor-shade", { state: "hidden" });
}

describe("uploaded in the palette manager", () => {
  let tarball;

  before(async function () {
    need(this, CHROMIUM, "Chromium");
    tarball = await pack();
  });

  /** One real install into a stock Node-RED, with an editor open for each order. `check` then tries each editor. */
  function inEachOrder(flow, title, check) {
    const editors = [];
    let server;

    before(async function () {
      this.timeout(2 * INSTALL_MS);
      const userDir = scratch();
      server = await startServer({ userDir, settings: "", command: [NODE_RED, "--userDir", userDir] });
      if (flow) assert.equal((await server.post("flows", flow)).status, 204);
      for (const nodesFirst of Object.values(ORDERS)) {
        const editor = await Editor.open(server);
        editors.push(editor);
        await editor.page.goto(server.url);
        await editor.ready();
        editor.letIn = await holdFiles(editor.page, nodesFirst);
      }
      await upload(editors[0].page, tarball);
    });

    Object.keys(ORDERS).forEach((order, i) =>
      it(`${title}, with ${order}`, async () => {
        const editor = editors[i];
        await editor.letIn();
        assert.deepEqual(await editor.page.evaluate((all) => all.filter((one) => !RED.nodes.getType(one)), TYPES), []);
        await check(editor);
        assert.deepEqual(editor.errors, []);
        await editor.close();
      }),
    );

    after(async () => {
      for (const editor of editors) await editor.close();
      await server?.stop();
    });
    return editors;
  }

  describe("into a Node-RED with no flows", () => {
    async function openAndRunLab(editor) {
      const { page, server } = editor;
      // This editor was loaded with no flows, so the lab that an earlier one has opened must go.
      await server.deploy([]);
      await editor.inView(".wban-labs button >> nth=1");
      assert.equal(await page.locator(".wban-labs button").count(), EXAMPLES.length);
      await page.click(".wban-labs button >> nth=1");
      await editor.inView(".wban-sidebar .wban-steps ol >> nth=0");
      await editor.inView(".wban-sidebar input[type=range] >> nth=0");
      await editor.runTab();
      for (const id of await editor.ids("wban-plot")) await editor.picture(id, "<svg");
      await editor.edit((await editor.ids("wban-topology"))[0]);
    }

    const editors = inEachOrder(undefined, "one click opens a lab, which runs and draws", openAndRunLab);

    it("it does so again when the package is removed and uploaded anew", async function () {
      this.timeout(2 * INSTALL_MS);
      const editor = await Editor.open(editors[0].server);
      editors.push(editor);
      const { page, server } = editor;
      const sets = TYPES.map((type) => `${manifest.name}/${type}`);
      await editor.load([]);
      assert.equal((await fetch(`${server.url}nodes/${manifest.name}`, { method: "DELETE" })).status, 204);
      await page.waitForFunction((all) => !all.some(RED.nodes.getNodeSet), sets);
      await upload(page, tarball);
      await page.waitForFunction((all) => all.every((id) => RED.nodes.getNodeSet(id)?.added), sets);
      await page.evaluate(() => RED.sidebar.show("wban"));
      await openAndRunLab(editor);
      assert.deepEqual(editor.errors, []);
    });
  });

  describe("into a Node-RED whose flows wait for its nodes", () => {
    const steps = { control: {}, topology: {}, plot: {} };
    const inside = Object.keys(steps).map((type) => [type, { id: `inner${type}` }]);
    const flow = [...onCanvas(steps), ...subflow(inside), node("instance", "subflow:sub", { x: 350, y: 330 })];
    let distanceMm = 400;

    inEachOrder(flow, "sliders and pictures work, in a subflow too", async (editor) => {
      for (const [slider, plot] of [
        ["control", "plot"],
        ["instance-innercontrol", "instance"],
      ]) {
        await editor.page.locator(`#wban-control-${slider}`).fill(String((distanceMm += 100)));
        await editor.picture(plot, `A link of ${distanceMm} mm`);
      }
      assert.deepEqual(await editor.ids("unknown"), []);
    });
  });
});
