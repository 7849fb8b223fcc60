const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { axis } = require("../support/flows");
const { body } = require("../support/networks");
const { runtime } = require("../support/runtime");

const SHORT = { durationS: 2, runs: 2 };

describe("the words in a network's pictures", () => {
  it("name the curves of a swept access by that alone, and give latency a log axis", async () => {
    const axes = [axis("mac.access", "scheduled, csma, aloha"), axis("traffic.bitRateBps", "2400, 4800")];
    await runtime.payloads({ sweep: { axes }, ...body(1), mac: SHORT, plot: { metric: "latencyMsMean" } }, 6);
    const { series, y } = runtime.node("plot").chart();
    const names = series.filter(({ points }) => points.length).map(({ name }) => name);
    assert.deepEqual([names, y.log], [["Scheduled", "CSMA/CA", "Slotted Aloha"], true]);
  });

  it("name a lone sensor as its site is named, and draw its two hops through a relay", async () => {
    const relayed = { ...body(["left-ankle"]), mac: { ...SHORT, relay: "left-thigh", relayFor: "listed" } };
    await runtime.payload({ ...relayed, battery: {}, plot: { chart: "energy" } });
    assert.deepEqual(runtime.node("plot").chart().y.categories, ["Left ankle"]);
    await runtime.payload({ ...relayed, plot: { chart: "body" } });
    const chart = runtime.node("plot").chart();
    const routesIn = async (links) =>
      (await wban.toSvg({ ...chart, links, grades: undefined }))
        .match(/<polyline [^>]*stroke="#0072b2"[^>]*/g)
        .map((line) => /points="([^"]*)"/.exec(line)[1])
        .sort();
    const direct = { ...chart.links[0], via: undefined };
    const hops = [
      { ...direct, rx: "left-thigh" },
      { ...direct, tx: "left-thigh" },
    ];
    // A line's number of points does not depend on where the captions leave room for the body.
    const shapeOf = (routes) => routes.map((points) => points.split(" ").length).sort();
    assert.deepEqual(shapeOf(await routesIn(chart.links)), shapeOf(await routesIn(hops)));
    assert.notDeepEqual(shapeOf(await routesIn(chart.links)), shapeOf(await routesIn([direct])));
  });

  it("name the sensors that share a site, and keep one curve for each as their number is swept", async () => {
    await runtime.payloads(
      { ...body(["chest", "left-wrist"], { copies: 2 }), mac: SHORT, plot: { chart: "timeline" } },
      4,
    );
    assert.deepEqual(runtime.node("plot").chart().y.categories, [
      "Hub",
      "Chest",
      "Chest 2",
      "Left wrist",
      "Left wrist 2",
    ]);
    await runtime.payloads({ sweep: { axes: [axis("traffic.copies", "1, 2")] }, ...body(1), mac: SHORT, plot: {} }, 3);
    const curves = runtime
      .node("plot")
      .chart()
      .series.filter(({ points }) => points.length);
    assert.deepEqual(
      curves.map(({ name, points }) => [name, points.length]),
      [
        ["Chest", 2],
        ["Chest 2", 1],
      ],
    );
  });

  it("write the sites of a traffic node, and a swept lane's whole name, in words", async () => {
    const axes = [axis("mac.access", "scheduled, aloha"), axis("traffic.bitRateBps", "2400, 9600")];
    await runtime.payloads(
      { sweep: { axes }, ...body(2, { sensors: "head,chest" }), mac: SHORT, battery: {}, plot: { chart: "energy" } },
      8,
    );
    const chart = runtime.node("plot").chart();
    assert.match(chart.caption, /For the sensors at head and chest/);
    assert.match(await wban.toSvg(chart), /Data rate 9.6 kb\/s, Slotted Aloha/);
  });
});
