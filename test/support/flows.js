/** Builds flows as the editor would save them. */
const { typeOfName } = require("../../dist/src/params/names");

const TAB = { id: "tab", type: "tab", label: "Test" };
const CORE = [
  "batch",
  "catch",
  "change",
  "complete",
  "sort",
  "trigger",
  "link in",
  "link out",
  "link call",
  "function",
  "join",
  "csv",
  "debug",
  "delay",
  "inject",
  "json",
  "junction",
  "split",
  "switch",
  "exec",
  "file",
  "file in",
];

const node = (id, type, fields = {}, wires = []) => ({
  id,
  type: CORE.includes(type) || type.startsWith("subflow:") ? type : typeOfName(type),
  z: TAB.id,
  x: 100,
  y: 100,
  ...fields,
  wires: [wires],
});

/**
 * Nodes in a row, from the junction "in" to the junction "out", with a catch node that feeds the junction "caught".
 * `steps` is {type: fields} or a list of [type, fields]; a node's id is its type, unless its fields give one.
 */
function chain(steps, ...others) {
  const list = (Array.isArray(steps) ? steps : Object.entries(steps)).map(([type, fields]) => [
    type,
    { id: type, ...fields },
  ]);
  const ids = [...list.map(([, { id }]) => id), "out"];
  return [
    TAB,
    node("in", "junction", {}, [ids[0]]),
    ...list.map(([type, fields], i) => node(fields.id, type, fields, [ids[i + 1]])),
    node("out", "junction"),
    node("catch", "catch", {}, ["caught"]),
    node("caught", "junction"),
    ...others,
  ];
}

/** A chain for the editor: an inject node "go" starts it, and its nodes stand clear of each other and of a picture. */
function onCanvas(steps) {
  const go = node(
    "go",
    "inject",
    { props: [{ p: "payload" }], payloadType: "date", payload: "", repeat: "", crontab: "" },
    ["in"],
  );
  return [go, ...chain(steps)].map((one, i) =>
    "x" in one ? { ...one, x: one.id === "plot" ? 700 : 200, y: one.id === "plot" ? 100 : 40 + 50 * i } : one,
  );
}

/** A chain that can be shared: it has no catch node, and its tab comes first, with these instructions. */
const lab = (steps, info = "") => [
  { ...TAB, info },
  ...onCanvas(steps).filter(({ id }) => !["tab", "catch", "caught"].includes(id)),
];

/** Adds a wire to a flow. */
function wire(flow, from, to) {
  flow.find(({ id }) => id === from).wires[0].push(to);
  return flow;
}

const axis = (param, values) => ({ param, values });

/** The seven stages with no dialog opened. */
const SEVEN = {
  topology: {},
  pathGain: {},
  delayProfile: {},
  transmitter: {},
  convolution: {},
  noise: {},
  receiver: {},
};

/** A link of one sample a symbol on white noise. */
const awgn = (levelDb, transmitter = {}, receiver = {}) => ({
  transmitter: { modulation: "bpsk", pulse: "rectangular", samplesPerSymbol: 1, ...transmitter },
  noise: { mode: "ebn0", levelDb },
  receiver,
});

/** The same over a flat channel with shadowing. */
const shadowed = (band, levelDb, transmitter = {}) => {
  const { transmitter: sent, noise, receiver } = awgn(levelDb, { modulation: "dbpsk", ...transmitter });
  return { topology: {}, pathGain: { band }, transmitter: sent, convolution: {}, noise, receiver };
};

/** Settings of core nodes, as the editor saves them. */
const JOIN = { mode: "auto" };
const SPLIT = { arraySplt: 1, spltType: "str", splt: "\\n" };
const delayOf = (seconds) => ({ pauseType: "delay", timeout: String(seconds), timeoutUnits: "seconds", outputs: 1 });
const oneEvery = (seconds) => ({
  pauseType: "rate",
  rate: "1",
  nbRateUnits: String(seconds),
  rateUnits: "second",
  outputs: 1,
});

/** The subflow "sub" with these nodes in a row. */
function subflow(steps, id = "sub") {
  const nodes = chain(steps)
    .slice(2, -3)
    .map((one) => ({ ...one, z: id }));
  nodes.forEach((one, i) => Object.assign(one, { x: 150 + 160 * i, y: 60 }));
  nodes.at(-1).wires = [[]];
  const ports = {
    in: [{ x: 40, y: 60, wires: [{ id: nodes[0].id }] }],
    out: [{ x: 150 + 160 * nodes.length, y: 60, wires: [{ id: nodes.at(-1).id, port: 0 }] }],
  };
  return [{ id, type: "subflow", name: "Link", ...ports }, ...nodes];
}

const fixedTrials = (maxTrials, more = {}) => ({ targetErrors: 0, maxTrials, maxSeconds: 0, ...more });

module.exports = {
  JOIN,
  SEVEN,
  SPLIT,
  TAB,
  delayOf,
  oneEvery,
  subflow,
  awgn,
  axis,
  chain,
  fixedTrials,
  lab,
  node,
  onCanvas,
  shadowed,
  wire,
};
