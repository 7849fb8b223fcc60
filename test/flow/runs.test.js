const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { example } = require("../support/examples");
const { JOIN, SEVEN, awgn, axis, delayOf, fixedTrials, node, onCanvas, oneEvery, wire } = require("../support/flows");
const { body } = require("../support/networks");
const { csvRows } = require("../support/rows");
const {
  click,
  curvesOf,
  details,
  fileWriter,
  hold,
  linesOf,
  picture,
  reportOf,
  settled,
  tabState,
} = require("../support/runs");
const { runtime, until } = require("../support/runtime");
const { near } = require("../support/statistics");

const LEVELS = { axes: [axis("noise.levelDb", "0, 4")] };
const CURVE = { sweep: LEVELS, ...awgn(0), monteCarlo: fixedTrials(20), plot: {} };
const SHORT = { durationS: 2, runs: 3 };
const edited = (steps, name, settings) => ({ ...steps, [name]: { ...steps[name], ...settings } });
const payloads = (id = "out") => runtime.at(id).map(({ payload }) => payload);

async function ran(steps, change = (flow) => flow) {
  await runtime.deploy(change(onCanvas(steps)));
  await click();
}

/** Puts a second node beside one of a chain, between the same neighbours. */
const beside = (before, type, fields, after) => (flow) =>
  wire([...flow, node("second", type, fields, [after])], before, "second");

describe("the file of a run", () => {
  it("has the rows of both networks of lab 25 @slow", async () => {
    const flow = example("25");
    const [{ z, id: battery }, inject] = ["wban-battery", "inject"].map((type) =>
      flow.find((one) => one.type === type),
    );
    const file = fileWriter(z);
    await runtime.deploy(wire([...flow, node("export", "export", { z }, ["writer"]), file.writer], battery, "export"));
    await click(inject.id);
    await until(() => runtime.status("export").fill !== "blue");
    assert.deepEqual(
      file
        .rows()
        .map(({ label }) => label.split(",")[0])
        .sort(),
      ["Direct", "Direct", "Relay", "Relay"],
    );
  });

  it("is one for two Monte Carlo nodes, names each, and opens again with those names", async () => {
    const steps = { ...awgn(0), monteCarlo: fixedTrials(5), export: {} };
    await ran(steps, beside("receiver", "monteCarlo", fixedTrials(4000), "export"));
    const [file, ...others] = payloads();
    const names = ["Stop at trials 5", "Stop at trials 4000"];
    assert.deepEqual([csvRows(file).map(({ branch }) => branch), others], [names, []]);
    assert.deepEqual(wban.chartOf((await wban.importFile(file)).messages).x.categories, names);
  });

  it("is one for inject nodes that fire together, and another for a second click", async () => {
    const other = node("other", "inject", { props: [{ p: "topic", v: "Other", vt: "str" }] }, ["in"]);
    await runtime.deploy([...onCanvas({ ...awgn(0), monteCarlo: fixedTrials(5), export: {} }), other]);
    await click("go", "other");
    await click("go", "go");
    assert.deepEqual(
      payloads().map((file) => csvRows(file).length),
      [2, 1, 1],
    );
  });

  it("has every link of a network that is swept after its topology", async () => {
    const { topology, ...rest } = { ...SEVEN, topology: { mode: "network", sensors: ["chest", "head", "waist"] } };
    const sweep = { axes: [axis("transmitter.powerDbm", "-40, -30")] };
    await ran({ topology, sweep, ...rest, monteCarlo: fixedTrials(2), plot: {}, export: {} });
    assert.deepEqual(
      payloads().map((file) => csvRows(file).length),
      [6],
    );
    assert.equal((await details()).rows.length, 6);
  });

  it("keeps its run through a function node that builds a new message", async () => {
    const func = "return [[0, 4].map((levelDb) => ({ params: { noise: { levelDb } } }))];";
    await ran({ function: { func }, ...awgn(0), monteCarlo: fixedTrials(5), export: {} });
    assert.deepEqual(
      payloads().map((file) => csvRows(file).length),
      [2],
    );
  });
});

