const assert = require("node:assert/strict");
const { readFileSync, readdirSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const Papa = require("papaparse");
const { version } = require("../../package.json");
const { SEVEN, awgn, axis, chain, delayOf, fixedTrials, node, onCanvas, wire } = require("../support/flows");
const { body } = require("../support/networks");
const { CLI, launch, needPosix, scratch, wban } = require("../support/processes");
const { countsOf, csvRows } = require("../support/rows");
const { runtime, until } = require("../support/runtime");

const STEPS = { sweep: { axes: [axis("noise.levelDb", "2, 4")] }, ...awgn(0), monteCarlo: fixedTrials(50) };

function saved(steps, change = (flow) => flow) {
  const path = join(scratch(), "flow.json");
  const inject = node("go", "inject", { props: [{ p: "payload" }], payloadType: "date", repeat: "1" }, ["in"]);
  writeFileSync(path, JSON.stringify(change(chain(steps, inject))));
  return path;
}

describe("wban run @slow", () => {
  it("prints a table, with its progress on stderr, and ends by itself", async () => {
    const { code, out, err } = await wban(["run", saved({ ...STEPS, monteCarlo: fixedTrials(40_000) })]);
    assert.equal(code, 0, err);
    assert.match(out, /^levelDb +trials +bitErrors +ber .*\n +2 +40000 .*\n +4 +40000 .*\n$/m);
    assert.match(err, /^\[[#-]+\] point \d of 2/m);
  });

  it("prints the rows that the editor would give, as JSON or CSV, even with nothing wired after the node", async () => {
    const path = saved(STEPS, (flow) =>
      flow.filter(({ type }) => type !== "tab").map((one) => (one.id === "monteCarlo" ? { ...one, wires: [[]] } : one)),
    );
    const rows = JSON.parse((await wban(["run", path, "--json", "--seed", "0", "--workers", "1"])).out);
    assert.deepEqual(rows.map(countsOf), (await runtime.payloads(STEPS, 2, { seed: 0 })).map(countsOf));
    const { data } = Papa.parse((await wban(["run", path, "--csv", "--seed", "0"])).out, {
      header: true,
      dynamicTyping: true,
      skipEmptyLines: true,
    });
    assert.deepEqual([data.map(countsOf), data[0].version], [rows.map(countsOf), version]);
  });

  it("doubts a field that --set gives and the flow does not use, in the row and on stderr", async () => {
    const noise = { formatVersion: 1, mode: "thermal", levelDb: 10 };
    const path = saved({ ...awgn(0), noise, monteCarlo: fixedTrials(2) });
    const { out, err } = await wban(["run", path, "--json", "--set", "noise.levelDb=0"]);
    for (const text of [JSON.parse(out)[0].warning, err]) assert.match(text, /noise\.levelDb was set but not used/);
  });

  it("writes a report, which it can run again", async () => {
    const report = join(scratch(), "new", "report.html");
    const path = saved({ sweep: STEPS.sweep, ...SEVEN, noise: STEPS.noise, monteCarlo: STEPS.monteCarlo, plot: {} });
    const first = await wban(["run", path, "--json", "--set", "transmitter.packetBits=32", "--report", report]);
    const html = readFileSync(report, "utf8");
    assert.match(html, /<svg[^]*Packet length 32 bits[^]*slopeDb = -8.42[^]*published[^]*Takizawa/);
    const again = await wban(["run", report, "--json"]);
    assert.deepEqual(JSON.parse(again.out).map(countsOf), JSON.parse(first.out).map(countsOf));
  });

  it("sets any field, a swept one too", async () => {
    const rows = JSON.parse(
      (await wban(["run", saved(STEPS), "--json", "--set", "noise.levelDb=6 dB", "--set", "monteCarlo.maxTrials=7"]))
        .out,
    );
    assert.deepEqual(
      rows.map(({ levelDb, trials }) => [levelDb, trials]),
      [[6, 7]],
    );
  });

  const trigger = { op1type: "nul", op2type: "payl", duration: "3", units: "s", bytopic: "all", outputs: 1 };
  for (const [name, holder] of [
    ["a trigger of 3 s", { trigger }],
    ["a timed join", { join: { mode: "custom", build: "array", timeout: "3", count: "" } }],
    ["a batch by time", { batch: { mode: "interval", interval: 3 } }],
    ["a function's timer", { function: { func: "setTimeout(() => node.send(msg), 3000);" } }],
    ["a delay of 12 s", { delay: delayOf(12) }],
  ]) {
    it(`waits for ${name}`, async () => {
      const { code, out, err } = await wban([
        "run",
        saved({ ...holder, topology: {}, statistics: { idleSeconds: 0.1 } }),
        "--json",
      ]);
      assert.deepEqual([code, JSON.parse(out).length], [0, 1], err);
    });
  }

  it("writes the file of an export behind a timed join", async () => {
    const file = {
      filename: join(scratch(), "rows.csv"),
      filenameType: "str",
      overwriteFile: "true",
      encoding: "none",
    };
    const timed = { mode: "custom", build: "array", timeout: "3", count: "99" };
    await wban(["run", saved({ ...STEPS, join: timed, export: {}, file })]);
    assert.deepEqual(
      csvRows(readFileSync(file.filename)).map((row) => row["noise.levelDb"]),
      [2, 4],
    );
  });

  it("ends, and says so, when a join waits for messages that cannot come", async () => {
    const { err } = await wban(["run", saved({ join: { name: "Ten", mode: "custom", build: "array", count: "10" } })]);
    assert.match(err, /warning: the join node "Ten" still holds messages/);
  });

  it("writes each plot as SVG, inside the folder whatever its name", async () => {
    const folder = join(scratch(), "plots");
    await wban(["run", saved({ ...STEPS, plot: { name: "../My <BER>" } }), "--plots", folder]);
    assert.deepEqual(readdirSync(folder), ["my-ber.svg"]);
    assert.match(readFileSync(join(folder, "my-ber.svg"), "utf8"), /^<svg [^]*Eb\/N0 \(dB\)[^]*Bit error rate/);
  });

  it("gives no plot's file a name that Windows keeps for a device", async () => {
    const folder = scratch();
    await wban(["run", saved({ ...STEPS, plot: { name: "AUX" } }), "--plots", folder]);
    assert.deepEqual(readdirSync(folder), ["aux-plot.svg"]);
  });

  it("prints the rows of two nodes in the order of the flow, whichever ends first", async () => {
    const path = saved({ ...STEPS, monteCarlo: fixedTrials(5000) }, (flow) =>
      wire([...flow, node("quick", "monteCarlo", fixedTrials(1))], "receiver", "quick"),
    );
    const rows = JSON.parse((await wban(["run", path, "--json"])).out);
    assert.deepEqual(
      rows.map(({ trials }) => trials),
      [5000, 5000, 1, 1],
    );
  });

  it("tells of a gap, which has a line in the CSV and none in the JSON", async () => {
    const sweep = { axes: [axis("transmitter.modulation", "bpsk, ook")] };
    const path = saved({ ...STEPS, sweep, receiver: { detector: "energy" } });
    const [csv, json] = [await wban(["run", path, "--csv"]), await wban(["run", path, "--json"])];
    assert.deepEqual(
      [csvRows(csv.out), JSON.parse(json.out)].map((rows) => rows.map(({ stop }) => stop)),
      [["refused", "maxTrials"], ["maxTrials"]],
    );
    assert.match(json.err, /^gap: receiver: .*cannot receive BPSK.* No result for BPSK\.$/m);
  });

  it("prints what it has when it is interrupted", async function () {
    needPosix(this);
    const running = launch(process.execPath, [
      CLI,
      "run",
      saved({ ...STEPS, monteCarlo: fixedTrials(1e12) }),
      "--json",
    ]);
    await until(() => running.err.includes("s left"));
    assert.equal(await running.stop("SIGINT"), 130);
    assert.deepEqual(
      JSON.parse(running.out).map(({ stop }) => stop),
      ["cancelled"],
    );
  });

  it("explains itself", async () => {
    const { code, out } = await wban(["--help"]);
    assert.ok(
      code === 0 &&
        ["--csv", "--set", "--seed", "--workers", "--plots", "wban worker"].every((word) => out.includes(word)),
    );
  });

  for (const [what, args, message] of [
    [
      "an error in a node",
      () => [saved({ topology: { distanceMm: "far" } }, (flow) => flow.filter(({ type }) => type !== "catch"))],
      /error: wban-topology: distanceMm: "far"/,
    ],
    [
      "an error that a catch node takes",
      () => [saved({ topology: { distanceMm: 0 } })],
      /distanceMm: 0 is out of range/,
    ],
    ["a missing file", () => [join(scratch(), "none.json")], /none\.json: ENOENT/],
    [
      "an unknown node",
      () => [saved(STEPS, (flow) => [...flow, { ...node("x", "junction"), type: "mystery" }])],
      /neither Node-RED's nor this package's: mystery/,
    ],
    ["no inject node", () => [saved(STEPS, (flow) => flow.slice(0, -1))], /no inject node/],
    ["a misspelt field", () => [saved(STEPS), "--set", "noise.level=6"], /Did you mean noise\.levelDb/],
    ["a field of no node", () => [saved(STEPS), "--set", "fading.model=rice"], /has no fading node/],
    ["an unknown option", () => [saved(STEPS), "--fast"], /--fast/],
  ]) {
    it(`fails on ${what}`, async () => {
      const { code, err } = await wban(["run", ...args()]);
      assert.notEqual(code, 0);
      assert.match(err, message);
    });
  }
});

describe("wban run on a network @slow", () => {
  it("prints each sensor once, with its battery, and sets a switch that has a control", async () => {
    const steps = { control: { param: "mac.capture" }, ...body(2), mac: { durationS: 2 }, battery: {} };
    const path = join(scratch(), "network.json");
    writeFileSync(path, JSON.stringify(onCanvas(steps)));
    const { out, code } = await wban([
      "run",
      path,
      "--json",
      "--set",
      "mac.capture=false",
      "--set",
      "mac.runs=3",
      "--workers",
      "1",
    ]);
    assert.equal(code, 0);
    assert.deepEqual(
      JSON.parse(out).map((row) => [row.tx, row.offered, row["mac.capture"], row.lifetimeDays > 0]),
      [
        ["chest", 60, "false", true],
        ["head", 60, "false", true],
      ],
    );
  });
});

describe("wban run with a switch @slow", () => {
  it("goes on when the switch drops a message", async () => {
    const rules = [{ t: "gt", v: "3", vt: "num" }];
    const flow = onCanvas(STEPS).map((one) =>
      one.id === "out"
        ? { ...one, type: "switch", property: "payload.levelDb", rules, outputs: 1, wires: [["caught"]] }
        : one,
    );
    const path = join(scratch(), "switch.json");
    writeFileSync(path, JSON.stringify(flow));
    const { out, code } = await wban(["run", path, "--json"]);
    assert.deepEqual([code, JSON.parse(out).length], [0, 2]);
  });
});
