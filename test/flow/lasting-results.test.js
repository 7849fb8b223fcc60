const assert = require("node:assert/strict");
const {
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} = require("node:fs");
const files = require("node:fs/promises");
const { join } = require("node:path");
const { STORE_BYTES } = require("../../dist/nodes/runtime/results/store");
const { SEVEN, awgn, axis, chain, fixedTrials } = require("../support/flows");
const { runtime, until } = require("../support/runtime");

const CURVE = { sweep: { axes: [axis("noise.levelDb", "0, 4")] }, ...awgn(0), monteCarlo: fixedTrials(5), plot: {} };
const picture = () => runtime.ask("GET", "plot/plot/chart");
const folder = () => join(runtime.red.settings.userDir, "wban-results");
const edited = (steps, name, settings) => chain({ ...steps, [name]: { ...steps[name], ...settings } });

async function ran(steps = CURVE, count = 2) {
  await runtime.payloads(steps, count);
  return picture();
}

async function runAgain(count = 2) {
  runtime.received.clear();
  runtime.send();
  await runtime.take(count);
  return picture();
}

describe("a picture", () => {
  it("outlives a deploy with its rows, and is not old for a node that has only been moved, named or saved", async () => {
    const [before, details] = [await ran(), await runtime.ask("GET", "plot/plot/details")];
    await runtime.redeploy(
      edited(CURVE, "noise", { x: 7, name: "Noise", levelDb: "0", temperatureK: "290", formatVersion: 1 }),
    );
    assert.deepEqual([await picture(), await runtime.ask("GET", "plot/plot/details")], [before, details]);
    assert.deepEqual([before.old, details.rows.map((row) => row["noise.levelDb"])], [undefined, [0, 4]]);
  });

  for (const type of ["full", "nodes"]) {
    it(`is old from a ${type} deploy that changes a setting before it, until that is undone or run`, async () => {
      const { chart } = await ran();
      const lossy = edited(CURVE, "receiver", { implementationLossDb: 3 });
      await runtime.redeploy(lossy, type);
      assert.deepEqual((({ chart, old }) => [chart, old])(await picture()), [chart, "the settings have changed since"]);
      await runtime.redeploy(chain(CURVE), type);
      assert.equal((await picture()).old, undefined);
      await runtime.redeploy(lossy, type);
      assert.equal((await runAgain()).old, undefined);
    });
  }

  it("is old after a run that fails, whose reason the tab tells", async () => {
    await ran();
    runtime.send({ params: { receiver: { detector: "energy" } } });
    await runtime.error();
    assert.equal((await picture()).old, "the receiver node has failed since");
    assert.match(
      (await runtime.ask("GET", "tab/tab/state")).errors[0],
      /^receiver: Detector: “Energy” cannot receive BPSK/,
    );
  });

  it("takes a new title and fixed axes without a new run", async () => {
    await ran();
    await runtime.redeploy(edited(CURVE, "plot", { title: "Mine", ranges: "fixed", yMin: "1e-6" }));
    const { chart, old } = await picture();
    assert.deepEqual([chart.title, chart.y.fixed, old], ["Mine", { min: 1e-6 }, undefined]);
  });

  it("goes with its node, but stays with one that is only disabled", async () => {
    const before = await ran();
    await runtime.redeploy(edited(CURVE, "plot", { d: true }));
    await runtime.redeploy(chain(CURVE));
    assert.deepEqual(await picture(), before);
    await runtime.redeploy([]);
    assert.deepEqual(readdirSync(folder()), []);
  });
});