describe("a refused point", () => {
  const RADIOS = {
    sweep: { axes: [axis("transmitter.preset", "ble-1m, 802.15.4, ble-2m")] },
    transmitter: { packetBits: "200 bytes" },
    noise: { mode: "ebn0", levelDb: 6 },
    receiver: {},
    monteCarlo: fixedTrials(2),
  };
  const TOO_LONG = /1600 bits do not fit a frame of .*802\.15\.4/;

  it("is a gap with its reason in figure, table, file, statuses and sidebar", async () => {
    await ran({ ...RADIOS, plot: {}, export: {} });
    const [{ chart, old }, { table }, { errors }] = [await picture(), await details(), await tabState()];
    assert.deepEqual([chart.x.categories.length, chart.gapsAt, old], [3, [1], undefined]);
    assert.match(chart.gaps[0], /^transmitter: Packet length: .* No result for .*802\.15\.4/);
    assert.match(await wban.toSvg(chart), /Gap: transmitter/);
    const lines = csvRows(payloads()[0]);
    assert.deepEqual(
      lines.map(({ preset, stop }) => [String(preset), stop]),
      [
        ["ble-1m", "maxTrials"],
        ["802.15.4", "refused"],
        ["ble-2m", "maxTrials"],
      ],
    );
    for (const text of [chart.gaps[0], linesOf(table)[1].Note, lines[1].warning, errors[0]])
      assert.match(text, TOO_LONG);
    for (const id of ["transmitter", "monteCarlo", "plot", "export"])
      await until(() => runtime.status(id).fill === "yellow" && /; 1 gap$/.test(runtime.status(id).text), id);
    assert.equal(runtime.at("caught").length, 1);
  });

  it("is a gap again when its file is imported, and no message", async () => {
    await ran({ ...RADIOS, plot: {}, export: {} });
    const [[payload], { chart }] = [payloads(), await picture()];
    await runtime.deploy(
      wire([...onCanvas({ import: {}, plot: {}, export: {} }), node("rows", "junction")], "import", "rows"),
    );
    runtime.send({ payload });
    await settled();
    const again = (await picture()).chart;
    assert.deepEqual([again.gaps, again.gapsAt, payloads("rows").length], [chart.gaps, [1], 2]);
    assert.deepEqual(csvRows(payloads()[0]), csvRows(payload));
    assert.equal((await wban.importFile(payload)).gaps.length, 1);
  });

  it("of a mac node is one gap, and a join after it ends with the other rows", async () => {
    const sweep = { axes: [axis("mac.access", "aloha, scheduled")] };
    await ran({ sweep, ...body(2, { bitRateBps: 450_000 }), mac: { durationS: 0.5, runs: 1 }, plot: {}, join: JOIN });
    assert.deepEqual(
      payloads().map((rows) => rows.map(({ access }) => access)),
      [["aloha", "aloha"]],
    );
    assert.deepEqual(
      (await details()).rows.map(({ stop }) => stop),
      ["complete", "complete", "refused"],
    );
    assert.equal((await picture()).old, undefined);
  });

  it("is forgotten at a run that has none", async () => {
    await ran({ ...RADIOS, plot: {} });
    runtime.send({ params: { transmitter: { packetBits: 64 } } });
    await settled();
    assert.deepEqual([(await picture()).chart.gaps, (await tabState()).errors], [undefined, []]);
  });

  it("that comes first leaves the file's columns in their order", async () => {
    const header = async (values) => {
      await ran({ ...edited(RADIOS, "sweep", { axes: [axis("transmitter.preset", values)] }), export: {} });
      return String(payloads()[0]).split("\n")[0];
    };
    assert.equal(await header("802.15.4, ble-1m"), await header("ble-1m, 802.15.4"));
  });

  it("gives the plot its reason when no point is left", async () => {
    await ran({ ...edited(RADIOS, "sweep", { axes: [axis("transmitter.preset", "802.15.4")] }), plot: {} });
    assert.match((await picture()).chart.subtitle, TOO_LONG);
  });

  it("of a search for the swept field says so", async () => {
    const sweep = { axes: [axis("transmitter.powerDbm", "-54, -50")] };
    assert.match(await runtime.refusal({ sweep, ...SEVEN, monteCarlo: { search: "per" } }), /powerDbm is swept too/);
    assert.match(await runtime.refusal({ sweep, ...body(1), mac: { search: "loss" } }), /powerDbm is swept too/);
  });
});

