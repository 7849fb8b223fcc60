/** Node-RED as `npm start` runs it, and its editor in Chromium. */
const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { chromium } = require("playwright-core");
const { ROOT, freePort, launch, need, onPath, scratch } = require("./processes");
const { PATIENCE_MS, until } = require("./runtime");

/** The headless shell is Chromium without its own windows and menus, which the tests do not need. */
const CHROMIUM = onPath("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome");
/** Node-RED 5's own error on a busy machine: its first tip is due after 1 s, when the box for it may not be there yet. */
const EARLY_TIP = /^TypeError: .*\(reading 'html'\)\n +at \w+ \(\S+\/red\.min\.js\S+\)$/;

/** `settings` is the text of more settings, for a server that is not the stock one. */
async function startServer({ userDir = scratch(), settings, command = [join(ROOT, "dist/src/cli/start.js")] } = {}) {
  const port = await freePort();
  const fixed =
    'uiHost: "127.0.0.1", flowFile: "flows.json", telemetry: { enabled: false }, editorTheme: { tours: false }';
  if (settings !== undefined)
    writeFileSync(join(userDir, "settings.js"), `module.exports = { uiPort: ${port}, ${fixed}, ${settings} };`);
  const server = launch(process.execPath, command, { env: { PORT: String(port), WBAN_USER_DIR: userDir } });
  const started = () => /Started flows|in safe mode/.test(server.out) && server.out.includes("Server now running");
  // Node-RED logs its own errors to stdout.
  await until(() => started() || assert.equal(server.err, ""), "Node-RED to start").catch((error) =>
    assert.fail(`${error.message}\n${server.out}`),
  );
  const url = `http://127.0.0.1:${port}/`;
  const post = (path, body, headers) =>
    fetch(url + path, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body),
    });
  async function deploy(flow, headers) {
    const starts = server.out.split("Started flows").length;
    assert.equal((await post("flows", flow, headers)).status, 204);
    await until(() => server.out.split("Started flows").length > starts, "the deploy");
  }
  return Object.assign(server, { url, port, userDir, post, deploy });
}

function launchChromium() {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath: CHROMIUM, args });
}

class Editor {
  errors = [];

  static open(server) {
    return new Editor().attach(server);
  }

