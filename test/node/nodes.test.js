const assert = require("node:assert/strict");
const { once } = require("node:events");
const helper = require("node-red-node-test-helper");
const wban = require("../../dist/src");
const manifest = require("../../package.json");
const { SEVEN, axis, fixedTrials } = require("../support/flows");
const { body } = require("../support/networks");
const { until } = require("../support/runtime");

helper.init(require.resolve("node-red"), { uiHost: "127.0.0.1" });

const MODULES = Object.fromEntries(
  Object.entries(manifest["node-red"].nodes).map(([type, file]) => [type, require(`../../${file}`)]),
);
const upTo = (count) => wban.simulate(Object.fromEntries(Object.entries(SEVEN).slice(0, count)));
const STATES = { txShare: 0.01, rxShare: 0.01, sleepShare: 0.98, wakeupsPerS: 1, throughputBps: 1, txPowerDbm: 0 };
const POINTS = [1, 2, 3, 5].map((i) => ({ distanceMm: 100 * i, gainDb: -40 - i }));

/** For each node: settings, an input, what its output must be, and its status. */
const CASES = {
  "wban-topology": [{ distanceMm: "30 cm" }, 0, (out) => assert.deepEqual(out, upTo(1)), /^300 mm$/],
  "wban-path-gain": [{}, upTo(1), (out) => assert.deepEqual(out, upTo(2)), /^-\d+\.\d dB, UWB$/],
  "wban-delay-profile": [{}, upTo(2), (out) => assert.deepEqual(out, upTo(3)), /^\d+ paths, spread/],
  "wban-fading": [{}, upTo(1), (out) => assert.deepEqual(out, wban.fading(upTo(1))), /dB$/],
  "wban-transmitter": [{}, upTo(3), (out) => assert.deepEqual(out, upTo(4)), /^BPSK, 7.8 Mb\/s$/],
  "wban-convolution": [{}, upTo(4), (out) => assert.deepEqual(out, upTo(5)), /^\d+ taps/],
  "wban-interference": [
    {},
    upTo(5),
    (out) => assert.deepEqual(out, wban.interference(upTo(5))),
    /^Noise, -\d+\.\d dBm in band$/,
  ],
  "wban-noise": [{}, upTo(5), (out) => assert.deepEqual(out, upTo(6)), /^Eb\/N0 /],
  "wban-receiver": [{}, upTo(6), (out) => assert.deepEqual(out, upTo(7)), /^0 of 2048 bits wrong$/],
  "wban-traffic": [{}, upTo(7), (out) => assert.deepEqual(out, wban.traffic(upTo(7))), /^ECG, 2.4 kb\/s, 30 octets$/],
  "wban-mac": [
    { durationS: 1, runs: 2 },
    wban.simulate(body(1)),
    (out) => assert.equal(out.delivered, 20),
    /^100% delivered$/,
  ],
  "wban-battery": [
    { radio: "nrf52840-chip" },
    STATES,
    (out) => assert.deepEqual(out, wban.battery(STATES, { radio: "nrf52840-chip" })),
    /^\d+(\.\d)? days$/,
  ],
  "wban-analyzer": [{}, upTo(3), (out) => assert.deepEqual(out, wban.analyzer(upTo(3))), /paths, spread/],
  "wban-sweep": [
    { axes: [axis("noise.levelDb", "4")] },
    0,
    (_, msg) => assert.deepEqual(msg.params, { noise: { levelDb: 4 } }),
    /^a swept field is not used$/,
  ],
  "wban-monte-carlo": [fixedTrials(3), upTo(7), (out) => assert.equal(out.bits, 3 * 2048), /^BER .*3 trials$/],
  "wban-statistics": [{ idleSeconds: 0.05 }, upTo(7), (out) => assert.equal(out.bits, 2048), /^BER .*1 trial$/],
  "wban-plot": [{}, upTo(3), (out) => assert.deepEqual(out, upTo(3)), /^Delay profile$/],
  "wban-control": [
    { value: "50 cm" },
    0,
    (_, msg) => assert.deepEqual(msg.params, { topology: { distanceMm: 500 } }),
    /^Distance 500 mm$/,
  ],
  "wban-import": [{}, wban.toCsv(POINTS), (out) => assert.deepEqual(out, POINTS), /^4 gains, from /],
  "wban-fit": [{}, POINTS, (out) => assert.deepEqual(out, wban.fit(POINTS)), /^a = /],
  "wban-export": [{}, POINTS, (out) => assert.match(String(out), /^distanceMm,gainDb\n100,-41\n/), /B of csv$/],
};

describe("each node, alone in the test helper", () => {
  afterEach(() => helper.unload());

  async function load(type, settings) {
    await helper.load(MODULES[type], [
      { id: "node", type, ...settings, wires: [["sink"]] },
      { id: "sink", type: "helper" },
    ]);
    return [helper.getNode("node"), helper.getNode("sink")];
  }

  it("has a case here", () =>
    assert.deepEqual([...Object.keys(CASES), "wban-cluster"].sort(), Object.keys(MODULES).sort()));

  for (const [type, [settings, payload, check, status]] of Object.entries(CASES)) {
    it(`${type} gives its result, keeps the message's other properties, and shows a status`, async () => {
      const [node, sink] = await load(type, settings);
      const answered = once(sink, "input");
      node.receive({ payload, mine: "kept" });
      const [msg] = await answered;
      check(msg.payload, msg);
      assert.equal(msg.mine, "kept");
      await until(() => status.test(node.status.lastCall?.args[0].text), `the status ${status}`);
    });

    it(`${type} reports a field that it does not have`, async () => {
      const [node] = await load(type, settings);
      const name = type.slice(5).replace(/-(.)/, (_, letter) => letter.toUpperCase());
      node.receive({ payload, params: { [name]: { nonsense: 1 } } });
      await until(() => node.error.called, "an error");
      assert.match(node.error.firstCall.args[0], /"nonsense" is an unknown name/);
    });
  }

  it("wban-cluster loads without connecting", async () => {
    await helper.load(MODULES["wban-cluster"], [{ id: "node", type: "wban-cluster", url: "nonsense" }]);
    await assert.rejects(helper.getNode("node").executor(), /not the address of a Redis server/);
  });
});