describe("a stopped sweep", () => {
  it("has a gap for each point that was not run", async () => {
    const sweep = { axes: [axis("noise.levelDb", "0, 30, 31, 32")] };
    await runtime.deploy(onCanvas({ ...CURVE, sweep, monteCarlo: { maxTrials: 1e12 } }));
    runtime.node("go").receive();
    // By now the later points are drawn as rough ones, and the sweep has sent all that it has.
    await until(async () => /3 still rough/.test((await picture()).chart?.subtitle));
    await until(() => /^point 2/.test(runtime.status("monteCarlo").text));
    await runtime.ask("POST", "tab/tab/stop");
    await settled();
    assert.deepEqual(
      (await details()).rows.map(({ stop }) => stop),
      ["targetErrors", "cancelled", "not run", "not run"],
    );
    assert.match(
      (await picture()).chart.gaps[0],
      /stopped\. It had 2 of 4 points left\. No result for Level 31 dB; Level 32 dB/,
    );
  });
});

describe("a figure", () => {
  it("of seven radios has all seven, though their packets differ in length", async () => {
    const presets = "ble-1m, ble-2m, 802.15.4, 2.4ghz-121.4, 2.4ghz-242.9, 2.4ghz-485.7, 2.4ghz-971.4";
    const sweep = { axes: [axis("transmitter.powerDbm", "-50:2:-38"), axis("transmitter.preset", presets)] };
    await ran({
      sweep,
      ...SEVEN,
      pathGain: { band: "2.4ghz" },
      monteCarlo: { method: "fast", maxTrials: 2 },
      plot: {},
    });
    const { chart } = await picture();
    assert.deepEqual([chart.kind, chart.y.categories.length, chart.cells.length], ["heat", 7, 49]);
    assert.doesNotMatch(chart.caption, /Packet length/);
  });

  it("lays the heat maps of two branches one above the other", async () => {
    const sweep = { axes: [axis("noise.levelDb", "0, 2, 4"), axis("transmitter.modulation", "bpsk, qpsk")] };
    await ran(
      { ...CURVE, sweep, plot: { chart: "heatmap" } },
      beside("noise", "receiver", { implementationLossDb: 3 }, "monteCarlo"),
    );
    const { chart } = await picture();
    assert.deepEqual([chart.cells.length, chart.y.categories[3]], [12, "Implementation loss 3 dB, QPSK"]);
  });

  it("names two Monte Carlo nodes that are alike, in the order of the flow", async () => {
    await ran(
      { ...CURVE, monteCarlo: fixedTrials(3000, { name: "Long" }) },
      beside("receiver", "monteCarlo", fixedTrials(2, { name: "Short" }), "plot"),
    );
    assert.deepEqual(curvesOf((await picture()).chart), ["Long", "Short"]);
    await ran(CURVE, beside("receiver", "monteCarlo", fixedTrials(20), "plot"));
    assert.deepEqual(curvesOf((await picture()).chart), ["Branch 1", "Branch 2"]);
  });

  it("names a sensor after each of two battery nodes, and of two mac nodes", async () => {
    const texts = async () => (await picture()).chart.links.map(({ text }) => text.split(":")[0]);
    await ran(
      { ...body(1), mac: SHORT, battery: { sensorUa: 5 }, plot: {} },
      beside("mac", "battery", { sensorUa: 200 }, "plot"),
    );
    assert.deepEqual(
      (await texts()).map((text) => /(\d+) µA$/.exec(text)[1]),
      ["5", "200"],
    );
    const two = beside("traffic", "mac", { ...SHORT, access: "csma", name: "B" }, "plot");
    await ran({ ...body(1), mac: { ...SHORT, name: "A" }, plot: {} }, two);
    assert.deepEqual(await texts(), ["A", "B"]);
    await ran({ ...body(1), mac: { ...SHORT, name: "A" }, plot: { chart: "timeline" } }, two);
    assert.deepEqual((await picture()).chart.y.categories, ["A, Hub", "A", "B, Hub", "B"]);
  });

  it("has a curve for each sensor from a sweep between mac and battery", async () => {
    await ran({
      ...body(2),
      mac: SHORT,
      sweep: { axes: [axis("battery.sensorUa", "0, 50, 100")] },
      battery: {},
      plot: {},
      export: {},
    });
    const { series } = (await picture()).chart;
    assert.deepEqual(
      series.filter(({ points }) => points.length).map(({ name, points }) => [name, points.length]),
      [
        ["Chest", 3],
        ["Head", 3],
      ],
    );
    assert.deepEqual(
      csvRows(payloads()[0]).map(({ sensorUa }) => sensorUa),
      [0, 50, 100, 0, 50, 100],
    );
  });

  it("says how many rows it cannot draw, and its table has them", async () => {
    await ran({
      sweep: { axes: [axis("traffic.powerDbm", "-5, 0, 5")] },
      ...body(2),
      mac: SHORT,
      plot: { chart: "body" },
    });
    assert.match((await picture()).chart.subtitle, /^4 of 6 rows are not drawn/);
    assert.equal((await details()).rows.length, 6);
  });

  it("has all of 601 points, and says so where its table is full @slow", async () => {
    const long = (values) => ({
      sweep: { axes: [axis("noise.levelDb", values)] },
      ...awgn(0, { packetBits: 8 }),
      statistics: {},
      plot: {},
    });
    await ran(long("0:0.01:6"));
    const { series } = (await picture()).chart;
    const drawn = series
      .filter(({ mark }) => mark === "estimates" || mark === "bounds")
      .flatMap(({ points }) => points);
    assert.deepEqual([drawn.length, (await details()).rows.length], [601, 601]);
    await ran(long("0:0.001:2.1"));
    const { table, beyond } = await details();
    assert.deepEqual([beyond, /lacks 101\./.test(table.note)], [101, true]);
  });

  it("shows the second of two quick clicks whole, though a slow branch still sends the first", async () => {
    await runtime.deploy(beside("monteCarlo", "delay", delayOf(0.3), "plot")(onCanvas(CURVE)));
    runtime.send({ params: { receiver: { implementationLossDb: 1 } } });
    runtime.send({ params: { receiver: { implementationLossDb: 2 } } });
    await until(() => runtime.at("out").length === 8);
    assert.deepEqual(
      (await details()).rows.map((row) => row["receiver.implementationLossDb"]),
      [2, 2],
    );
  });

  it("is replaced when a node sends its old message again later, as a dashboard does", async () => {
    const func = "setTimeout(() => node.send(msg), 1200); return RED.util.cloneMessage(msg);";
    await ran({ function: { func }, ...CURVE });
    await runtime.take(4);
    assert.deepEqual(curvesOf((await picture()).chart), ["Simulated"]);
  });

  it("gives a band one colour in every run and picture of lab 02, and where other bands are left out @slow", async () => {
    const flow = example("02");
    const ids = (type) => flow.filter((one) => one.type === type).map(({ id }) => id);
    const colours = async (id) =>
      (await picture(id)).chart.series
        .filter(({ mark, colour }) => mark === "line" && colour !== undefined)
        .map(({ name, colour }) => `${name} ${colour}`);
    const bands = ["400 MHz 0", "600 MHz 1", "900 MHz 2", "2.4 GHz 3", "UWB 4"];
    await runtime.deploy(flow);
    for (let run = 0; run < 3; run++) {
      await click(...ids("inject"));
      for (const id of ids("wban-plot")) assert.deepEqual(await colours(id), bands);
    }
    await ran({
      sweep: { axes: [axis("pathGain.band", "uwb, 900mhz")], trials: 5 },
      topology: {},
      pathGain: {},
      plot: { chart: "cdf" },
    });
    assert.deepEqual(await colours("plot"), [bands[4], bands[2]]);
  });
});

