/** Works the editor as a person does: with the mouse and the keyboard, and by the labels on the screen. */
/* global RED, document */
const assert = require("node:assert/strict");
const { PATIENCE_MS, sleep, until } = require("./runtime");

const BODY = "rect.red-ui-flow-node";

/** Repeats a check until it passes. If it never does, the test fails with the check's own message. */
async function eventually(check) {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadline) throw error;
    }
    await sleep(50);
  }
}

class Student {
  /** The labels that the student has used, in order. */
  labels = [];
  /** The id of each node that the student has dropped, by its label on the canvas. */
  ids = {};

  constructor(editor) {
    this.editor = editor;
    this.page = editor.page;
  }

  part(node, selector) {
    return this.page.locator(`[id="${this.ids[node]}"] ${selector}`);
  }

  /** Points at a part of a node, once nothing covers it. Playwright's own hover would scroll the canvas to reach it. */
  async pointAt(node, selector) {
    const middleIfFree = (element) => {
      const { left, top, width, height } = element.getBoundingClientRect();
      const [x, y] = [left + width / 2, top + height / 2];
      return element.contains(document.elementFromPoint(x, y)) && { x, y };
    };
    const part = this.part(node, selector);
    const { x, y } = await until(() => part.evaluate(middleIfFree), `${selector} of ${node}`);
    await this.page.mouse.move(x, y, { steps: 2 });
    return [x, y];
  }

  async clickOn(node, selector = BODY, clickCount = 1) {
    await this.page.mouse.click(...(await this.pointAt(node, selector)), { clickCount });
  }

  async addTab() {
    this.labels.push("+");
    const before = await this.page.evaluate(() => RED.workspaces.active());
    await this.page.click(".red-ui-tab-button.red-ui-tabs-add a");
    await this.page.waitForFunction((id) => RED.workspaces.active() !== id, before);
  }

  /** Drags a node from the palette to a place on the canvas. */
  async drag(label, x, y) {
    const origin = await this.page.locator(".red-ui-workspace-chart-background").boundingBox();
    await this.pickUp(label, { x: origin.x + x, y: origin.y + y });
    await this.drop();
  }

  /** Drags a node from the palette onto the wire that goes into another node, and lets go when the wire is dashed. */
  async dragOntoWire(label, target) {
    const [from] = await this.sourcesOf(target);
    await this.pickUp(label, await this.middleOfWire(target));
    this.labels.push(target);
    await this.page.waitForSelector(".red-ui-flow-link-splice", { state: "attached" });
    await this.drop();
    assert.deepEqual([await this.sourcesOf(label), await this.sourcesOf(target)], [[from], [label]]);
  }

  /** The mouse jumps to its goal. If it crossed a wire on a slow machine, the node might be wired in there. */
  async pickUp(label, { x, y }) {
    this.labels.push(label);
    const node = this.page.locator(".red-ui-palette-node", { has: this.page.getByText(label, { exact: true }) });
    await node.hover();
    const box = await node.boundingBox();
    await this.page.mouse.down();
    await this.page.mouse.move(box.x + box.width / 2 + 3, box.y + box.height / 2);
    await this.page.mouse.move(x, y);
  }

  async drop() {
    await this.page.mouse.up();
    const known = Object.values(this.ids).map((id) => `:not([id="${id}"])`);
    const node = this.page.locator(`#red-ui-workspace-chart .red-ui-flow-node-group${known.join("")}`);
    this.ids[await node.locator(".red-ui-flow-node-label-text").textContent()] = await node.getAttribute("id");
  }

  /** The labels of the nodes that are wired into a node. */
  async sourcesOf(node) {
    const ids = await this.page.evaluate(
      (id) => RED.nodes.filterLinks({ target: { id } }).map(({ source }) => source.id),
      this.ids[node],
    );
    return Object.keys(this.ids).filter((label) => ids.includes(this.ids[label]));
  }

