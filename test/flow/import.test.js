const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { sweepFile } = require("../support/files");
const { chain, fixedTrials } = require("../support/flows");
const { runtime, until } = require("../support/runtime");
const { sharedFolder } = require("../support/shared");
const { berNear, dB, near } = require("../support/statistics");

describe("the import node", () => {
  it("reads scikit-rf's sample files as scikit-rf does", async function () {
    // These are public files from scikit-rf, with the values that it reads from them.
    const samples = sharedFolder(this, "touchstone");
    const lines = readFileSync(join(samples, "expected.csv"), "utf8").trim().split("\n").slice(1);
    assert.ok(lines.length > 0);
    for (const [name, ...numbers] of lines.map((line) => line.trim().split(","))) {
      const [points, firstHz, lastHz, re, im, gainDb] = numbers.map(Number);
      const filename = join(samples, name);
      const byFileNode = await runtime.payload({
        "file in": { filename, filenameType: "str", format: "" },
        import: {},
      });
      for (const { response, pathGain } of [
        byFileNode,
        await runtime.payload({ import: {} }, { payload: readFileSync(filename, "utf8") }),
      ]) {
        assert.deepEqual(
          [response.frequenciesHz.length, response.frequenciesHz[0], response.frequenciesHz.at(-1)],
          [points, firstHz, lastHz],
          name,
        );
        near(Math.hypot(response.re[0] - re, response.im[0] - im), 0, 1e-7, name);
        near(pathGain.gainDb, gainDb, 5e-5, name);
      }
    }
  });

  it("gives a sweep that goes through convolution and Monte Carlo like a model", async () => {
    const payload = Buffer.from(
      sweepFile([
        [10, 1e-3],
        [30, 5e-4],
      ]),
    );
    const link = { import: {}, transmitter: { packetBits: 256, sampleRateHz: 1e9 }, convolution: {} };
    const { taps, pathGain } = await runtime.payload(link, { payload });
    near(pathGain.gainDb, dB(1.25e-6), 0.01);
    [
      [10, 1e-3],
      [30, 5e-4],
    ].forEach(([delay, size]) =>
      near(Math.hypot(taps.re[delay + taps.delaySamples], taps.im[delay + taps.delaySamples]), size, 1e-7),
    );
    berNear(
      await runtime.payload(
        {
          ...link,
          noise: { mode: "ebn0", levelDb: 4, reference: "packet" },
          receiver: {},
          monteCarlo: fixedTrials(1000),
        },
        { payload },
      ),
      1.25e-2,
    );
  });

  for (const [why, payload] of [
    ["too short", sweepFile([[5, 0.01]], 3)],
    ["unevenly spaced", sweepFile([[5, 0.01]], 41).replace("\n5.1 ", "\n6 ")],
  ]) {
    it(`gives the response of a sweep that is ${why}, as a flat channel with a warning`, async () => {
      const { response, profile, warnings, taps } = await runtime.payload(
        { import: {}, transmitter: {}, convolution: {} },
        { payload },
      );
      assert.ok(response && !profile && warnings[0].includes(why));
      near(dB(taps.gain), -40, 1e-5);
    });
  }

  it("reads the file dropped on its dialog, unless a message brings one", async () => {
    const file = { name: "a.csv", base64: Buffer.from("d (m),loss (dB)\n1,50").toString("base64") };
    assert.deepEqual(await runtime.payload({ import: { file } }, { payload: 1234 }), [
      { distanceMm: 1000, gainDb: -50 },
    ]);
    assert.deepEqual(await runtime.payload({ import: { file } }, { payload: "d (m),loss (dB)\n2,60" }), [
      { distanceMm: 2000, gainDb: -60 },
    ]);
  });

  it("reads the file of an upload", async () => {
    const req = { files: [{ originalname: "a.csv", buffer: Buffer.from("d (m),loss (dB)\n1,50") }] };
    assert.deepEqual(await runtime.payload({ import: {} }, { payload: {}, req }), [{ distanceMm: 1000, gainDb: -50 }]);
  });

  it("sends a recording whose two files come in two messages", async () => {
    await runtime.deploy(
      chain({
        import: { powerDbm: 0 },
        topology: {},
        pathGain: { shadowing: false },
        convolution: {},
        noise: { mode: "snr", levelDb: 200 },
      }),
    );
    runtime.send({ payload: Buffer.of(0, 64, 0, 0, 0, 0, 0, 192), filename: "a.sigmf-data" });
    await until(() => /waiting for the .sigmf-meta/.test(runtime.status("import").text));
    runtime.send({
      payload: JSON.stringify({ global: { "core:datatype": "ci16_le", "core:sample_rate": 2e6 } }),
      filename: "a.sigmf-meta",
    });
    const [
      {
        payload: { signal, pathGain },
      },
    ] = await runtime.take();
    assert.deepEqual([signal.sampleRateHz, signal.length], [2e6, 2]);
    [signal.re[0], -signal.im[1]].forEach((value) => near(2 * dB(value), pathGain.gainDb, 1e-4));
  });

  it("sends each link of a Castalia map through the chain", async () => {
    const steps = { import: {}, transmitter: {}, convolution: {}, noise: {}, receiver: {}, monteCarlo: fixedTrials(5) };
    const rows = await runtime.payloads(steps, 2, { payload: "0>1:56,2:120" });
    assert.deepEqual(
      rows.map(({ label, gainDbMean, per }) => [label, gainDbMean, per]),
      [
        ["0>1", -56, 0],
        ["0>2", -120, 1],
      ],
    );
  });

  for (const [msg, message] of [
    [{ payload: 5 }, /needs a file's bytes or text/],
    [{ payload: "" }, /The file is empty/],
    [{ payload: "/data/a.s2p", filename: "/data/a.s2p" }, /holds the name of a file/],
    [{ payload: "PK\x03\x04" }, /a single Buffer object/],
    [{ payload: "Dear colleague,\nsee you." }, /not one that can be read/],
    [{ payload: '{\n"a": 1,\n}' }, /^Line 3: the file is not valid JSON/],
  ]) {
    it(`refuses ${JSON.stringify(msg)}`, async () => assert.match(await runtime.refusal({ import: {} }, msg), message));
  }
});