describe("a picture is old", () => {
  const CHANGED = "the settings have changed since";

  it("if its settings were changed while it ran", async () => {
    const steps = { ...awgn(0), delay: delayOf(0.3), monteCarlo: fixedTrials(5), plot: {} };
    await runtime.deploy(onCanvas(steps));
    runtime.node("go").receive();
    await until(() => runtime.node("delay").idList.length);
    await runtime.redeploy(onCanvas(edited(steps, "noise", { levelDb: 9 })), "nodes");
    await runtime.take();
    assert.deepEqual([(await details()).rows[0]["noise.levelDb"], (await picture()).old], [0, CHANGED]);
  });

  it("if its plot was deployed while it ran, and so lacks the first points", async () => {
    const { plot, ...rest } = CURVE;
    const steps = { ...rest, delay: oneEvery(1.5), plot };
    await runtime.deploy(onCanvas(steps));
    runtime.node("go").receive();
    await runtime.take();
    await runtime.redeploy(onCanvas(edited(steps, "plot", { title: "Mine" })), "nodes");
    await runtime.take();
    assert.equal((await picture()).old, "this plot was deployed during the run");
  });

  const env = (value) => [{ name: "LOSS", value, type: "str" }];
  for (const [what, holder] of [
    ["a global variable", { id: "global", type: "global-config" }],
    ["a variable of a group round a group", { id: "outer", type: "group", z: "tab", nodes: ["inner"] }],
  ]) {
    it(`if ${what} has changed`, async () => {
      const steps = edited(CURVE, "receiver", { implementationLossDb: "${LOSS}", g: "inner" });
      const inner = { id: "inner", type: "group", z: "tab", nodes: ["receiver"], ...(holder.z && { g: "outer" }) };
      const flow = (value) => [...onCanvas(steps), inner, { ...holder, env: env(value) }];
      await runtime.deploy(flow("1"));
      await click();
      assert.deepEqual(
        [(await details()).rows[0]["receiver.implementationLossDb"], (await picture()).old],
        [1, undefined],
      );
      await runtime.redeploy(flow("2"));
      assert.equal((await picture()).old, CHANGED);
    });
  }

  for (const [how, failing] of [
    ["throws", 'throw new Error("No data");'],
    ["only logs an error", 'return void node.error("No data");'],
  ]) {
    it(`if a core node before it ${how}, until a run passes`, async () => {
      const func = `context.set("n", (context.get("n") ?? 0) + 1); if (context.get("n") === 2) ${failing} return msg;`;
      await ran({ function: { func }, ...CURVE });
      await click();
      assert.deepEqual(
        [(await picture()).old, (await tabState()).errors],
        ["the function node has failed since", ["function: No data"]],
      );
      await click();
      assert.deepEqual([(await picture()).old, (await tabState()).errors], [undefined, []]);
    });
  }
});

