/** The real Node-RED runtime, in this process. It starts once, and each test deploys its own flow. */
const assert = require("node:assert/strict");
const { once } = require("node:events");
const { rmSync } = require("node:fs");
const { createServer, request } = require("node:http");
const { text } = require("node:stream/consumers");
const { setTimeout: sleep } = require("node:timers/promises");
const { HeadlessRuntime } = require("../../dist/src/cli/runtime");
const { chain } = require("./flows");

/** How long any wait may take. It only ends a wait that has hung, so it must be ample for a slow and busy machine. */
const PATIENCE_MS = 120_000;

/** Give `timeoutMs` only where the test is about that limit, as when cancelled work must end before it would by itself. */
async function until(condition, what = "a condition", timeoutMs = PATIENCE_MS) {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const value = await condition();
    if (value) return value;
    assert.ok(performance.now() < deadline, `timed out waiting for ${what}`);
    await sleep(2);
  }
}

class Runtime {
  logs = [];
  statuses = [];
  listeners = new Map();
  received = new Map();
  /** The messages that any node has had. */
  arrivals = 0;

  async start() {
    if (this.headless) return;
    this.headless = new HeadlessRuntime([], {}, (entry) => this.logs.push(entry));
    this.red = this.headless.red;
    this.red.hooks.add("onReceive", ({ msg, destination: { id, node } }) => {
      this.arrivals++;
      if (this.listeners.has(id)) this.listeners.get(id)(msg);
      else if (node.type === "junction" && id !== "in") this.at(id).push(msg);
    });
    this.red.events.on("node-status", ({ id, status }) => this.statuses.push({ id, ...status }));
    process.on("exit", () => rmSync(this.red.settings.userDir, { recursive: true, force: true, maxRetries: 5 }));
    await this.headless.start();
  }

  async stop() {
    await this.headless?.stop();
  }

  /** Deploys with a clean slate of messages, logs and statuses. */
  async deploy(flow, credentials) {
    await this.start();
    await this.redeploy([]);
    this.listeners.clear();
    this.received.clear();
    this.logs = [];
    this.statuses = [];
    await this.redeploy(flow, "full", credentials);
  }

  async redeploy(flow, deploymentType = "full", credentials = {}) {
    const flows = structuredClone(flow).map((node) =>
      credentials[node.id] ? { ...node, credentials: credentials[node.id] } : node,
    );
    const started = new Promise((resolve) => this.red.events.once("flows:started", resolve));
    await this.red.runtime.flows.setFlows({ flows: { flows }, deploymentType });
    await started;
  }

  node(id) {
    return this.red.nodes.getNode(id);
  }

  send(msg = {}, id = "in") {
    this.node(id).receive(msg);
  }

  /** Calls one of the package's admin routes, as the editor does. */
  async ask(method, path, body) {
    const server = createServer((incoming, response) =>
      this.red.runtime._.adminApp(Object.assign(incoming, { body }), response),
    ).listen(0, "127.0.0.1");
    await once(server, "listening");
    const [response] = await once(
      request(`http://127.0.0.1:${server.address().port}/wban/${path}`, { method, agent: false }).end(),
      "response",
    );
    const answer = await text(response);
    server.close();
    return answer && JSON.parse(answer);
  }

  /** The messages that a junction has had. */
  at(id = "out") {
    if (!this.received.has(id)) this.received.set(id, []);
    return this.received.get(id);
  }

  /** Takes the next messages at a junction. An error in the flow fails the test. */
  async take(count = 1, id = "out") {
    await until(() => {
      assert.equal(this.at("caught")[0]?.error.message, undefined);
      return this.at(id).length >= count;
    }, `${count} messages at ${id}`);
    return this.at(id).splice(0, count);
  }

  /** Takes the text of the next error that reaches the catch node. */
  async error() {
    await until(() => this.at("caught").length, "an error");
    return this.at("caught").shift().error.message;
  }

  status(id) {
    return this.statuses.findLast((status) => status.id === id) ?? {};
  }

  warnings() {
    return this.logs.filter(({ level, id }) => level === 30 && id).map(({ msg }) => String(msg));
  }

  /** Deploys a chain, sends it one message, and gives the first `count` payloads. */
  async payloads(steps, count, msg) {
    await this.deploy(chain(steps));
    this.send(msg);
    return (await this.take(count)).map(({ payload }) => payload);
  }

  async payload(steps, msg) {
    return (await this.payloads(steps, 1, msg))[0];
  }

  async refusal(steps, msg) {
    await this.deploy(chain(steps));
    this.send(msg);
    return this.error();
  }
}

const runtime = new Runtime();

// In a parallel run this hook follows every file, and the next file uses the same runtime. So it only closes the nodes.
const mochaHooks = { afterAll: () => runtime.headless && runtime.redeploy([]) };

module.exports = { PATIENCE_MS, runtime, sleep, until, mochaHooks };
