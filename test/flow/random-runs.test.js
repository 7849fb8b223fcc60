const assert = require("node:assert/strict");
const { JOIN, SPLIT, TAB, axis, fixedTrials, node } = require("../support/flows");
const { body } = require("../support/networks");
const { fc, holds } = require("../support/properties");
const {
  click,
  details,
  fileWriter,
  hold,
  picture,
  reportOf,
  resultsIn,
  runAgain,
  settled,
} = require("../support/runs");
const { runtime, until } = require("../support/runtime");

// Each flow is: a sweep, a fork into one or two branches, one or two nodes that make rows, perhaps a join and a split,
// and then a plot and a file. What it must give is worked out here from its settings.

const named = fc.constantFrom("", "", "A", "B");
const oneOrTwo = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 2 });

const LINKS = {
  axes: [
    ["noise.levelDb", [-2, 0, 2]],
    ["transmitter.modulation", ["ook", "bpsk", "ppm", "qpsk"]],
  ],
  head: (change) => ({
    transmitter: { modulation: "ook", pulse: "rectangular", samplesPerSymbol: 2, packetBits: 400 + 8 * change },
    noise: { mode: "ebn0", levelDb: 0 },
  }),
  branch: ["receiver", fc.record({ name: named, detector: fc.constantFrom("matched", "energy") })],
  maker: ["monteCarlo", fc.record({ name: named, maxTrials: fc.constantFrom(3, 5) }).map((own) => fixedTrials(0, own))],
  rowsOfPoint: 1,
  /** Energy tells nothing of a phase. */
  refuses: ({ detector }, point) => detector === "energy" && /psk/.test(point["transmitter.modulation"]),
  figure: "ber",
};

const NETWORKS = {
  axes: [
    ["traffic.powerDbm", [-6, -3, 0]],
    ["traffic.bitRateBps", [2400, 600_000, 9600]],
  ],
  head: (change) => body(2, { payloadBytes: 100 + change }),
  branch: [
    "mac",
    fc
      .record({ name: named, access: fc.constantFrom("scheduled", "csma") })
      .map((own) => ({ ...own, durationS: 0.5, runs: 2 })),
  ],
  maker: ["battery", fc.record({ name: named, sensorUa: fc.constantFrom(0, 40) })],
  rowsOfPoint: 2,
  /** Two sensors of 600 kb/s have no room in a schedule at 971 kb/s. */
  refuses: ({ access }, point) => access === "scheduled" && point["traffic.bitRateBps"] === 600_000,
  figure: "lifetimeDays",
};

const plansOf = (kind) =>
  fc.record({
    values: fc.tuple(...kind.axes.map(([, values]) => fc.shuffledSubarray(values, { maxLength: 3 }))),
    branches: oneOrTwo(kind.branch[1]),
    makers: oneOrTwo(kind.maker[1]),
    joined: fc.boolean(),
    /** One for each deploy. All but the last are held. */
    clicks: fc.array(fc.record({ times: fc.integer({ min: 1, max: 2 }), atOnce: fc.boolean() }), {
      minLength: 1,
      maxLength: 3,
    }),
  });

function flowOf(kind, { values, branches, makers, joined }, change, writer) {
  const axes = kind.axes.flatMap(([param], i) => (values[i].length ? axis(param, values[i]) : []));
  const head = Object.entries({ ...(axes.length && { sweep: { axes } }), ...kind.head(change) });
  const ids = (stem, list) => list.map((_, i) => stem + i);
  // A single row is in no sequence, and a join has nothing to go by.
  const joins = joined && (axes.length > 0 || kind.rowsOfPoint > 1);
  return [
    TAB,
    node("go", "inject", { props: [] }, [head[0][0], "draw"]),
    ...head.map(([type, fields], i) =>
      node(type, type, fields, head[i + 1] ? [head[i + 1][0]] : ids("branch", branches)),
    ),
    ...branches.map((fields, i) => node(`branch${i}`, kind.branch[0], fields, ids("maker", makers))),
    ...makers.map((fields, i) =>
      node(`maker${i}`, kind.maker[0], fields, ["made", ...(joins ? ["join"] : ["plot", "export"])]),
    ),
    node("made", "junction"),
    node("join", "join", JOIN, ["split", "export"]),
    node("split", "split", SPLIT, ["plot"]),
    node("plot", "plot", { chart: "curve" }),
    node("export", "export", {}, ["writer"]),
    { ...writer, wires: [["written"]] },
    node("written", "junction"),
    // Each click draws anew here, so only a report that knows its clicks can repeat it.
    node("draw", "delayProfile", {}, ["paths"]),
    node("paths", "plot", { y: 200 }),
  ];
}