describe("held runs", () => {
  async function heldAndThen(first, second, change) {
    await ran(first, change);
    await hold();
    await runtime.redeploy((change ?? ((flow) => flow))(onCanvas(second)));
    await click();
    return [await picture(), await details()];
  }

  it("that differ in four settings are named by one, resolved, and the table has all four", async () => {
    const first = {
      sweep: LEVELS,
      transmitter: {},
      noise: { mode: "ebn0" },
      receiver: {},
      monteCarlo: fixedTrials(20),
      plot: {},
    };
    const second = {
      ...first,
      transmitter: { modulation: "qpsk", powerDbm: -3, packetBits: 500 },
      receiver: { implementationLossDb: 1 },
    };
    const [{ chart }, { table, rows }] = await heldAndThen(first, second);
    const [bpsk, qpsk] = ["BPSK + 3 more", "QPSK + 3 more"];
    assert.deepEqual(
      [curvesOf(chart), rows.map(({ run }) => run)],
      [
        [bpsk, qpsk],
        [bpsk, bpsk, qpsk, qpsk],
      ],
    );
    assert.deepEqual(table.columns.slice(0, 5), [
      "Run",
      "Eb/N0 (dB)",
      "Power (dBm)",
      "Packet length (bits)",
      "Implementation loss (dB)",
    ]);
    assert.doesNotMatch(JSON.stringify(table), /auto/i);
  });

  it("are named by a setting of the Monte Carlo node, and by one that changed on a single branch", async () => {
    const [fewer] = await heldAndThen(CURVE, edited(CURVE, "monteCarlo", { targetErrors: 10 }));
    assert.deepEqual(curvesOf(fewer.chart), ["Stop at errors 0", "Stop at errors 10"]);
    const rooms = {
      delayProfile: { name: "Hospital", environment: "hospital" },
      monteCarlo: fixedTrials(20),
      plot: {},
    };
    const other = beside("in", "delayProfile", { name: "Anechoic", environment: "anechoic" }, "monteCarlo");
    const [paths] = await heldAndThen(rooms, edited(rooms, "delayProfile", { meanPaths: 24 }), other);
    // The hospital's number of paths is assumed to be 15.6.
    assert.match(paths.held[0], /^Mean paths L 15\.6$/);
    assert.match(paths.chart.series.at(-1).name, /^Mean paths L 24, Anechoic$/);
  });

  it("stay marked as rough where they were held during their run", async () => {
    const slow = { ...CURVE, sweep: { axes: [axis("noise.levelDb", "0, 30")] }, monteCarlo: { maxTrials: 1e12 } };
    await runtime.deploy(onCanvas(slow));
    runtime.node("go").receive();
    await until(async () => runtime.at("out").length && /1 still rough/.test((await picture()).chart.subtitle));
    await hold();
    await runtime.redeploy(onCanvas(CURVE));
    await click();
    assert.match((await picture()).chart.subtitle, /Stop at errors 100[^;]*: 1 still rough/);
    assert.match(await reportOf(), /may not repeat: it was taken before its run had ended/);
  });

  it("of single draws are named by their trials", async () => {
    await ran({ delayProfile: {}, plot: {} });
    await hold();
    await click();
    const names = (await picture()).chart.series.filter(({ mark }) => mark === "stems").map(({ name }) => name);
    assert.deepEqual(names, ["Trial 0, Paths", "Trial 1, Paths"]);
  });

  it("keep their notes", async () => {
    const fast = {
      ...CURVE,
      sweep: { axes: [axis("noise.levelDb", "4, 20, 22")] },
      monteCarlo: { method: "fast", maxTrials: 2 },
    };
    const [{ chart }] = await heldAndThen(fast, edited(fast, "receiver", { implementationLossDb: 12 }));
    assert.match(chart.subtitle, /Implementation loss 0 dB: 2 below 1e-15/);
  });

  it("keep their colours when another is removed, which Undo brings back", async () => {
    const colours = async () =>
      (await picture()).chart.series.filter(({ mark }) => mark === "estimates").map(({ colour }) => colour);
    await heldAndThen(CURVE, edited(CURVE, "receiver", { implementationLossDb: 1 }));
    await hold();
    await runtime.ask("POST", "plot/plot/release", { index: 0 });
    assert.deepEqual([await colours(), (await picture()).canRestore], [[1], true]);
    await runtime.ask("POST", "plot/plot/restore");
    assert.deepEqual([await colours(), (await picture()).held.length], [[0, 1], 2]);
  });

  it("of bars have lanes of their own", async () => {
    const steps = { ...body(1), mac: SHORT, battery: {}, plot: { chart: "energy" } };
    const [{ chart }] = await heldAndThen(steps, edited(steps, "mac", { access: "csma" }));
    assert.deepEqual(chart.y.categories, ["Scheduled, Chest", "CSMA/CA, Chest"]);
    assert.deepEqual(
      chart.series.filter(({ name }) => name === "Sending").map(({ points }) => points[0][1]),
      [0, 1],
    );
  });
});

