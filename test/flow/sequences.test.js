const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { JOIN, SPLIT, awgn, axis, chain, delayOf, fixedTrials, node, oneEvery, wire } = require("../support/flows");
const { scratch } = require("../support/processes");
const { csvRows } = require("../support/rows");
const { runtime, sleep, until } = require("../support/runtime");

const BANDS = ["400mhz", "900mhz", "2.4ghz"];
const GAINS = [
  ["topology", {}],
  ["pathGain", {}],
];
const ROWS = [["sweep", { axes: [axis("pathGain.band", BANDS.join())], trials: 3 }], ...GAINS, ["statistics", {}]];
const POINTS = [1, 2, 3, 5].map((i) => ({ distanceMm: 100 * i, gainDb: -40 - i }));
const SUBROUTINE = [node("entry", "link in", {}, ["exit"]), node("exit", "link out", { mode: "return" })];
const asText = [
  ["json", {}],
  ["json", { id: "back" }],
];

const WAYS = {
  "join and split": [
    ["join", JOIN],
    ["split", SPLIT],
  ],
  "join, sort and split": [
    ["join", JOIN],
    ["sort", { target: "payload", targetType: "msg", msgKey: "gainDbMean", msgKeyType: "jsonata", as_num: true }],
    ["split", SPLIT],
  ],
  "a sort of the sequence": [
    ["sort", { targetType: "seq", seqKey: "payload.gainDbMean", seqKeyType: "msg", order: "descending", as_num: true }],
  ],
  batch: [["batch", { mode: "count", count: 1 }]],
  "a rate limit": [["delay", oneEvery(0.05)]],
  "a link call": [["link call", { links: ["entry"], timeout: "5" }]],
  "a function that makes a new message of a copy": [
    ["function", { func: "return { payload: { ...msg.payload }, parts: msg.parts };" }],
  ],
  JSON: asText,
};

describe("a row", () => {
  const settings = (file) =>
    csvRows(file)
      .map((row) => [row.band, row["pathGain.band"], row.warning ?? null])
      .sort();
  const OWN = BANDS.map((band) => [band, band, null]).sort();

  it("has its own settings in the CSV of a joined list", async () =>
    assert.deepEqual(settings(await runtime.payload([...ROWS, ["join", JOIN], ["export", {}]])), OWN));

  for (const [name, way] of Object.entries(WAYS)) {
    it(`keeps its settings and its place in a plot through ${name}`, async () => {
      await runtime.deploy(chain([...ROWS, ...way, ["plot", {}], ["export", {}]], ...SUBROUTINE));
      runtime.send();
      assert.deepEqual(settings((await runtime.take())[0].payload), OWN);
      const { series } = runtime.node("plot").chart();
      assert.deepEqual(
        series.filter(({ points }) => points.length).map(({ points }) => points.length),
        [3],
      );
    });
  }

  it("keeps its own distribution through a join", async () => {
    const charts = [];
    for (const way of [[], WAYS["join and split"]]) {
      await runtime.payloads([...ROWS, ...way, ["plot", { chart: "cdf" }]], 3);
      charts.push(runtime.node("plot").chart());
    }
    assert.equal(charts[0].series.length, 3);
    assert.deepEqual(charts[1], charts[0]);
  });

  it("says that it has lost its settings, and takes no other's", async () => {
    const lossy = [...ROWS, ["join", JOIN], ...asText];
    const [first, second, last] = csvRows(await runtime.payload([...lossy, ["export", {}]]));
    for (const row of [first, second])
      assert.deepEqual([row["pathGain.band"], /lost its settings/.test(row.warning)], [null, true]);
    assert.equal(last["pathGain.band"], last.band);
    await until(() => runtime.status("export").fill === "yellow");
    assert.match(await runtime.refusal([...lossy, ["split", SPLIT], ["plot", {}]]), /lost its settings/);
  });

  it("is named by a topic that is set after it was made", async () => {
    const naming = { func: "msg.topic = msg.payload.band === '400mhz' ? 'Low' : 'High'; return msg;" };
    await runtime.payloads([...ROWS, ["function", naming], ["plot", {}]], 3);
    const drawn = runtime
      .node("plot")
      .chart()
      .series.filter(({ points }) => points.length);
    assert.deepEqual(
      drawn.map(({ name }) => name),
      ["Low", "High"],
    );
  });

  it("has its own place among a network's links when those were joined and split", async () => {
    const links = [["sweep", {}], ["topology", { mode: "network" }], ...WAYS["join and split"]];
    const rows = await runtime.payload([...links, ["statistics", {}], ["join", { ...JOIN, id: "rows" }]]);
    assert.deepEqual(
      rows.map(({ tx }) => tx),
      ["head", "chest", "left-wrist", "right-ankle"],
    );
  });

  for (const [counter, settingsOfIt] of [
    ["statistics", {}],
    ["monteCarlo", fixedTrials(3)],
  ]) {
    it(`has its own swept value at ${counter} when the channels were joined and split`, async () => {
      const rows = await runtime.payloads([ROWS[0], ...GAINS, ...WAYS["join and split"], [counter, settingsOfIt]], 3);
      assert.deepEqual(
        rows.map(({ band, trials, warning }) => [band, trials, warning]),
        BANDS.map((band) => [band, 3, undefined]),
      );
    });
  }
});

