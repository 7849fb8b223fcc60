const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { JOIN, SPLIT, axis, chain, node, wire } = require("../support/flows");
const { body } = require("../support/networks");
const { runtime } = require("../support/runtime");
const { near } = require("../support/statistics");

const SHORT = { durationS: 5, runs: 4 };
const THREE = body(3);
const timeless = (rows) => rows.map((row) => ({ ...JSON.parse(JSON.stringify(row)), seconds: 0, label: "", point: 0 }));

async function messagesOf(flow, count, msg) {
  await runtime.deploy(flow);
  runtime.send(msg);
  return runtime.take(count);
}

describe("a network in a flow", () => {
  it("gives the library's rows on any number of workers, as one sequence @slow", async () => {
    const [settings, mac] = [
      body(3, { arrivals: "saturated" }, { fading: {}, transmitter: { powerDbm: -35 } }),
      { access: "csma", durationS: 12, runs: 5 },
    ];
    const expected = (await wban.mac(wban.simulateNetwork(settings), { ...mac, workers: 1 })).map(
      (result) => wban.battery(result).row,
    );
    const rows = await runtime.payload({ ...settings, mac: { ...mac, workers: 2 }, battery: {}, join: JOIN });
    assert.ok(expected[0].collisions > 0);
    assert.deepEqual(timeless(rows), timeless(expected));
  });

  it("takes one link as a network @slow", async () => {
    const { transmitter, noise, receiver } = THREE;
    const [row, twin] = await runtime.payloads(
      { transmitter, noise, receiver, traffic: { copies: 2 }, mac: { ...SHORT, access: "csma" } },
      2,
    );
    assert.deepEqual([row.sensor, twin.sensor, row.offered, row.delivered], ["sensor 1", "sensor 2", 200, 200]);
  });

  it("lets a later traffic node override an earlier one, and leaves other sensors silent @slow", async () => {
    const { traffic, ...link } = THREE;
    const traffics = [
      ["traffic", { ...traffic, sensors: "chest,head" }],
      ["traffic", { id: "later", sensors: "head", application: "temperature", powerDbm: -20 }],
    ];
    const rows = await runtime.payloads([...Object.entries(link), ...traffics, ["mac", SHORT]], 3);
    assert.deepEqual(
      rows.map(({ tx, offered, txPowerDbm }) => [tx, offered, txPowerDbm]),
      [
        ["chest", 200, -10],
        ["head", 100, -20],
        ["left-wrist", 0, -10],
      ],
    );
  });

  it("sweeps the fields of traffic, MAC and battery, into one sequence and a curve for each sensor", async () => {
    const axes = [
      axis("mac.access", "scheduled, csma"),
      axis("traffic.bitRateBps", "2400, 4800, 9600"),
      axis("battery.sensorUa", "50"),
    ];
    const rows = await runtime.payload({ sweep: { axes }, ...body(2), mac: SHORT, battery: {}, plot: {}, join: JOIN });
    assert.deepEqual(
      rows.slice(0, 6).map(({ offered }) => offered),
      [200, 200, 400, 400, 800, 800],
    );
    assert.deepEqual([rows.length, rows[11].access, rows[11].currentSensorUa], [12, "csma", 50]);
    assert.ok(rows.every(({ warning = "" }) => !/not used/.test(warning)));
    const { title, series, caption } = runtime.node("plot").chart();
    assert.deepEqual(
      [title, series.filter(({ mark }) => mark === "estimates").map(({ points }) => points.length)],
      ["Battery life", [3, 3, 3, 3]],
    );
    assert.doesNotMatch(caption, /Packet length/);
  });

  it("runs the whole network at each point of a sweep that stands just before the mac node", async () => {
    const rows = await runtime.payload({
      ...THREE,
      sweep: { axes: [axis("mac.access", "csma, aloha")] },
      mac: SHORT,
      join: JOIN,
    });
    assert.deepEqual(
      rows.map(({ access }) => access),
      ["csma", "csma", "csma", "aloha", "aloha", "aloha"],
    );
    assert.ok(rows.every(({ warning = "" }) => !/never came/.test(warning)));
  });

  it("doubts a sweep of the packet's length, which the traffic sets @slow", async () => {
    const row = await runtime.payload({
      sweep: { axes: [axis("transmitter.packetBits", "80")] },
      ...body(1),
      mac: SHORT,
    });
    assert.match(row.warning, /transmitter.packetBits was set but not used: .*payloadBytes/);
  });

  it("keeps two branches apart that meet at one mac node", async () => {
    const flow = wire(
      chain({ ...THREE, mac: SHORT }, node("other", "traffic", { application: "temperature" }, ["mac"])),
      "receiver",
      "other",
    );
    const rows = (await messagesOf(flow, 6)).map(({ payload }) => payload.application);
    assert.deepEqual([new Set(rows.slice(0, 3)).size, new Set(rows.slice(3)).size, new Set(rows).size], [1, 1, 2]);
  });

  it("runs without a link that a function drops, and doubts that @slow", async () => {
    const filter = { func: 'return msg.payload.link.tx === "head" ? null : msg;', outputs: 1 };
    const rows = await runtime.payloads({ ...THREE, function: filter, mac: SHORT }, 2);
    assert.match(rows[1].warning, /1 of the network's links never came/);
  });

  it("keeps a row's settings and pictures through a join, a battery and a split", async () => {
    const csv = await runtime.payload({
      ...THREE,
      mac: SHORT,
      join: JOIN,
      battery: { radio: "cc2420" },
      split: SPLIT,
      plot: { chart: "latency" },
      export: {},
    });
    assert.match(String(csv), /lifetimeDaysLow.*mac\.access.*battery\.radio/);
    assert.equal(String(csv).trim().split("\n").length, 4);
    assert.equal(runtime.node("plot").chart().series.length, 4);
  });

  it("gives each joined row of a sweep its own point's battery", async () => {
    const sweep = { axes: [axis("battery.sensorUa", "10, 50")] };
    const rows = await runtime.payload({ sweep, ...body(1), mac: SHORT, join: JOIN, battery: {} });
    assert.deepEqual(
      rows.map(({ currentSensorUa }) => currentSensorUa),
      [10, 50],
    );
  });

  it("reads its rows back from a CSV, with their sweep", async () => {
    const csv = await runtime.payload({
      sweep: { axes: [axis("traffic.priority", "0, 7")] },
      ...body(2),
      mac: SHORT,
      battery: {},
      export: {},
    });
    const { messages } = await wban.importFile(csv);
    assert.deepEqual(
      messages.map(({ sweep }) => sweep.values),
      [0, 0, 7, 7].map((value) => ({ "traffic.priority": value })),
    );
    assert.equal(wban.chartOf(messages).title, "Battery life");
  });

  it("sends an impossible schedule and a missing node to the catch node", async () => {
    assert.match(await runtime.refusal({ ...body(1, { application: "emg" }), mac: {} }), /^The schedule does not fit/);
    assert.match(await runtime.refusal({ topology: {}, mac: {} }), /needs whole links/);
    assert.match(await runtime.refusal({ ...THREE, battery: {} }), /Wire it after a mac node/);
  });
});

describe("a network's pictures @slow", () => {
  const busy = body(3, { bitRateBps: 80_000, deadlineMs: 20, priority: 6 });
  async function drawn(plot) {
    const rows = await runtime.payloads(
      { ...busy, mac: { ...SHORT, access: "csma", retries: 1 }, battery: {}, plot },
      3,
    );
    const chart = runtime.node("plot").chart();
    assert.match(await wban.toSvg(chart), /^<svg/);
    return { rows, ...chart };
  }
  const lengthIn = (lane, { points }) =>
    points.reduce((sum, [x, y], i) => sum + (y === lane ? (i % 2 ? x : -x) : 0), 0);

  it("show on a timeline that each frame which collided met another", async () => {
    const { y, series } = await drawn({ chart: "timeline" });
    assert.deepEqual(y.categories, ["Hub", "Chest", "Head", "Left wrist"]);
    const frames = series
      .filter(({ name }) => ["Received", "Collided"].includes(name))
      .flatMap(({ name, points }) => points.flatMap(([start, lane], i) => (i % 2 ? [] : { name, lane, start })));
    const collided = frames.filter(({ name }) => name === "Collided");
    assert.ok(collided.length > 5);
    for (const one of collided)
      assert.ok(frames.some(({ lane, start }) => lane !== one.lane && Math.abs(start - one.start) < 0.05));
  });

  it("end each latency curve at the share that was delivered, beside the deadline", async () => {
    const { rows, series } = await drawn({ chart: "latency" });
    rows.forEach(({ deliveryRatio }, i) => near(series[i].points.at(-1)[1], 100 * deliveryRatio, 1e-9));
    assert.deepEqual([series[3].name, series[3].points[0][0]], ["Deadline 20 ms", 20]);
  });

  it("add up the losses and the currents", async () => {
    for (const [chart, whole] of [
      ["losses", (row) => 100 * (1 - row.onTimeRatio)],
      ["energy", (row) => row.meanCurrentUa],
    ]) {
      const { rows, series } = await drawn({ chart });
      rows.forEach((row, lane) =>
        near(
          series.reduce((sum, one) => sum + lengthIn(lane, one), 0),
          whole(row),
          1e-6,
        ),
      );
    }
  });

  it("colour the body by lifetime or by delivery", async () => {
    const [life, delivery] = [await drawn({}), await drawn({ chart: "body", metric: "deliveryRatio" })];
    assert.deepEqual(
      [life.grades[0], life.links[0].grade, delivery.grades[0]],
      ["life ≥ 365 days", 2, "delivered ≥ 99%"],
    );
    assert.match(delivery.links[0].text, /^\d+(\.\d)?% delivered/);
  });
});
