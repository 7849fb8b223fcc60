const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { activity } = require("../../dist/src/base/activity");
const { runHere } = require("../../dist/src/tasks/run");
const { denseSweepFile, sweepFile, workbook } = require("../support/files");
const { SEVEN, awgn, chain, fixedTrials, node, wire } = require("../support/flows");
const { needPosix, runToEnd, scratch } = require("../support/processes");
const { countsOf } = require("../support/rows");
const { runtime, until } = require("../support/runtime");

/** Four million samples. */
const LONG = { ...SEVEN, transmitter: { packetBits: 2 ** 16 } };
const table = (rows) => `d (mm),gain (dB)\n${Array.from({ length: rows }, (_, i) => `${100 + i},-40.5`).join("\n")}`;
const showed = (id, pattern) =>
  runtime.statuses.some((status) => status.id === id && status.fill === "blue" && pattern.test(status.text));

/** The worker processes of this one that are running, and not asleep. */
const busyWorkers = () =>
  execFileSync("ps", ["-Aww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .split("\n")
    .filter((line) => new RegExp(`^\\s*\\d+ +${process.pid} R.*serve\\.js`).test(line))
    .map((line) => parseInt(line));

describe("heavy work", () => {
  let dense;
  before(() => (dense = denseSweepFile(8001)));

  async function startImport(more = {}) {
    await runtime.deploy(chain({ import: {}, ...more }));
    runtime.send({ payload: dense });
    await until(() => showed("import", /^finding paths: \d+ of at most 400/), "progress");
  }

  it("leaves every stage of a usual packet where it is", () => {
    const channel = wban.simulate(SEVEN);
    assert.ok(runHere("checkReplayable", [channel, ""]), "even all seven stages together are light");
  });

  it("gives a long packet the library's samples, and keeps the order of long and short ones", async () => {
    await runtime.deploy(chain(LONG));
    const lengths = [2 ** 16, 8, 2 ** 16, 16];
    for (const packetBits of lengths) runtime.send({ trial: 0, params: { transmitter: { packetBits } } });
    const channels = (await runtime.take(4)).map(({ payload }) => payload);
    assert.deepEqual(
      channels.map(({ reception }) => reception.bits),
      lengths,
    );
    assert.deepEqual(channels[0], wban.simulate(LONG));
    assert.ok(["transmitter", "convolution", "noise", "receiver"].every((id) => showed(id, /^computing/)));
  });

  for (const [kind, trials, lengths] of [
    ["light", 150, [2048, 2048, 2048]],
    ["heavy and light", 3, [2 ** 16, 8, 2 ** 15]],
  ]) {
    it(`keeps the order of the ${kind} branches of a fork, however the event loop is sliced`, async () => {
      const branches = lengths.map((packetBits, i) =>
        node(`branch-${i}`, "transmitter", { packetBits, name: String(i) }, ["out"]),
      );
      // This one uses up a slice in the middle of the fork.
      const hog = node("hog", "function", {
        func: "for (const end = Date.now() + 35; msg.trial % 10 === 0 && Date.now() < end; );",
      });
      const flow = chain({ sweep: { trials } }, ...branches, hog);
      flow.find(({ id }) => id === "sweep").wires = [["branch-0", "hog", "branch-1", "branch-2"]];
      await runtime.deploy(flow);
      const order = [];
      runtime.listeners.set("out", ({ trial, branch }) => order.push(3 * trial + Number(branch.names[0])));
      runtime.send();
      await until(() => order.length === 3 * trials);
      assert.deepEqual(order, [...order.keys()]);
    });
  }

  it("checks a long recipe in a worker, and still finds a foreign change @slow", async () => {
    const row = await runtime.payload({ ...LONG, monteCarlo: fixedTrials(2) });
    assert.ok(showed("monteCarlo", /^checking the recipe/));
    assert.deepEqual(countsOf(row), countsOf((await wban.monteCarlo(wban.simulate(LONG), fixedTrials(2))).row));
    const func = "msg.payload.signal.re[4e6] += 1; return msg;";
    assert.match(await runtime.refusal({ ...LONG, function: { func }, monteCarlo: {} }), /changed payload.signal.re/);
  });

  it("keeps a long recording whole in its recipe, for a reader and for Monte Carlo @slow", async () => {
    const payload = wban.toSigmf(wban.simulate({ transmitter: { packetBits: 2 ** 15 } }));
    const [expected] = (await wban.importFile(payload)).channels;
    const imported = await runtime.payload({ import: {} }, { payload });
    assert.ok(imported.recipe[0].data.length > 2 ** 24 && JSON.stringify(imported) === JSON.stringify(expected));
    const row = await runtime.payload({ import: {}, noise: { mode: "snr" }, monteCarlo: fixedTrials(2) }, { payload });
    assert.equal(Math.round(row.snrDbMean), 10);
  });

  it("fits, plots and exports a long table, and gives each wire of a fork its own", async () => {
    const spoiler = node("spoiler", "function", { func: "msg.payload[0].gainDb = 0; return msg;" }, ["spoilt"]);
    const flow = chain(
      { import: {}, plot: {}, export: {} },
      spoiler,
      node("spoilt", "junction"),
      node("fit", "fit", {}, ["fitted"]),
      node("fitted", "junction"),
    );
    await runtime.deploy(wire(wire(flow, "import", "spoiler"), "import", "fit"));
    runtime.send({ payload: table(160_000) });
    assert.equal(String((await runtime.take())[0].payload), `${table(160_000).replace(/.*/, "distanceMm,gainDb")}\n`);
    const [[spoilt], [fitted]] = [await runtime.take(1, "spoilt"), await runtime.take(1, "fitted")];
    assert.deepEqual([spoilt.payload[0].gainDb, fitted.payload.count, fitted.payload.sigmaDb], [0, 160_000, 0]);
    assert.ok(showed("fit", /^fitting/) && showed("export", /^writing/));
  });

  it("draws a long waveform in a worker, as it would here", async () => {
    await runtime.payload({ transmitter: LONG.transmitter, plot: { chart: "waveform", symbols: 2 ** 16 } });
    assert.deepEqual(
      (await runtime.ask("GET", "plot/plot/chart")).chart,
      JSON.parse(JSON.stringify(runtime.node("plot").chart())),
    );
  });

  it("lets another flow run meanwhile, and ends at msg.reset with what waits behind it", async function () {
    needPosix(this);
    await startImport({ plot: {} });
    runtime.send({ payload: dense });
    runtime.send({ payload: wban.simulate({ topology: {} }) }, "plot");
    assert.equal((await runtime.take())[0].payload.link.distanceMm, 300);
    runtime.send({ reset: true });
    runtime.send({ payload: sweepFile([[5, 1]], 17) });
    const [reset, next] = await runtime.take(2);
    assert.deepEqual([reset.reset, next.payload.response.re.length], [true, 17]);
    await until(() => busyWorkers().length === 0, "idle workers", 2000);
  });

  it("ends at a deploy, with no late message", async function () {
    needPosix(this);
    await startImport();
    await runtime.deploy(chain({ import: {} }));
    await until(() => busyWorkers().length === 0 && activity.pending === 0, "idle workers", 2000);
    assert.deepEqual([runtime.at("out"), runtime.at("caught"), runtime.logs], [[], [], []]);
  });

  it("says so when the system ends its worker, and takes the next message", async function () {
    needPosix(this);
    await startImport();
    process.kill(await until(() => busyWorkers()[0]), "SIGKILL");
    assert.match(await runtime.error(), /^The worker ran out of memory.*smaller file/);
    runtime.send({ payload: table(3) });
    assert.equal((await runtime.take())[0].payload.length, 3);
  });

  it("makes long packets no faster than the slowest node takes them @slow", async () => {
    await runtime.deploy(chain({ sweep: { trials: 40 }, ...awgn(4, { packetBits: 2 ** 23 }) }));
    let [made, finished, most] = [0, 0, 0];
    runtime.listeners.set("noise", () => (most = Math.max(most, ++made - finished)));
    runtime.listeners.set("out", () => finished++);
    runtime.send();
    await until(() => finished >= 3);
    runtime.send({ reset: true });
    // Each has 64 MB, and 128 MB may be under way.
    assert.ok(most <= 3, `${most} packets at once`);
  });

  it("paces the links of a Castalia map", async () => {
    const map = `0>${Array.from({ length: 200 }, (_, i) => `${i + 1}:50`)}`;
    await runtime.deploy(chain({ import: {}, transmitter: {}, convolution: {}, noise: {}, receiver: {} }));
    let [made, finished, most] = [0, 0, 0];
    runtime.listeners.set("convolution", () => (most = Math.max(most, ++made - finished)));
    runtime.listeners.set("out", () => finished++);
    runtime.send({ payload: map });
    await until(() => finished === 200);
    // Each has 1 MB, and 32 MB may be under way.
    assert.ok(most <= 34, `${most} packets at once`);
  });

  it("is a clear error, and no more, when a file does not fit in a small heap @slow", async () => {
    const sheet = `<worksheet><sheetData>${"<row><c><v>30</v></c><c><v>55.5</v></c></row>".repeat(1_500_000)}</sheetData></worksheet>`;
    const [bomb, long] = ["bomb.xlsx", "long.csv"].map((name) => join(scratch(), name));
    writeFileSync(bomb, workbook({ Data: [] }, { "xl/worksheets/sheet1.xml": sheet }));
    writeFileSync(long, table(1_500_000));
    const script = `
      const { runtime } = require(${JSON.stringify(require.resolve("../support/runtime"))});
      (async () => {
        for (const path of ${JSON.stringify([bomb, long])})
          console.log(await runtime.refusal({ import: {} }, { payload: require("fs").readFileSync(path) }));
        console.log((await runtime.payload({ import: {} }, { payload: ${JSON.stringify(table(3))} })).length);
        await runtime.stop();
        process.exit();
      })();`;
    const { code, out } = await runToEnd(process.execPath, ["--max-old-space-size=160", "-e", script]);
    assert.equal(code, 0);
    assert.match(
      out,
      /^The worker ran out of memory.*\nThe (result needs about|worker ran out of).*max-old-space-size.\n3\n$/,
    );
  });

  it("refuses JSON that no text could hold, and says what to use @slow", async () => {
    await runtime.deploy(chain({ ...awgn(4, { packetBits: 2 ** 23 }), export: { format: "json" } }));
    runtime.send();
    await until(() => runtime.at("caught").length, "an error");
    assert.match(await runtime.error(), /would pass 500 MB.*SigMF/);
    assert.ok(showed("export", /^writing \w+: \d+%/));
  });
});
