const { activity } = require("../../dist/src/base/activity");
const assert = require("node:assert/strict");
const { runtime, sleep } = require("./runtime");

/** The doubt that labs which put links on the body are there to show. */
const ONLY_DISTANCE = /^The path gain model \S+ knows only the distance/;

/**
 * Deploys a saved flow with no cluster, clicks its inject nodes, and gives what each node sent once all is quiet.
 * Nothing may be logged but the `expected` doubt.
 */
async function runLab(flow, expected) {
  const local = flow
    .filter(({ type }) => type !== "wban-cluster")
    .map((node) => ("cluster" in node ? { ...node, cluster: "" } : node));
  const tapped = local.filter(({ type, wires }) => type.startsWith("wban-") && wires);
  const taps = tapped.map(({ id, z }) => ({ id: `${id}-tap`, type: "junction", z, x: 1, y: 1, wires: [[]] }));
  await runtime.deploy([
    ...local.map((node) => (tapped.includes(node) ? { ...node, wires: [[...node.wires[0], `${node.id}-tap`]] } : node)),
    ...taps,
  ]);
  for (const { id } of local.filter(({ type }) => type === "inject")) runtime.node(id).receive();
  // On a slow machine a message may be on a wire, with no node at work, at every look.
  for (let calm = 0; calm < 5;) {
    const { arrivals } = runtime;
    await sleep(40);
    calm = activity.pending || runtime.arrivals !== arrivals ? 0 : calm + 1;
  }
  assert.deepEqual(
    runtime.logs.map(({ msg }) => String(msg)).filter((text) => !expected?.test(text)),
    [],
  );

  const nodesOf = (type) => tapped.filter((node) => node.type === `wban-${type}`);
  return {
    /** The payloads that the nth node of a type sent. */
    sent: (type, nth = 0) => runtime.at(`${nodesOf(type)[nth].id}-tap`).map(({ payload }) => payload),
    count: (type) => nodesOf(type).length,
    charts: nodesOf("plot").map(({ id }) => runtime.node(id).chart()),
  };
}

/** The figures of a lab that its seeds fix, for the frozen fixtures. */
function resultsOf(lab) {
  const all = (type, pick) =>
    Array.from({ length: lab.count(type) }, (_, nth) => lab.sent(type, nth).slice(0, 12).map(pick));
  const pick =
    (...names) =>
    (object) =>
      Object.fromEntries(names.filter((name) => name in object).map((name) => [name, object[name]]));
  const row = pick(
    "trials",
    "bitErrors",
    "packetErrors",
    "outages",
    "searchValue",
    "gainDbMean",
    "rmsDelaySpreadNsMean",
  );
  return {
    gains: all("path-gain", ({ pathGain }) => pathGain.gainDb),
    spreads: all("delay-profile", ({ profile }) => profile.rmsDelaySpreadNs),
    fading: all("fading", ({ fading }) => fading.gainDb),
    errors: all("receiver", ({ reception }) => reception.bitErrors),
    rows: [...all("monte-carlo", row), ...all("statistics", row)],
    fits: all("fit", pick("slopeDb", "interceptDb", "sigmaDb", "meanPaths", "decayNs")),
  };
}

module.exports = { ONLY_DISTANCE, resultsOf, runLab };
