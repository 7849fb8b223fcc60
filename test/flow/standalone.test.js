// The stand-in for Node-RED is tested against Node-RED itself.
const assert = require("node:assert/strict");
const fc = require("fast-check");
const { StandaloneRuntime } = require("../../dist/src/flow/standalone/runtime");
const { TAB, node } = require("../support/flows");
const { runtime, sleep } = require("../support/runtime");

const sink = (id) => node(id, "junction");
const bare = (msg) => JSON.stringify({ ...msg, _msgid: undefined, _event: undefined });

/** The messages that the junctions get in the two runtimes, each as its junction's id and its JSON, in order of arrival. */
async function inBoth(nodes, start, messages = [{}]) {
  const flow = [TAB, ...nodes];
  const standalone = new StandaloneRuntime([], { userDir: "" });
  await Promise.all([standalone.deploy(structuredClone(flow)), runtime.deploy(flow)]);
  const [ours, theirs] = [[], []];
  standalone.red.hooks.add("onReceive", ({ msg, destination: { node: to } }) => {
    if (to.type === "junction") ours.push([to.id, bare(msg)]);
  });
  for (const { id, type } of nodes)
    if (type === "junction") runtime.listeners.set(id, (msg) => theirs.push([id, bare(msg)]));
  for (const msg of messages)
    for (const red of [standalone.red, runtime.red]) red.nodes.getNode(start).receive(structuredClone(msg));
  for (let calm = 0, seen; calm < 3; calm = seen === (seen = ours.length + theirs.length) ? calm + 1 : 0)
    await sleep(3);
  return [ours, theirs];
}

describe("the stand-in for Node-RED", () => {
  it("delivers messages in Node-RED's order, through forks, links and a disabled node", async () => {
    const [ours, theirs] = await inBoth(
      [
        node("go", "inject", { props: [{ p: "topic", v: "a", vt: "str" }] }, ["a", "out", "off", "b"]),
        node("a", "junction", {}, ["c", "b"]),
        node("out", "link out", { mode: "link", links: ["in1"] }),
        node("in1", "link in", { links: [] }, ["c"]),
        node("in2", "link in", { links: ["out"] }, ["d", "a"]),
        node("off", "junction", { d: true }, ["d"]),
        node("debug", "debug"),
        ...["b", "c", "d"].map(sink),
      ],
      "go",
      [{ n: 1 }, { n: 2 }],
    );
    assert.equal(theirs.length, 18);
    assert.deepEqual(ours, theirs);
  });

  it("injects every type of value that it takes, also from a node of Node-RED 0", async () => {
    const props = [
      { p: "payload" },
      { p: "topic", vt: "str" },
      { p: "params.noise.levelDb", v: "-3.5", vt: "num" },
      { p: 'params["odd.name"].list[1]', v: "TRUE", vt: "bool" },
      { p: "bytes", v: "[1,255]", vt: "bin" },
      { p: "copy", v: "payload.a[0]", vt: "msg" },
    ];
    const fields = { payload: '{"a":[7]}', payloadType: "json", topic: "text" };
    for (const settings of [{ ...fields, props }, fields]) {
      const [ours, theirs] = await inBoth([node("go", "inject", settings, ["out"]), sink("out")], "go");
      assert.match(theirs[0][1], /"a":\[7\]/);
      assert.deepEqual(ours, theirs);
    }
  });

  it("cannot be made to change what all objects share", async () => {
    const standalone = new StandaloneRuntime([], { userDir: "" });
    const props = ["__proto__.hit", "constructor.prototype.hit"].map((p) => ({ p, v: "1", vt: "num" }));
    await standalone.deploy([TAB, node("go", "inject", { props })]);
    const msg = {};
    standalone.red.nodes.getNode("go").receive(msg);
    assert.deepEqual([{}.hit, msg.constructor.prototype.hit], [undefined, 1]);
  });

  it("switches as Node-RED does, with arbitrary rules", async () => {
    const names = "eq neq lt lte gt gte btwn cont regex hask true false null nnull empty nempty else".split(" ");
    const operand = fc.constantFrom(["1", "num"], ["3", "num"], ["1", "str"], ["A", "str"], ["other", "msg"], ["2"]);
    const rule = fc
      .tuple(fc.constantFrom(...names), operand, operand, fc.boolean())
      .map(([t, [v, vt], [v2, v2t], ignoreCase]) => ({ t, v, vt, v2, v2t, case: ignoreCase }));
    const values = [undefined, null, true, false, 0, 1, 2, 3.5, "", "1", "a", "BAD", [], [1], {}, { A: 1 }];
    const messages = values.map((x) => ({ payload: { x }, other: 2 }));
    const agree = async (rules, checkall) => {
      const outputs = rules.map((_, i) => `out${i}`);
      const saved = {
        ...node("switch", "switch", { property: "payload.x", rules, checkall }),
        wires: outputs.map((id) => [id]),
      };
      assert.deepEqual(...(await inBoth([saved, ...outputs.map(sink)], "switch", messages)));
    };
    await fc.assert(
      fc.asyncProperty(fc.array(rule, { minLength: 1, maxLength: 8 }), fc.constantFrom("true", "false"), agree),
      {
        seed: 1,
        numRuns: 60,
      },
    );
  });
});