  async attach(server) {
    this.server = server;
    this.browser = await launchChromium();
    this.page = await this.browser.newPage({ viewport: { width: 1366, height: 768 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    // The editor asks for the flow library's catalogue; the tests stay offline.
    await this.page.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.fulfill({ json: { modules: [] } }),
    );
    this.page.on(
      "console",
      (message) => message.type() === "error" && this.errors.push(`${message.text()} ${message.location().url}`),
    );
    this.page.on("pageerror", ({ stack }) => EARLY_TIP.test(stack) || this.errors.push(stack));
    this.page.on("dialog", (dialog) => dialog.accept());
    return this;
  }

  async load(flow) {
    if (flow) {
      await this.page.goto("about:blank");
      // Results outlive a deploy, but not their nodes.
      await this.server.deploy([]);
      await this.server.deploy(flow);
    }
    await this.page.goto(this.server.url);
    await this.ready();
  }

  async ready() {
    await this.page.waitForFunction(
      () =>
        window.RED?.workspaces.active() &&
        RED.nodes.filterNodes({ z: RED.workspaces.active() }).every(({ id }) => document.getElementById(id)),
    );
    await this.page.waitForSelector("#red-ui-loading-progress", { state: "hidden" });
  }

  ids(type) {
    return this.page.evaluate((wanted) => RED.nodes.filterNodes({ type: wanted }).map(({ id }) => id), type);
  }

  /** Clicks a node's button. */
  press(id) {
    return this.page.locator(`[id="${id}"] .red-ui-flow-node-button-button`).click({ position: { x: 3, y: 3 } });
  }

  async pressInjects() {
    for (const id of await this.ids("inject")) await this.press(id);
  }

  /** Clicks the sidebar's run button. */
  runTab() {
    return this.page.click(".wban-sidebar .wban-primary");
  }

  async deploy() {
    await this.page.click("#red-ui-header-button-deploy");
    await this.page.waitForFunction(() => !RED.nodes.dirty());
  }

  /** Those of some elements that do not lie wholly within another, by their places in the list. */
  outside(selector, container) {
    return this.page.$$eval(
      selector,
      (elements, outer) => {
        const box = document.querySelector(outer);
        // In Node-RED 5 the canvas goes on under the sidebar.
        const edge = box.matches("dialog")
          ? innerWidth
          : document.querySelector(".wban-sidebar").getBoundingClientRect().left;
        const { left, top } = box.getBoundingClientRect();
        const [right, bottom] = [Math.min(edge, left + box.clientWidth), Math.min(innerHeight, top + box.clientHeight)];
        const within = (rect) =>
          rect.width > 0 &&
          rect.left >= left - 1 &&
          rect.top >= top - 1 &&
          rect.right <= right + 1 &&
          rect.bottom <= bottom + 1;
        return elements.length
          ? elements.flatMap((element, i) => (within(element.getBoundingClientRect()) ? [] : i))
          : "none found";
      },
      container,
    );
  }

  /** Waits until the whole of an element can be seen, with no scrolling. */
  inView(selector) {
    const isWhole = (element) =>
      new Promise((resolve) => {
        const observer = new IntersectionObserver(([{ intersectionRatio }]) => {
          observer.disconnect();
          resolve(element.offsetHeight > 0 && intersectionRatio > 0.98);
        });
        observer.observe(element);
      });
    return until(() => this.page.locator(selector).evaluate(isWhole), `${selector} to be in view`);
  }

  async openBench() {
    await this.page.click(".wban-sidebar button:text-is('Bench')");
    await this.page.waitForSelector(".wban-bench[open]");
  }

  /** Waits until no node has been busy for a while. */
  async settle() {
    const busy = () =>
      this.page.evaluate(() => RED.nodes.filterNodes({}).some(({ status }) => status?.fill === "blue"));
    for (let calm = 0; calm < 8; calm = (await busy()) ? 0 : calm + 1) await this.page.waitForTimeout(100);
  }

  /** The SVG of the picture under a node, once it holds `text`. */
  picture(id, text = "") {
    const read = (wanted) =>
      decodeURIComponent(
        document.getElementById(wanted)?.querySelector(".wban-picture image")?.getAttribute("href") ?? "",
      );
    return until(
      async () => this.page.evaluate(read, id).then((svg) => svg.includes(text) && svg),
      `a picture with "${text}"`,
    );
  }

  async edit(id) {
    await this.page.evaluate((wanted) => RED.editor.edit(RED.nodes.node(wanted)), id);
    await this.dialogReady();
  }

  async editConfig(id) {
    await this.page.evaluate((wanted) => RED.editor.editConfig("", "wban-cluster", wanted), id);
    await this.dialogReady();
  }

  /** Waits until the dialog's tray has slid in and has taken the focus. Until then, typing may go astray. */
  async dialogReady() {
    await this.page.waitForFunction(() => {
      const tray = document.activeElement?.closest(".red-ui-tray");
      return tray?.querySelector(".wban-form") && getComputedStyle(tray).right === "0px";
    });
  }

  async finish(button = "ok") {
    await this.page.click(`#node-dialog-${button}`);
    await this.page.waitForSelector(".wban-form", { state: "detached" });
    await this.page.waitForSelector("#red-ui-editor-shade", { state: "hidden" });
  }

  close() {
    return this.browser?.close();
  }
}

/** One server and browser for a suite. Any error in the browser's console fails the test during which it came. */
function useEditor() {
  const editor = new Editor();
  before(async function () {
    need(this, CHROMIUM, "Chromium");
    await editor.attach(await startServer());
  });
  afterEach(() => assert.deepEqual(editor.errors.splice(0), []));
  after(async () => {
    await editor.close();
    await editor.server?.stop();
  });
  return editor;
}

module.exports = { CHROMIUM, Editor, launchChromium, startServer, useEditor };