describe("a status", () => {
  it("tells of the worst point of a sweep, not of the last", async () => {
    const sweep = { axes: [axis("traffic.bitRateBps", "200000, 2400")] };
    await ran({
      sweep,
      ...body(1, {}, { transmitter: { powerDbm: -10 } }),
      mac: { ...SHORT, access: "aloha", queuePackets: 1 },
      battery: {},
    });
    const [worst, last] = payloads();
    assert.ok(worst.lifetimeDays < last.lifetimeDays / 2 && worst.deliveryRatio < last.deliveryRatio - 0.01);
    const told = async (id) => until(() => /^at worst ([\d.]+)/.exec(runtime.status(id).text)?.[1], id).then(Number);
    near(await told("battery"), worst.lifetimeDays, 0.005 * worst.lifetimeDays);
    near(await told("mac"), 100 * worst.deliveryRatio, 0.01);
  });

  it("and the figure of a search give the field, its unit, the target and the answer", async () => {
    const search = {
      method: "fast",
      maxTrials: 2,
      search: "ber",
      searchTarget: 1e-3,
      searchParam: "noise.levelDb",
      searchFrom: "0",
      searchTo: "12",
    };
    await ran({ ...awgn(0), monteCarlo: search, plot: {} });
    // BPSK has a BER of 1e-3 at 6.79 dB.
    const answer = /^The least level with BER ≤ 1e-3 is 6\.[78]\d? dB/;
    await until(() => answer.test(runtime.status("monteCarlo").text), "the answer");
    const { chart } = await picture();
    assert.deepEqual([chart.title, answer.test(chart.subtitle)], ["Level for BER ≤ 1e-3", true]);

    await ran({ ...awgn(0), monteCarlo: { ...search, searchTo: "3" }, plot: {} });
    const none = (await picture()).chart;
    assert.deepEqual([none.kind, none.doubts], ["note", ["No level from 0 dB to 3 dB gives BER ≤ 1e-3."]]);
    for (const id of ["monteCarlo", "plot"]) await until(() => runtime.status(id).fill === "yellow", id);
  });
});