describe("a held curve", () => {
  const names = ({ chart }) => chart.series.filter(({ mark }) => mark === "estimates").map(({ name }) => name);

  it("stays beside later runs, each named by what differs, until it is removed", async () => {
    const first = await ran();
    await runtime.ask("POST", "plot/plot/hold");
    assert.deepEqual((await picture()).chart, first.chart, "a run is not drawn beside itself");
    await runtime.redeploy(edited(CURVE, "transmitter", { modulation: "dbpsk" }));
    const both = await runAgain();
    assert.deepEqual([names(both), both.held], [["BPSK", "π/2-DBPSK"], ["BPSK"]]);
    assert.deepEqual(both.chart.series[0].points, first.chart.series[0].points);
    assert.equal(new Set(both.chart.series.map(({ colour }) => colour)).size, 2);
    assert.doesNotMatch(both.chart.caption, /BPSK/, "the caption has only what they share");
    await runtime.ask("POST", "plot/plot/release", { index: 0 });
    assert.deepEqual(names(await picture()), ["Simulated"]);
  });

  it("is kept, but not drawn, beside a run with other axes", async () => {
    await ran();
    await runtime.ask("POST", "plot/plot/hold");
    await runtime.redeploy(edited(CURVE, "plot", { metric: "per" }));
    const other = await runAgain();
    assert.deepEqual([names(other).length, other.held], [1, ["Bit error rate (other axes)"]]);
  });

  it("needs a curve", async () => {
    await ran({ topology: {}, plot: {} }, 1);
    assert.match((await runtime.ask("POST", "plot/plot/hold")).error, /no curve to hold/);
  });
});

describe("the store", () => {
  async function stored() {
    const before = await ran();
    await runtime.redeploy(chain(CURVE));
    const [name, ...others] = readdirSync(folder());
    assert.deepEqual(others, [], "nothing is left half written");
    return { before, path: join(folder(), name) };
  }

  for (const [what, change, reason] of [
    ["cut short", (text) => text.slice(0, 200), /JSON/],
    ["changed in one figure", (text) => text.replace('"trials":5', '"trials":6'), /damaged/],
    ["of a later format", (text) => text.replace('{"version":1', '{"version":2'), /newer than version 1/],
  ]) {
    it(`costs only its picture when a file is ${what}`, async () => {
      const { before, path } = await stored();
      writeFileSync(path, change(readFileSync(path, "utf8")));
      assert.deepEqual(await picture(), {});
      assert.match(runtime.warnings().join(), reason);
      assert.deepEqual((await runAgain()).chart, before.chart);
    });
  }

  it("falls back to memory where the folder cannot be written, and says so", async () => {
    await runtime.deploy([]);
    rmSync(folder(), { recursive: true, force: true });
    writeFileSync(folder(), "a file in the folder's place");
    try {
      const before = await ran();
      await runtime.redeploy(chain(CURVE));
      assert.deepEqual(await picture(), before);
      assert.match(runtime.warnings().join(), /kept only until Node-RED stops/);
    } finally {
      await runtime.deploy([]);
      rmSync(folder());
    }
  });

  /** Makes the next renames fail as they do on Windows while another program has the file open. */
  function lockFor(tries) {
    const { rename } = files;
    const lock = { left: tries, release: () => (files.rename = rename) };
    files.rename = (...paths) =>
      lock.left-- > 0 ? Promise.reject(Object.assign(new Error("EPERM: locked"), { code: "EPERM" })) : rename(...paths);
    return lock;
  }

  it("tries a rename again while the file is locked", async () => {
    await runtime.deploy([]);
    const lock = lockFor(2);
    const { path } = await stored().finally(lock.release);
    assert.ok(lock.left < 0);
    assert.match(readFileSync(path, "utf8"), /"trials":5/);
    assert.deepEqual(runtime.warnings(), []);
  });

  it("writes, when Node-RED stops, what a long lock had kept in memory @slow", async () => {
    await runtime.deploy([]);
    const lock = lockFor(Infinity);
    await ran()
      .then(() => runtime.redeploy(chain(CURVE)))
      .finally(lock.release);
    assert.deepEqual(readdirSync(folder()), []);
    await runtime.redeploy(chain(CURVE));
    assert.match(readFileSync(join(folder(), readdirSync(folder())[0]), "utf8"), /"trials":5/);
  });

  it("sweeps away, at the start, what a killed process left half written", async () => {
    const { path } = await stored();
    writeFileSync(`${path}.1234.tmp`, "{");
    await runtime.redeploy(chain(CURVE));
    await until(() => readdirSync(folder()).length === 1, "the sweep");
    assert.equal(join(folder(), readdirSync(folder())[0]), path);
  });

  it("drops the oldest files beyond its bound", async () => {
    await runtime.deploy([]);
    mkdirSync(folder(), { recursive: true });
    const paths = ["older", "newer"].map((name) => join(folder(), name));
    paths.forEach((path, i) => {
      writeFileSync(path, "");
      truncateSync(path, STORE_BYTES.all / 2);
      utimesSync(path, 1000 + i, 1000 + i);
    });
    await ran();
    await runtime.redeploy(chain(CURVE));
    assert.deepEqual(
      paths.map((path) => statSync(path, { throwIfNoEntry: false })?.size),
      [undefined, STORE_BYTES.all / 2],
    );
    rmSync(paths[1]);
  });
});

