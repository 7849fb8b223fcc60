const assert = require("node:assert/strict");
const { useEditor } = require("../support/editor");
const { TAB, awgn, fixedTrials, node, subflow } = require("../support/flows");
const { until } = require("../support/runtime");

/** Two instances, each behind an inject node, with a debug node that shows how its run stopped. */
const twice = (steps) => [
  TAB,
  ...subflow(steps),
  ...["a", "b"].flatMap((id, i) => [
    node(`go-${id}`, "inject", { props: [], repeat: "", crontab: "", x: 110, y: 80 + 330 * i }, [id]),
    node(id, "subflow:sub", { name: i ? "" : "<b>Wrist", x: 280, y: 80 + 330 * i }, [`stop-${id}`]),
    node(`stop-${id}`, "debug", {
      active: true,
      tostatus: true,
      statusVal: "payload.stop",
      statusType: "msg",
      x: 480,
      y: 80 + 330 * i,
    }),
  ]),
];

describe("subflows in the editor", () => {
  const editor = useEditor();
  const stopOf = (id) => editor.page.evaluate((wanted) => RED.nodes.node(wanted).status?.text, `stop-${id}`);

  it("give each instance its own slider and picture, on its tab and inside the subflow", async () => {
    await editor.load(twice({ control: {}, topology: {}, plot: {} }));
    await editor.page.locator("#wban-control-a-control").fill("500");
    await editor.page.locator("#wban-control-b-control").fill("900");
    await editor.picture("a", "A link of 500 mm");
    await editor.picture("b", "A link of 900 mm");
    assert.deepEqual(await editor.page.locator(".wban-place").allTextContents(), ["<b>Wrist", "Link 2"]);

    await editor.page.evaluate(() => RED.workspaces.show("sub"));
    await until(
      async () =>
        (await editor.page.locator("#plot .wban-picture text").allTextContents()).join() === "<b>Wrist,Link 2",
    );
    await editor.page.locator("#wban-control-a-control").fill("700");
    await editor.picture("plot", "A link of 700 mm");
  });

  it("cancel one instance from its tab, and all from inside", async () => {
    await editor.load(twice({ ...awgn(4), monteCarlo: fixedTrials(1e12, { workers: 1 }) }));
    await editor.pressInjects();
    await editor.page.waitForTimeout(1000);
    await editor.page.click("#b .wban-cancel");
    await until(async () => (await stopOf("b")) === "cancelled", "the row of b");
    assert.equal(await stopOf("a"), undefined);
    await editor.page.evaluate(() => RED.workspaces.show("sub"));
    await editor.page.click("#monteCarlo .wban-cancel");
    await until(async () => (await stopOf("a")) === "cancelled", "the row of a");
  });
});