describe("a sequence around ours", () => {
  const twoJoins = [
    ["join", JOIN],
    ["join", { ...JOIN, id: "outer" }],
  ];
  const MAP = "0>1:40,2:50,3:60";

  for (const [name, steps, payload, length] of [
    [
      "a sweep",
      [
        ["sweep", { trials: 3 }],
        ["topology", {}],
      ],
      [1, 2],
      3,
    ],
    ["a network", [["topology", { mode: "network" }]], [1, 2], 4],
    [
      "a sweep of networks",
      [
        ["sweep", { trials: 2 }],
        ["topology", { mode: "network" }],
      ],
      [1, 2],
      8,
    ],
    ["a sweep's rows", ROWS, [1, 2], 3],
    ["a Monte Carlo node's rows", [ROWS[0], ...GAINS, ["monteCarlo", fixedTrials(2)]], [1, 2], 3],
    ["a Castalia map", [["import", {}]], [MAP, MAP], 3],
  ]) {
    it(`is joined again after ${name}`, async () => {
      const joined = await runtime.payload([["split", SPLIT], ...steps, ...twoJoins], { payload });
      assert.deepEqual(
        joined.map((inner) => inner.length),
        [length, length],
      );
    });
  }

  it("is joined again after a fit and after an export", async () => {
    const gains = [["split", SPLIT], ["sweep", { axes: [axis("topology.distanceMm", "100:100:500")] }], ...GAINS];
    const fits = await runtime.payload([...gains, ["fit", {}], ["join", JOIN]], { payload: [1, 2] });
    assert.deepEqual(
      fits.map(({ count }) => count),
      [5, 5],
    );
    const files = await runtime.payload([["split", SPLIT], ...ROWS, ["export", {}], ["join", JOIN]], {
      payload: [1, 2],
    });
    assert.deepEqual(
      files.map((file) => csvRows(file).length),
      [3, 3],
    );
  });

  it("from the csv node gives each case one row, though its last message is complete", async () => {
    const csv = { hdrin: true, multi: "one", sep: ",", skip: "0", strings: true };
    const rows = await runtime.payloads({ csv, sweep: { trials: 4 }, topology: {}, statistics: {} }, 2, {
      payload: "a\n1\n2\n",
    });
    await sleep(200);
    assert.deepEqual(
      [rows.map(({ trials, stop }) => `${trials} ${stop}`), runtime.at("out")],
      [["4 complete", "4 complete"], []],
    );
  });

  it("lets the fit of a joined sweep start another", async () => {
    const first = [
      ["sweep", { axes: [axis("topology.distanceMm", "100:100:500")] }],
      ...GAINS,
      ["join", JOIN],
      ["fit", {}],
    ];
    const second = [
      ["sweep", { id: "again", trials: 2 }],
      ["topology", { id: "there" }],
      ["pathGain", { id: "driven" }],
    ];
    const channels = await runtime.payloads([...first, ...second], 2);
    assert.deepEqual(
      channels.map(({ trial, link, pathGain }) => [trial, link.distanceMm, pathGain.model]),
      [
        [0, 300, "custom"],
        [1, 300, "custom"],
      ],
    );
  });
});