describe("a control", () => {
  const STEPS = { control: {}, topology: { distanceMm: "50 cm" }, plot: {} };
  const value = async () => (await runtime.ask("GET", "control/control/state")).value;

  it("starts at the value that is typed in the node which it sets", async () =>
    assert.deepEqual([(await runtime.payload(STEPS)).link.distanceMm, await value()], [500, 500]));

  it("keeps its position over a deploy, until another start is typed", async () => {
    await runtime.payload(STEPS);
    await runtime.ask("POST", "control/control/move", { value: 800 });
    await until(async () => /800 mm/.test((await picture()).chart.title));
    await runtime.redeploy(chain(STEPS));
    assert.deepEqual([await value(), (await picture()).old], [800, undefined]);
    await runtime.redeploy(edited(STEPS, "topology", { distanceMm: 200 }));
    assert.deepEqual([await value(), (await picture()).old], [200, "the settings have changed since"]);
  });
});

describe("the state of a tab", () => {
  const state = (tab = "tab") => runtime.ask("GET", `tab/${tab}/state`);

  it("has the budget of each link by name, the weakest first, and none of another tab or setting", async () => {
    const steps = {
      ...SEVEN,
      topology: { mode: "network", sensors: ["chest", "left-ankle", "waist"] },
      pathGain: { band: "900mhz", shadowing: false },
    };
    await runtime.payloads(steps, 3);
    assert.deepEqual(
      (await state()).budgets.map(({ name }) => name),
      ["Left ankle to right hip", "Chest to right hip", "Waist to right hip"],
    );
    assert.deepEqual((await state("other")).budgets, []);
    await runtime.redeploy(edited(steps, "pathGain", { extraGainDb: 3 }), "nodes");
    assert.deepEqual((await state()).budgets, []);
  });

  it("has the progress of a whole sweep, which never goes back, and stops it", async () => {
    await runtime.deploy(
      chain({
        ...CURVE,
        sweep: { axes: [axis("noise.levelDb", "30:1:33")] },
        monteCarlo: { maxSeconds: 1, maxTrials: 1e12 },
      }),
    );
    runtime.send();
    const seen = [];
    await until(async () => seen.push((await state()).progress) && seen.at(-1)?.share > 0.55, "the third point");
    const shares = seen.filter((progress) => progress?.text.startsWith("monte")).map(({ share }) => share);
    assert.deepEqual(
      shares,
      shares.toSorted((a, b) => a - b),
    );
    assert.ok(seen.some((progress) => /s left in all; no errors, at a margin of 2\d/.test(progress?.text)));
    await runtime.ask("POST", "tab/tab/stop");
    await until(async () => (await state()).busy.length === 0, "the stop", 3000);
    assert.equal(runtime.at("out").at(-1).payload.stop, "cancelled");
  });
});