function expectedOf(kind, { values, branches, makers }) {
  const points = kind.axes.reduce(
    (all, [param], i) =>
      values[i].length ? all.flatMap((point) => values[i].map((value) => ({ ...point, [param]: value }))) : all,
    [{}],
  );
  const refused = branches.flatMap((branch) => points.filter((point) => kind.refuses(branch, point)));
  return { refused, rows: (branches.length * points.length - refused.length) * makers.length * kind.rowsOfPoint };
}

const isGap = ({ stop }) => stop === "refused";
const sorted = (list) => list.map((item) => JSON.stringify(item)).sort();

async function check(kind, plan, withReport) {
  const file = fileWriter();
  const expected = expectedOf(kind, plan);
  const swept = kind.axes.map(([param]) => param).filter((_, i) => plan.values[i].length);
  const keysOf = (rows) =>
    sorted(rows.filter((row) => !isGap(row)).map((row) => [row.label, row.point, row.trials, row[kind.figure]]));
  const gapsOf = (rows) => sorted(rows.filter(isGap).map((row) => swept.map((param) => row[param])));
  const gaps = sorted(expected.refused.map((point) => swept.map((param) => point[param])));
  const shown = [];
  await runtime.deploy([]);

  for (const [change, { times, atOnce }] of plan.clicks.entries()) {
    await runtime.redeploy(flowOf(kind, plan, change, file.writer), change % 2 ? "nodes" : "full");
    runtime.received.clear();
    if (atOnce) await click(...Array(times).fill("go"));
    else for (let i = 0; i < times; i++) await click();
    const all = runtime.at("made").map(({ payload }) => payload);
    assert.equal(all.length, times * expected.rows, `rows made: ${runtime.logs.map(({ msg }) => msg)}`);
    if (expected.rows === 0) return assert.match((await picture()).chart.subtitle, /No result for/);
    const made = keysOf(all).filter((_, i) => i % times === 0);
    await until(() => runtime.at("written").length >= times, "the files");
    await settled();
    assert.equal(runtime.at("written").length, times, "one file for each click");
    assert.deepEqual([keysOf(file.rows()), gapsOf(file.rows())], [made, gaps], "the file");

    shown.push(...made);
    const [{ chart, old, held }, { rows, table }] = [await picture(), await details()];
    const runs = change + 1;
    assert.deepEqual(
      [keysOf(rows), gapsOf(rows), old],
      [shown.toSorted(), Array(runs).fill(gaps).flat().sort(), undefined],
      "the rows",
    );
    const lines = table.rows.filter((_, i) => !table.totals.includes(i));
    const keys = lines
      .filter((line) => !/^No result/.test(line.at(-1)))
      .map((line) => line.slice(0, table.keys).join());
    assert.deepEqual(
      [lines.length, new Set(keys).size],
      [rows.length, shown.length],
      "each line of the table is named",
    );

    const curves = chart.series.filter(({ mark }) => mark === "estimates");
    assert.deepEqual(
      sorted(curves.flatMap(({ points }) => points.map(([, value]) => value))),
      sorted(rows.filter((row) => !isGap(row)).map((row) => row[kind.figure])),
      "the figure",
    );
    assert.equal(Boolean(chart.gaps), gaps.length > 0);
    for (const names of [curves.map(({ name }) => name), chart.x.categories ?? [], held])
      assert.equal(new Set(names).size, names.length, names.join(" | "));
    if (runs < plan.clicks.length) assert.deepEqual(await hold(), {});
  }

  if (!withReport) return;
  const html = await reportOf();
  const again = await runAgain(html);
  assert.deepEqual([keysOf(again.rows), again.code], [shown.toSorted(), gaps.length ? 1 : 0]);
  assert.equal(resultsIn(again.html), resultsIn(html));
}

describe("a random flow keeps each row once, has a gap for each refusal, and names all apart", () => {
  for (const [what, kind] of Object.entries({ links: LINKS, networks: NETWORKS })) {
    it(`of ${what}`, () =>
      holds(
        fc.asyncProperty(plansOf(kind), (plan) => check(kind, plan, false)),
        4,
      ));

    it(`of ${what}, and its report runs again to the same rows and figures @slow`, () =>
      holds(
        fc.asyncProperty(plansOf(kind), (plan) => check(kind, plan, true)),
        15,
      )).timeout(600_000 * Number(process.env.WBAN_FUZZ ?? 1));
  }
});
