// What the sidebar does while the flows, or the user, cannot do what is asked.
const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { hashSync } = require("bcryptjs");
const { CHROMIUM, Editor, startServer } = require("../support/editor");
const { onCanvas } = require("../support/flows");
const { need, scratch } = require("../support/processes");
const { until } = require("../support/runtime");

const FLOW = onCanvas({ control: { value: "300" }, topology: {}, plot: {} });
const SLIDER = "#wban-control-control";

/** An editor on a server of its own, which starts with FLOW. */
function useEditorWith(settings) {
  const editor = new Editor();
  before(async function () {
    need(this, CHROMIUM, "Chromium");
    const userDir = scratch();
    writeFileSync(join(userDir, "flows.json"), JSON.stringify(FLOW));
    await editor.attach(await startServer({ userDir, settings }));
    await editor.load();
  });
  after(async () => {
    await editor.close();
    await editor.server?.stop();
  });
  return editor;
}

const notice = (editor, text) => editor.page.locator(".red-ui-notification:visible", { hasText: text });

describe("while flows do not run", () => {
  const editor = useEditorWith("safeMode: true, runtimeState: { enabled: true, ui: true }");
  const get = async (path) => (await fetch(editor.server.url + path)).json();
  const stateAndTabs = async () => [
    (await get("flows/state")).state,
    (await get("flows")).filter(({ type }) => type === "tab").length,
  ];
  async function answer(opener, question, choice) {
    await editor.page.click(`.wban-sidebar button:text-is("${opener}")`);
    await notice(editor, question).getByRole("button", { name: choice }).click();
    await notice(editor, question).waitFor({ state: "detached" });
  }
  const started = (tabs) => until(async () => String(await stateAndTabs()) === `start,${tabs}`, "the flows to start");

  it("Run says that all flows are stopped", async () => {
    await editor.runTab();
    await notice(editor, "All flows are stopped. Choose Start or Restart Flows").waitFor();
  });

  it("in safe mode a lab asks first, and Cancel starts and adds nothing", async () => {
    const question = /safe mode.*start all your other flows/;
    await answer("01 First link", question, "Cancel");
    // Tabs are added in turn, so by this question the cancelled one is done with.
    await editor.page.click(".wban-sidebar button:text-is('New link')");
    await notice(editor, question).waitFor();
    assert.deepEqual(await stateAndTabs(), ["safe", 1]);
    await notice(editor, question).getByRole("button", { name: "Start all flows" }).click();
    await editor.page.locator(".red-ui-tab.active", { hasText: "My link" }).waitFor();
    await started(2);
  });

  it("with the flows stopped a lab asks first, and then starts them", async () => {
    assert.equal((await editor.server.post("flows/state", { state: "stop" })).status, 200);
    await answer("01 First link", /All flows are stopped. To run this new tab/, "Start all flows");
    await started(3);
    await editor.page.locator(".red-ui-tab.active", { hasText: "First link" }).waitFor();
    await editor.page.waitForSelector(".wban-sidebar input[type=range]");
  });

  it("Run on a disabled tab says so", async () => {
    await editor.load(FLOW.map((node) => (node.type === "tab" ? { ...node, disabled: true } : node)));
    await editor.runTab();
    await notice(editor, "This tab is disabled").waitFor();
  });
});

describe("an anonymous reader", () => {
  const users = [{ username: "teacher", permissions: "*", password: hashSync("test", 4) }];
  const editor = useEditorWith(
    `adminAuth: ${JSON.stringify({ type: "credentials", users, default: { permissions: "read" } })}`,
  );

  it("gets Run and the sliders by logging in", async () => {
    const { page } = editor;
    for (const part of [SLIDER, ".wban-sidebar .wban-primary"]) await page.waitForSelector(`${part}:disabled`);
    await page.click("#red-ui-header-button-user");
    await page.click("#usermenu-item-login");
    await page.fill("#node-dialog-login-username", "teacher");
    await page.fill("#node-dialog-login-password", "test");
    await page.click("#node-dialog-login-submit");
    await editor.runTab();
    await page.fill(SLIDER, "500");
    await page.waitForFunction(() => RED.nodes.node("control").status?.text === "Distance 500 mm");
  });

  it("whose move then fails sees the slider go back to the flow's value", async () => {
    const { page } = editor;
    await page.route("**/move", (route) => route.abort());
    await page.fill(SLIDER, "900");
    await notice(editor, "Node-RED does not answer").waitFor();
    assert.deepEqual([await page.inputValue(SLIDER), await page.innerText(".wban-sidebar output")], ["500", "500 mm"]);
  });
});
