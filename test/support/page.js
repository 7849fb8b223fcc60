/** A shared page in Chromium, opened from disk with the network switched off. */
const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { pageHtml } = require("../../dist/src/report/page");
const { launchChromium, CHROMIUM } = require("./editor");
const { need, scratch } = require("./processes");
const { PATIENCE_MS } = require("./runtime");

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true };

/** The path of a page that shares a flow's first tab. */
function shared(flow) {
  const path = join(scratch(), "lab.html");
  writeFileSync(path, pageHtml(flow, flow.find(({ type }) => type === "tab").id));
  return path;
}

class LabPage {
  errors = [];
  /** Every address that the page or a worker has asked for, but for its own file and its own blobs. */
  requests = [];

  /** Each page has a browser profile of its own, and so its own storage. `prepare` runs in the page before its script. */
  static async open(browser, path, { device = LAPTOP, prepare } = {}) {
    const lab = new LabPage();
    const url = path.startsWith("http://127.0.0.1:") ? path : pathToFileURL(path).href;
    lab.context = await browser.newContext({ ...device, offline: url !== path });
    lab.context.setDefaultTimeout(PATIENCE_MS);
    lab.context.on("request", (request) => {
      if (request.url() !== url && !/^(blob|data):/.test(request.url())) lab.requests.push(request.url());
    });
    lab.page = await lab.context.newPage();
    lab.page.on("console", (message) => message.type() === "error" && lab.errors.push(message.text()));
    lab.page.on("pageerror", ({ stack }) => lab.errors.push(stack));
    lab.page.on("dialog", (dialog) => dialog.accept());
    if (prepare) await lab.page.addInitScript(prepare);
    await lab.page.goto(url);
    await lab.ready();
    return lab;
  }

  async ready() {
    await this.page.waitForSelector(".wban-primary:enabled");
    await this.ask("wban/tab/TAB/state");
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  /** Reads one of the runtime's routes, as the bench does. */
  ask(path) {
    return this.page.evaluate(
      (url) => Promise.resolve(window.$.ajax(url.replace("TAB", RED.workspaces.active()))),
      path,
    );
  }

  click(label) {
    return this.page.click(`button:text-is("${label}")`);
  }

  /** Waits until no node has been busy for a while. */
  async settle() {
    for (let calm = 0; calm < 5; calm = (await this.ask("wban/tab/TAB/state")).busy.length ? 0 : calm + 1)
      await this.page.waitForTimeout(60);
  }

  async run() {
    await this.page.click(".wban-primary");
    await this.settle();
  }

  async typeName(name) {
    await this.page.getByLabel("Name or number").fill(name);
    await this.page.keyboard.press("Enter");
  }

  /** Clicks a button, and gives the file that it saves. */
  async download(label) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.click(label)]);
    const path = join(scratch(), file.suggestedFilename());
    await file.saveAs(path);
    return { path, name: file.suggestedFilename(), text: readFileSync(path, "utf8") };
  }

  async close() {
    await this.context.close();
    assert.deepEqual([this.errors, this.requests], [[], []]);
  }
}

/** One browser for a suite. It gives the function that opens a page. An error or a request fails the test that made it. */
function usePages() {
  let browser;
  const opened = [];
  before(async function () {
    need(this, CHROMIUM, "Chromium");
    browser = await launchChromium();
  });
  afterEach(() => Promise.all(opened.splice(0).map((lab) => lab.close())));
  after(() => browser?.close());
  return async (path, options) => opened[opened.push(await LabPage.open(browser, path, options)) - 1];
}

module.exports = { LabPage, TABLET, shared, usePages };