describe("gathering", () => {
  const TWO_ROWS = [["sweep", { axes: [axis("topology.distanceMm", "100, 200")] }], ...GAINS, ["statistics", {}]];
  const lateFunction = (seconds) => ({
    func: `if (msg.parts.index === 0) return msg; setTimeout(() => node.send(msg), ${1000 * seconds});`,
  });

  for (const [name, holder] of [
    ["a rate limit", ["delay", oneEvery(3)]],
    ["a function's timer @slow", ["function", lateFunction(3)]],
  ]) {
    it(`makes one file of rows that are 3 s apart through ${name}`, async () =>
      assert.equal(csvRows(await runtime.payload([...TWO_ROWS, holder, ["export", {}]])).length, 2));
  }

  it("waits for a branch that has not begun", async () => {
    const late = node("late", "delay", delayOf(0.6), ["export"]);
    await runtime.deploy(wire(chain([...TWO_ROWS, ["export", {}]], late), "statistics", "late"));
    runtime.send();
    assert.equal(csvRows((await runtime.take())[0].payload).length, 4);
  });

  it("waits for a message that a delay lets go of in the very turn in which it looks", async () => {
    const late = node("late", "delay", delayOf(0.3), ["export"]);
    await runtime.deploy(wire(chain([...TWO_ROWS, ["export", {}]], late), "statistics", "late"));
    for (const stallAtMs of [265, 280, 295]) {
      runtime.send();
      await until(() => runtime.node("late").idList.length === 2);
      await sleep(stallAtMs);
      // A busy thread makes the delay's timer and the gatherer's fall due together.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
      assert.equal(csvRows((await runtime.take())[0].payload).length, 4);
    }
  });

  describe("while every turn of the event loop is slow", () => {
    /** A message spends one turn on each wire between these nodes, and none of them holds it. */
    const detour = (to) =>
      Array.from({ length: 10 }, (_, i) => node(`hop${i}`, "junction", {}, [i < 9 ? `hop${i + 1}` : to]));
    let next;
    function stall() {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60);
      next = setImmediate(stall);
    }
    beforeEach(stall);
    afterEach(() => clearImmediate(next));

    it("waits for a branch whose row is on a wire", async () => {
      const flow = chain({ ...awgn(0), monteCarlo: fixedTrials(1), export: {} }, ...detour("export"));
      await runtime.deploy(wire(flow, "monteCarlo", "hop0"));
      runtime.send();
      assert.equal(csvRows((await runtime.take())[0].payload).length, 2);
    });

    it("keeps a list with a gap open for a row that is on a wire", async () => {
      const sweep = { axes: [axis("transmitter.modulation", "ook, bpsk, ppm")] };
      const link = awgn(0, { samplesPerSymbol: 2 }, { detector: "energy" });
      const rules = [{ t: "eq", v: "0", vt: "num" }, { t: "else" }];
      const first = { property: "parts.index", rules, checkall: "false", outputs: 2 };
      const flow = chain({ sweep, ...link, monteCarlo: fixedTrials(1), switch: first, join: JOIN }, ...detour("join"));
      flow.find(({ id }) => id === "switch").wires.push(["hop0"]);
      await runtime.deploy(flow);
      runtime.send();
      await until(() => runtime.at("out").length, "the list");
      assert.equal(runtime.at("out")[0].payload.length, 2);
    });
  });

  it("does not wait for a delay on a branch that leads elsewhere", async () => {
    await runtime.deploy(
      wire(chain([...TWO_ROWS, ["export", {}]], node("aside", "delay", delayOf(600))), "statistics", "aside"),
    );
    runtime.send();
    assert.equal(csvRows((await runtime.take())[0].payload).length, 2);
  });

  it("does not wait for a function's timer once the sequence is whole", async () => {
    const watchdog = { func: "setTimeout(() => {}, 600000); return msg;" };
    assert.equal(csvRows(await runtime.payload([...TWO_ROWS, ["function", watchdog], ["export", {}]])).length, 2);
  });

  it("counts trials that come more slowly than the statistics node's silence", async () => {
    const row = await runtime.payload({
      sweep: { trials: 3 },
      topology: {},
      delay: oneEvery(0.3),
      statistics: { idleSeconds: 0.05 },
    });
    assert.deepEqual([row.trials, row.stop], [3, "complete"]);
  });

  it("goes by the parts of a core node's sequence, with no silence", async () => {
    await runtime.deploy(chain({ split: SPLIT, topology: {}, statistics: { idleSeconds: 600 } }));
    for (const payload of [
      [1, 2, 3],
      [1, 2],
    ])
      runtime.send({ payload });
    assert.deepEqual(
      (await runtime.take(2)).map(({ payload }) => [payload.trials, payload.stop]),
      [
        [3, "complete"],
        [2, "complete"],
      ],
    );
  });

  it("counts a network's links over many clicks, a row for each link", async () => {
    await runtime.deploy(chain({ topology: { mode: "network" }, statistics: { idleSeconds: 0.2 }, join: JOIN }));
    for (let i = 0; i < 3; i++) runtime.send();
    assert.deepEqual(
      (await runtime.take())[0].payload.map(({ trials }) => trials),
      [3, 3, 3, 3],
    );
  });

  it("says that a row never came, and writes the whole file if it comes after all", async () => {
    const keeping = {
      func: "if (msg.payload === 'now') return context.get('kept'); if (msg.parts.index === 0) return msg; context.set('kept', msg);",
    };
    assert.equal(csvRows(await runtime.payload([...TWO_ROWS, ["function", keeping], ["export", {}]])).length, 1);
    await until(() => /1 never came/.test(runtime.status("export").text));
    runtime.send({ payload: "now" }, "function");
    assert.equal(csvRows((await runtime.take())[0].payload).length, 2);
  });

  for (const type of ["statistics", "fit", "export"]) {
    it(`calls done at ${type} only after the output`, async () => {
      const watch = [node("watch", "complete", { scope: [type] }, ["done"]), node("done", "junction")];
      await runtime.deploy(
        chain(
          [
            ["sweep", { trials: 5 }],
            ["delayProfile", {}],
            [type, {}],
          ],
          ...watch,
        ),
      );
      const order = [];
      for (const id of ["out", "done"]) runtime.listeners.set(id, () => order.push(id));
      runtime.send();
      await until(() => order.length === 6);
      assert.deepEqual(order, ["out", ...Array(5).fill("done")]);
    });
  }
});

