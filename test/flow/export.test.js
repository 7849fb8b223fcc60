const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const Papa = require("papaparse");
const { writeSigmfArchive } = require("../../dist/src/formats/sigmf");
const { version } = require("../../package.json");
const { sweepFile } = require("../support/files");
const { SEVEN, awgn, axis, chain, fixedTrials, node, wire } = require("../support/flows");
const { need, pythonWith, scratch } = require("../support/processes");
const { runtime, until } = require("../support/runtime");
const { near } = require("../support/statistics");

const PYTHON = pythonWith("scipy, skrf");

/** Runs Python on a file, and reads the JSON of its variable `result`. */
function python(name, bytes, ...lines) {
  const path = join(scratch(), name);
  writeFileSync(path, bytes);
  const { stdout, stderr } = spawnSync(
    PYTHON,
    ["-c", ["import json, sys", "path = sys.argv[1]", ...lines, "print(json.dumps(result))"].join("\n"), path],
    { encoding: "utf8" },
  );
  return JSON.parse(stdout.trim().split("\n").at(-1) || assert.fail(stderr));
}

const CHANNEL = { topology: {}, pathGain: {}, delayProfile: {} };

describe("the export node", () => {
  it("writes the rows of a sweep, on all its branches, as one CSV with settings, seed and version", async () => {
    const file = {
      filename: join(scratch(), "rows.csv"),
      filenameType: "str",
      overwriteFile: "true",
      appendNewline: false,
      encoding: "none",
    };
    const steps = {
      sweep: { axes: [axis("noise.levelDb", "-2, 4")], seed: 5 },
      ...awgn(0),
      monteCarlo: fixedTrials(20),
      export: {},
      file,
    };
    const slow = [
      node("other", "receiver", { name: "=1+1" }, ["slow"]),
      node("slow", "monteCarlo", fixedTrials(30_000), ["export"]),
    ];
    await runtime.deploy(wire(chain(steps, ...slow), "noise", "other"));
    runtime.send();
    await runtime.take();
    const { data } = Papa.parse(readFileSync(file.filename, "utf8"), { header: true, skipEmptyLines: true });
    assert.deepEqual(data.map(({ levelDb, trials }) => `${levelDb} ${trials}`).sort(), [
      "-2 20",
      "-2 30000",
      "4 20",
      "4 30000",
    ]);
    assert.deepEqual(
      [data[0].seed, data[0].version, data[0]["transmitter.modulation"], data[0]["noise.mode"]],
      ["5", version, "bpsk", "ebn0"],
    );
    assert.match(data.find(({ trials }) => trials === "30000").label, /^'=1\+1/);
  });

  it("writes Touchstone that scikit-rf reads", async function () {
    need(this, PYTHON, "Python with SciPy and scikit-rf");
    const { response } = await runtime.payload({ ...CHANNEL, analyzer: { mode: "measure", noise: false } });
    const lines = [
      "import skrf",
      "n = skrf.Network(path)",
      "result = [n.f.tolist(), n.s[:, 1, 0].real.tolist(), n.s[:, 1, 0].imag.tolist()]",
    ];
    assert.deepEqual(python("a.s2p", await runtime.payload({ ...CHANNEL, export: {} }), ...lines), [
      response.frequenciesHz,
      response.re,
      response.im,
    ]);
  });

  it("writes an ensemble that SciPy reads", async function () {
    need(this, PYTHON, "Python with SciPy and scikit-rf");
    const steps = { sweep: { trials: 5 }, ...CHANNEL, analyzer: { mode: "measure", points: 11 } };
    const channels = await runtime.payloads(steps, 5);
    const lines = [
      "import scipy.io",
      "m = scipy.io.loadmat(path)",
      "result = {k: [v.real.tolist(), v.imag.tolist()] if v.dtype.kind in 'fc' else v[0] for k, v in m.items() if k[0] != '_'}",
    ];
    const mat = python("a.mat", await runtime.payload({ ...steps, export: {} }), ...lines);
    assert.deepEqual([mat.version, JSON.parse(mat.recipe).length], [version, 4]);
    channels.forEach(({ pathGain, profile, response, trial }, i) => {
      const paths = mat.pathCount[0][i][0];
      assert.deepEqual(
        [mat.trial[0][i], mat.gainDb[0][i], mat.s21[0][i], mat.s21[1][i]],
        [[trial], [pathGain.gainDb], response.re, response.im],
      );
      assert.deepEqual(
        [mat.delaysNs[0][i], mat.amplitudes[0][i], mat.amplitudes[1][i]].map((row) => row.slice(0, paths)),
        [profile.delaysNs, profile.re, profile.im],
      );
    });
  });

  it("writes SigMF that Python's tar reader and our own import read", async function () {
    need(this, PYTHON, "Python with SciPy and scikit-rf");
    const steps = { ...SEVEN, transmitter: { packetBits: 8 } };
    const [{ signal }, archive] = [await runtime.payload(steps), await runtime.payload({ ...steps, export: {} })];
    const lines = [
      "import numpy, tarfile",
      "t = tarfile.open(path)",
      "meta, data = [t.extractfile('signal/signal.sigmf-' + part).read() for part in ('meta', 'data')]",
      "result = [json.loads(meta)['global'], numpy.frombuffer(data, '<c8').imag.tolist()]",
    ];
    const [meta, im] = python("a.sigmf", archive, ...lines);
    assert.deepEqual([meta["core:datatype"], meta["core:sample_rate"], im], ["cf32_le", 499.2e6, [...signal.im]]);
    assert.deepEqual((await runtime.payload({ import: {} }, { payload: archive })).signal.re, signal.re);
  });

  it("writes a modelled channel that comes back with its gain and its delay spread", async () => {
    const [{ profile }, { response }] = [
      await runtime.payload(CHANNEL),
      await runtime.payload({ ...CHANNEL, analyzer: { noise: false } }),
    ];
    const back = await runtime.payload({ ...CHANNEL, export: {}, import: {} });
    near(back.pathGain.gainDb, response.meanGainDb, 1e-9);
    near(back.profile.rmsDelaySpreadNs, profile.rmsDelaySpreadNs, 0.5);
  });

  it("never offers the name of an imported file for writing", async () => {
    await runtime.deploy(chain({ import: {}, export: {} }));
    runtime.send({ payload: sweepFile([[5, 1]], 3), filename: "precious.s2p" });
    assert.equal((await runtime.take())[0].filename, "wban.s2p");
  });

  it("takes names that differ only in letter case or in the coding of an accent for one file", async () => {
    await runtime.deploy(chain({ import: {}, export: {} }));
    runtime.send({ payload: sweepFile([[5, 1]], 3), filename: "WBAN.s2p" });
    assert.equal((await runtime.take())[0].filename, "wban-2.s2p");
    const func = `msg.filename = "C\u00f4te.S2P"; return msg;`;
    await runtime.deploy(chain({ import: {}, function: { func }, export: {} }));
    runtime.send({ payload: sweepFile([[5, 1]], 3), filename: "co\u0302te.s2p" });
    assert.equal((await runtime.take())[0].filename, "wban.s2p");
  });

  it("keeps the carrier frequency of a SigMF recording that it writes again", async () => {
    const signal = { sampleRateHz: 1e6, length: 2, re: Float32Array.of(1, 0), im: Float32Array.of(0, 1) };
    const payload = Buffer.from(writeSigmfArchive(signal, "air", { frequencyHz: 868.3e6 }));
    for (const between of [{}, { noise: { mode: "snr" } }]) {
      const written = await runtime.payload({ import: {}, ...between, export: {} }, { payload });
      assert.match(written.toString("latin1"), /"core:frequency": 868300000\b/);
    }
  });

  it("says what a format takes", async () => {
    assert.match(
      await runtime.refusal({ topology: {}, export: { format: "csv" } }),
      /"csv" takes rows of results .* is a channel/,
    );
  });
});

describe("a channel saved as JSON", () => {
  const steps = { ...SEVEN, transmitter: { source: "message" } };
  const saying = () => ({ payload: "whole" });

  it("by the export node comes back whole, a foreign node's change included", async () => {
    const changed = { ...steps, function: { func: "msg.payload.signal.re[3] = 0.25; return msg;" } };
    assert.deepEqual(
      await runtime.payload({ ...changed, export: { format: "json" }, import: {} }, saying()),
      await runtime.payload(changed, saying()),
    );
  });

  it("by core's json node comes back whole through its recipe, and goes on down the chain", async () => {
    const { noise, receiver, ...before } = steps;
    const there = [
      ...Object.entries(before),
      ["json", {}],
      ["json", { id: "back" }],
      ["noise", noise],
      ["receiver", receiver],
    ];
    assert.deepEqual(await runtime.payload(there, saying()), await runtime.payload(steps, saying()));
  });

  it("by core's json node is refused if its lost samples were not the recipe's", async () => {
    await runtime.deploy(
      chain({
        transmitter: {},
        function: { func: "msg.payload.signal.re.fill(0); return msg;" },
        json: {},
        import: {},
      }),
    );
    runtime.send();
    assert.match(await runtime.error(), /saved without its samples.*export node/);
    await until(() => runtime.status("import").fill === "red");
  });
});
