const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { SEVEN, axis, chain, fixedTrials } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { near } = require("../support/statistics");

const WIFI = { kind: "wifi", sirDb: 3, dutyCycle: 0.5 };
const TONE = { kind: "tone", sirDb: 20 };

const link = (interferers, transmitter = { preset: "ble-1m", packetBits: 64 }) => [
  ["topology", {}],
  ["pathGain", { band: "2.4ghz" }],
  ["transmitter", transmitter],
  ["convolution", {}],
  ...interferers.map((fields, i) => ["interference", { id: `interference ${i}`, ...fields }]),
  ["noise", {}],
  ["receiver", {}],
];
const swept = (param, values) => ["sweep", { axes: [axis(param, values)] }];

describe("Bluetooth LE and 802.15.4 in a flow", () => {
  it("fit their frames in a sweep of presets, though the dialog saved its default length", async () => {
    const sent = await runtime.payloads(
      [swept("transmitter.preset", "2.4ghz-485.7, ble-1m, 802.15.4"), ...link([], { packetBits: "2048" })],
      3,
    );
    assert.deepEqual(
      sent.map(({ packet, reception }) => [packet.bitCount, reception.bitErrors]),
      [
        [2048, 0],
        [2008, 0],
        [1016, 0],
      ],
    );
  });

  for (const preset of ["ble-coded-s8", "802.15.4"]) {
    it(`${preset} has an open eye`, async () => {
      await runtime.payload([...link([], { preset }), ["plot", { chart: "eye" }]]);
      const [{ points }] = runtime.node("plot").chart().series;
      const middle = points.filter(([time, level]) => time === 0 && level !== null).map(([, level]) => level);
      assert.ok(middle.length > 50 && middle.some((level) => level > 0) && middle.some((level) => level < 0));
      for (const level of middle) near(Math.abs(level), 0.85, 0.3);
    });
  }
});

describe("several interference nodes", () => {
  it("give the channel of the library, which a Monte Carlo node replays alike on any number of workers", async () => {
    const { delayProfile, ...rest } = SEVEN;
    assert.ok(delayProfile);
    const settings = {
      ...rest,
      pathGain: { band: "2.4ghz" },
      transmitter: { preset: "ble-1m", packetBits: 64 },
      interference: [WIFI, TONE],
    };
    assert.deepEqual(await runtime.payload(link([WIFI, TONE])), wban.simulate(settings));
    const errors = [];
    for (const workers of [1, 2])
      errors.push(
        (await runtime.payload([...link([WIFI, TONE]), ["monteCarlo", fixedTrials(3000, { workers })]])).bitErrors,
      );
    assert.ok(errors[0] > 0 && errors[0] === errors[1]);
  });

  it("all follow a sweep, as one curve, but for one that is kept as typed", async () => {
    const steps = [
      swept("interference.sirDb", "0, 10"),
      ...link([{ ...WIFI, fixed: true }, TONE, {}]),
      ["monteCarlo", fixedTrials(20)],
      ["plot", {}],
    ];
    await runtime.deploy(chain(steps));
    runtime.send();
    const sent = await runtime.take(2);
    const rows = sent.map(({ payload }) => payload);
    assert.deepEqual(
      rows.map(({ sirDb, warning }) => [sirDb, warning]),
      [
        [0, undefined],
        [10, undefined],
      ],
    );
    assert.deepEqual(
      sent[1].recipe.flatMap(({ params }) => params.sirDb ?? []),
      [3, 10, 10],
    );
    const { series, caption } = runtime.node("plot").chart();
    assert.equal(series.filter(({ mark }) => mark === "estimates").length, 1);
    assert.match(
      caption,
      /Interference: Wi-Fi \(802.11b\), SIR 3 dB.* Interference: A tone, Duty.* Interference: Noise, Duty/,
    );
  });

  it("keep all their settings in a CSV, which reads back", async () => {
    const csv = String(await runtime.payload([...link([WIFI, TONE]), ["monteCarlo", fixedTrials(2)], ["export", {}]]));
    const [{ recipe }] = (await wban.importFile(csv)).messages;
    assert.deepEqual(
      recipe.flatMap(({ params }) => (params.kind ? [[params.kind, params.sirDb]] : [])),
      [
        ["wifi", 3],
        ["tone", 20],
      ],
    );
  });

  it("can be searched for the nearest distance, which moves with the interferer's power", async () => {
    const nearest = async (powerDbm) => {
      const search = {
        method: "fast",
        search: "per",
        searchTarget: 0.01,
        searchParam: "interference.distanceMm",
        searchFrom: "0.1 m",
        searchTo: "100 m",
      };
      const row = await runtime.payload([
        ...link([{ kind: "wifi", mode: "distance", powerDbm }]),
        ["monteCarlo", search],
      ]);
      assert.deepEqual([row.found, row.warning], ["least", undefined]);
      return row.searchValue;
    };
    near((await nearest(-14)) / (await nearest(-20)), 2, 0.04);
  });
});
