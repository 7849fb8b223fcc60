const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { activity } = require("../../dist/src/base/activity");
const { Timers } = require("../../dist/nodes/runtime/timers");
const manifest = require("../../package.json");
const { paramsName } = require("../../dist/src/params/names");
const { SEVEN, axis, chain, fixedTrials, node } = require("../support/flows");
const { body } = require("../support/networks");
const { fc, holds } = require("../support/properties");
const { runtime, sleep, until } = require("../support/runtime");

/** Longer than the timers of the status, the link budget and a plot's notice. */
const TIMERS_MS = 130;

const LINK = { ...SEVEN, transmitter: { packetBits: 16, samplesPerSymbol: 4 } };
const upTo = (name) => Object.fromEntries(Object.entries(LINK).slice(0, Object.keys(LINK).indexOf(name) + 1));
const SWEEP = { axes: [axis("topology.distanceMm", "100, 200, 400, 800")] };
const NETWORK = { ...body(2), mac: { durationS: 0.2, runs: 2, workers: 1 } };
const PATHS = "Delay (ns),Re,Im\n0,0.001,0\n7,0.0005,0.0002\n";

/** For each node: a chain that ends in it, how many messages it sends, and the payload that starts it. */
const CASES = {
  ...Object.fromEntries(Object.keys(LINK).map((name) => [name, [upTo(name), 1]])),
  topology: [{ topology: { mode: "network" } }, 4],
  fading: [{ ...upTo("pathGain"), fading: { model: "rice", kFactorDb: 3 } }, 1],
  analyzer: [{ ...upTo("delayProfile"), analyzer: { points: 64, maxPaths: 4 } }, 1],
  interference: [{ ...upTo("convolution"), interference: { kind: "tone", dutyCycle: 0.5 } }, 1],
  traffic: [{ ...LINK, traffic: {} }, 1],
  mac: [NETWORK, 2],
  battery: [{ ...NETWORK, battery: {} }, 2],
  import: [{ import: {} }, 1, PATHS],
  sweep: [{ ...upTo("delayProfile"), sweep: { axes: [axis("noise.levelDb", "1, 2")] } }, 2],
  monteCarlo: [{ sweep: SWEEP, ...LINK, monteCarlo: fixedTrials(2, { workers: 1 }) }, 4],
  statistics: [{ sweep: { ...SWEEP, trials: 2 }, ...LINK, statistics: {} }, 4],
  plot: [{ ...upTo("delayProfile"), plot: {} }, 1],
  control: [{ topology: {}, control: { param: "noise.levelDb" } }, 1],
  fit: [{ sweep: SWEEP, ...upTo("pathGain"), fit: {} }, 1],
  export: [{ ...upTo("pathGain"), export: { format: "json" } }, 1],
};

/** The path of every property, as a change node names it; of a list, those of its first two items. */
function pathsIn(value, path = "") {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  const names = Array.isArray(value) ? [0, 1].filter((i) => i in value) : Object.keys(value);
  return names.flatMap((name) => {
    const inner = path ? `${path}[${JSON.stringify(name)}]` : name;
    return name === "_msgid" ? [] : [inner, ...pathsIn(value[name], inner)];
  });
}

const RETYPED = [
  ["-60", "str"],
  ["7", "num"],
  ["true", "bool"],
  ["null", "json"],
  ["{}", "json"],
  ["[]", "json"],
  ['[null, "x"]', "json"],
];
const changes = fc.oneof(
  fc.constant((p) => ({ t: "delete", p, pt: "msg" })),
  fc.constant((p) => ({ t: "move", p, pt: "msg", to: "elsewhere", tot: "msg" })),
  fc.constantFrom(...RETYPED).map(([to, tot]) => (p) => ({ t: "set", p, pt: "msg", to, tot })),
);