describe("a file that was read", () => {
  const writer = { filename: "filename", filenameType: "msg", overwriteFile: "true", encoding: "none" };

  for (const [name, content, steps] of [
    ["fit", wban.toJson(wban.fit(POINTS)), { fit: {}, topology: {}, pathGain: {} }],
    ["core's json node", JSON.stringify(POINTS), { json: {}, fit: {} }],
    ["import", wban.toCsv(POINTS), { import: {} }],
  ]) {
    it(`by way of ${name} is never the name of an export`, async () => {
      const filename = join(scratch(), "precious");
      writeFileSync(filename, content);
      await runtime.deploy(
        chain({ "file in": { filename, filenameType: "str", format: "utf8" }, ...steps, export: {} }),
      );
      runtime.send();
      assert.match((await runtime.take())[0].filename, /^wban\.\w+$/);
    });
  }

  it("is not offered even when it has the export's own default name", async () => {
    await runtime.deploy(chain({ fit: {}, export: {} }));
    runtime.send({ payload: wban.toJson(wban.fit(POINTS)), filename: "./wban.json" });
    assert.equal((await runtime.take())[0].filename, "wban-2.json");
  });

  it("leaves alone a name that the user sets, also when the flow reads that file back", async () => {
    const filename = join(scratch(), "mine.csv");
    await runtime.deploy(
      chain({ export: {}, file: writer, "file in": { filename: "filename", filenameType: "msg", format: "utf8" } }),
    );
    for (const payload of [POINTS, POINTS.slice(1)]) {
      runtime.send({ payload, filename });
      await runtime.take();
      assert.equal(csvRows(readFileSync(filename)).length, payload.length);
    }
  });
});