describe("a network's answer", () => {
  const steps = { ...body(2), mac: SHORT, battery: {}, plot: {} };
  const motion = (flow) => {
    flow.find(({ id }) => id === "traffic").wires = [["motion"]];
    return [...flow, node("motion", "traffic", { sensors: "head", application: "motion" }, ["mac"])];
  };

  it("has the whole network's throughput, delivery and Jain's fairness in each row", async () => {
    await ran(steps, motion);
    const [chest, head] = payloads();
    const [a, b] = [chest.throughputBps, head.throughputBps];
    for (const row of [chest, head]) {
      near(row.networkThroughputBps, a + b, 1e-6);
      near(row.networkDeliveryRatio, (chest.delivered + head.delivered) / (chest.offered + head.offered), 1e-12);
      near(row.fairness, (a + b) ** 2 / (2 * (a * a + b * b)), 1e-12);
    }
    assert.equal(chest.seconds, head.seconds);
  });

  it("is a table in words and units, with a line for each sensor and one for them all", async () => {
    await ran(steps, motion);
    const { table } = await details();
    const lines = linesOf(table);
    assert.deepEqual(
      lines.map(({ Sensor, Application }) => [Sensor, Application]),
      [
        ["Chest", "ECG, 3 leads"],
        ["Head", "Motion"],
        ["Whole network", ""],
      ],
    );
    assert.deepEqual(table.columns.slice(2, 4), ["Delivered (%)", "Mean latency (ms)"]);
    assert.equal(lines[2]["Battery life (days)"], lines[1]["Battery life (days)"]);
    near(parseFloat(lines[1]["Battery life (days)"]), payloads()[1].lifetimeDays, 0.02 * payloads()[1].lifetimeDays);
    assert.doesNotMatch(table.columns.join(), /[a-z][A-Z]/);
  });

  it("loses the intervals of its old battery when imported rows get another", async () => {
    await ran({ ...steps, mac: { ...SHORT, access: "csma" }, export: {} });
    const [payload] = payloads();
    const [row] = await runtime.payloads({ import: {}, battery: { sensorUa: 200 } }, 2, { payload });
    assert.ok("lifetimeDaysLow" in csvRows(payload)[0]);
    assert.deepEqual(
      Object.keys(row).filter((name) => /^(lifetimeDays|meanCurrentUa)./.test(name)),
      [],
    );
  });
});