  /** Where the middle of the wire into a node is on the screen. */
  async middleOfWire(target) {
    const point = await this.page.waitForFunction((id) => {
      const wires = [...document.querySelectorAll(".red-ui-flow-link-line")];
      const wire = wires.find((path) => path.__data__.target.id === id);
      if (!wire?.getTotalLength()) return undefined;
      const { x, y } = wire.getPointAtLength(wire.getTotalLength() / 2).matrixTransform(wire.getScreenCTM());
      return { x, y };
    }, this.ids[target]);
    return point.jsonValue();
  }

  /** Wires each node's output to the next node's input. */
  async wire(...nodes) {
    this.labels.push(...nodes);
    for (const [i, to] of nodes.slice(1).entries()) {
      await this.pointAt(nodes[i], ".red-ui-flow-port-output");
      await this.page.mouse.down();
      await this.pointAt(to, ".red-ui-flow-port-input");
      await this.page.mouse.up();
      assert.deepEqual(await this.sourcesOf(to), [nodes[i]]);
    }
  }

  async deleteWireInto(target) {
    this.labels.push(target);
    const { x, y } = await this.middleOfWire(target);
    await this.page.mouse.click(x, y);
    await this.page.keyboard.press("Delete");
    assert.deepEqual(await this.sourcesOf(target), []);
  }

  async delete(node) {
    this.labels.push(node);
    await this.clickOn(node);
    await this.page.keyboard.press("Delete");
    await this.part(node, "").waitFor({ state: "detached" });
  }

  /** Double-clicks a node. Node-RED times the two clicks itself, so a slow machine may need another try. */
  async open(node) {
    this.labels.push(node);
    await eventually(async () => {
      await this.clickOn(node, BODY, 2);
      assert.ok(await this.page.evaluate(() => RED.view.state() === RED.state.EDITING), `${node} did not open`);
    });
    await this.editor.dialogReady();
  }

  field(label) {
    return this.page.locator(".wban-form").getByLabel(label, { exact: true });
  }

  async set(label, choice) {
    this.labels.push(label);
    await this.choose(this.field(label), choice);
  }

  async choose(list, label) {
    this.labels.push(label);
    await list.selectOption({ label });
  }

  async done() {
    await this.click("Done");
    await this.page.waitForSelector(".wban-form", { state: "detached" });
    await this.page.waitForSelector("#red-ui-editor-shade", { state: "hidden" });
  }

  /** Clicks the button with this label. An icon may stand before the label. */
  async click(label) {
    this.labels.push(label);
    await this.page.getByRole("button", { name: new RegExp(`^\\W*${label}$`) }).click();
  }

  /** The editor reports a deploy before the flows have started, so this waits for the server's log. */
  async deploy() {
    this.labels.push("Deploy");
    const starts = () => this.editor.server.out.split("Started flows").length;
    const before = starts();
    await this.editor.deploy();
    await until(() => starts() > before, "the deploy");
    // In Node-RED 5 the notice of success covers the first row of nodes, until it is clicked or times out.
    await this.page.$$eval(".red-ui-notification-success", (notices) => notices.forEach((notice) => notice.click()));
  }

  async hold() {
    this.labels.push("Hold");
    const answered = this.page.waitForResponse((response) => response.url().includes("/hold"));
    await this.clickOn("plot", ".wban-picture-hold");
    await answered;
  }

  status(node) {
    return this.part(node, ".red-ui-flow-node-status-label").textContent();
  }

  /** Opens the plot's picture and its numbers. Gives the rows of each table, with the columns' titles as keys. */
  async readNumbers() {
    await this.clickOn("plot", ".wban-picture image");
    await this.click("Numbers");
    await this.page.waitForSelector(".wban-numbers td");
    const tables = await this.page.$$eval(".wban-numbers table", (all) =>
      all.map(({ rows }) => [...rows].map(({ cells }) => [...cells].map((cell) => cell.textContent))),
    );
    return tables.map(([titles, ...rows]) =>
      rows.map((row) => Object.fromEntries(titles.map((title, i) => [title, row[i]]))),
    );
  }
}

module.exports = { Student, eventually };