/** What a message says, without what a clock or a generator of names has set. */
const contentOf = ({ payload, params, recipe, sweep, warnings }) =>
  JSON.parse(
    JSON.stringify([
      wban.toJson(payload.seconds ? { ...payload, seconds: 0 } : payload),
      params,
      recipe,
      sweep?.values,
      sweep?.sizes,
      warnings,
    ]),
  );

async function settled() {
  await until(() => activity.pending === 0);
  await sleep(TIMERS_MS);
}

describe("a message that was sent", () => {
  it("is tried after every node", () => {
    const names = Object.keys(manifest["node-red"].nodes).map(paramsName);
    assert.deepEqual([...Object.keys(CASES), "cluster"].sort(), names.sort());
  });

  for (const [name, [steps, count, payload]] of Object.entries(CASES)) {
    const [runs, tag] = ["pathGain", "plot"].includes(name) ? [6, ""] : [12, " @slow"];
    it(`may be changed in any way after ${name}, and the next one is right${tag}`, async function () {
      this.timeout(0);
      const send = () => runtime.send({ payload, trial: 0 });
      await runtime.deploy(chain(steps));
      send();
      const untouched = await runtime.take(count);
      const [expected, picture] = [untouched.map(contentOf), runtime.node("plot")?.chart()];
      const rules = fc.array(fc.tuple(fc.noBias(fc.constantFrom(...pathsIn(untouched[0]))), changes), {
        minLength: 1,
        maxLength: 6,
        size: "max",
      });

      await holds(
        fc.asyncProperty(rules, async (chosen) => {
          // The change node has the very object that was sent. Every kind of node that reads a message comes next.
          const readers = ["plot", "statistics", "fit", "export", "receiver"].map((type) =>
            node(`next-${type}`, type, { idleSeconds: 0.05 }),
          );
          const flow = chain({ ...steps, change: { rules: chosen.map(([path, rule]) => rule(path)) } }, ...readers);
          flow.find(({ id }) => id === "change").wires = [readers.map(({ id }) => id)];
          await runtime.deploy(flow);
          const seen = [];
          runtime.listeners.set("change", (msg) => seen.push(contentOf(msg)));
          // The second of two is the one whose status waits for a timer.
          for (const rounds of [2, 3]) {
            while (seen.length < rounds * count) {
              const wanted = seen.length + count;
              send();
              await until(() => seen.length >= wanted, "the messages");
            }
            for (const { id } of readers) runtime.send({ complete: true }, id);
            await settled();
          }
          assert.deepEqual(seen, [...expected, ...expected, ...expected]);
          assert.deepEqual(runtime.node("plot")?.chart(), picture);
          assert.notEqual(runtime.status(name).fill, "red");
          assert.deepEqual(
            runtime.logs.filter(({ level }) => level <= 20),
            [],
          );
          for (const { error } of runtime.at("caught"))
            if (error.source.type !== "change") assert.doesNotMatch(error.message, /^\w*Error\b/, error.source.type);
        }),
        runs,
      );
    });
  }

  for (const [steps, rule, status] of [
    [LINK, { t: "delete", p: "payload.warnings" }, /^0 of 16 bits wrong$/],
    [upTo("pathGain"), { t: "set", p: "payload.pathGain.gainDb", to: "-60", tot: "str" }, /^-\d+\.\d dB, UWB$/],
  ]) {
    it(`keeps its node's status when a change node does ${rule.t} ${rule.p}`, async () => {
      await runtime.deploy(chain({ sweep: { trials: 3 }, ...steps, change: { rules: [{ pt: "msg", ...rule }] } }));
      runtime.send();
      await runtime.take(3);
      await settled();
      assert.match(runtime.status(Object.keys(steps).at(-1)).text, status);
    });
  }

  it("cannot make a timer throw out of its node", async () => {
    const errors = [];
    new Timers((error) => errors.push(error.message)).after(1, () => assert.fail("inside"));
    await sleep(20);
    assert.deepEqual(errors, ["inside"]);
  });
});
