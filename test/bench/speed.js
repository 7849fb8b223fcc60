const { measure } = require("./ours");
const { findPeers, runPeer } = require("./peers");
const { median, table, targets } = require("./report");
const WORKLOADS = require("./workloads");

const ROUNDS = 3;
const SHARED = ["narrowband", "uwb", "channels"];
const PEER_NAMES = { numpy: "NumPy", "it++": "IT++", gnuradio: "GNU Radio" };

/** All contenders take turns, so that a slow spell of the machine falls on each alike. */
async function race(peers) {
  const runs = {};
  const note = (name, result) => (runs[name] ??= []).push(result);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [workload, { trials, peers: counts = {} }] of Object.entries(WORKLOADS)) {
      note(`${workload} one`, await measure(workload));
      if (SHARED.includes(workload))
        note(`${workload} two`, await measure(workload, { workers: 2, trials: 2 * trials }));
      for (const peer of peers)
        if (counts[peer.peer]) note(`${workload} ${peer.name}`, runPeer(peer, workload, counts[peer.peer]));
    }
    for (const [workload, trials] of [
      ["narrowband", 20_000],
      ["uwb", 3000],
      ["defaults", 1500],
    ]) {
      note(`${workload} wires`, await measure(workload, { wires: true, trials }));
      note(`${workload} fork`, await measure(workload, { wires: true, trials, fork: "noise" }));
    }
  }
  return runs;
}

/** A peer's result must lie within 4.5 standard errors of ours; its error is ours, scaled to its count. */
function agreement(runs, peers) {
  const rows = SHARED.flatMap((workload) => {
    const [ours] = runs[`${workload} one`];
    return peers.flatMap(({ peer, name }) => {
      const check = runs[`${workload} ${name}`]?.[0].check;
      const { trials, peers: counts } = WORKLOADS[workload];
      const errors = Math.abs(check / ours.check - 1) / (ours.relativeError * Math.sqrt(1 + trials / counts[peer]));
      return check === undefined
        ? []
        : [[`${workload}, ${name}`, ours.check, check, errors, errors < 4.5 ? "agree" : "DISAGREE"]];
    });
  });
  table("Results", ["", "ours", "the peer's", "standard errors apart", ""], rows);
  if (rows.some((row) => row.at(-1) !== "agree")) process.exitCode = 1;
}

module.exports = async function speed() {
  const peers = findPeers();
  for (const [peer, name] of Object.entries(PEER_NAMES))
    if (!peers.some((found) => found.peer === peer)) console.log(`${name} is missing.`);
  const runs = await race(peers);
  const rate = (name) => (runs[name] ? median(runs[name].map(({ perSecond }) => perSecond)) : undefined);
  const columns = ["one", "two", "wires", "fork", ...peers.map(({ name }) => name)];
  const header = ["", "1 worker", "2 workers", "wires", "with a fork", ...columns.slice(4)];
  table(
    `Trials a second, the median of ${ROUNDS} rounds`,
    header,
    Object.keys(WORKLOADS).map((workload) => [
      workload,
      ...columns.map((column) => rate(`${workload} ${column}`) ?? ""),
    ]),
  );
  agreement(runs, peers);

  const fastest = (workload, only) =>
    Math.max(
      0,
      ...peers.filter(({ peer }) => !only || peer === only).map(({ name }) => rate(`${workload} ${name}`) ?? 0),
    );
  const worst = (figure) =>
    Math.max(
      ...SHARED.flatMap((workload) => [...runs[`${workload} one`], ...runs[`${workload} two`]]).map(
        (run) => run[figure],
      ),
    );
  targets("Speed", [
    ["narrowband: one worker / fastest peer", rate("narrowband one") / fastest("narrowband"), ">=", 3],
    ["uwb: one worker / fastest peer", rate("uwb one") / fastest("uwb"), ">=", 3],
    ["channels: one worker / NumPy", rate("channels one") / fastest("channels"), ">=", 1],
    ...SHARED.map((workload) => [
      `${workload}: two workers / one`,
      rate(`${workload} two`) / rate(`${workload} one`),
      ">=",
      1.7,
    ]),
    ["narrowband: wires / NumPy", rate("narrowband wires") / fastest("narrowband", "numpy"), ">=", 1 / 6],
    ...["defaults", "narrowband", "uwb"].map((workload) => [
      `${workload}: wires with a debug fork / without`,
      rate(`${workload} fork`) / rate(`${workload} wires`),
      ">=",
      0.75,
    ]),
    ["BCH-coded / uncoded BPSK", rate("coded one") / rate("uncoded one"), ">=", 0.5],
    ["peak memory of the process, MB", worst("megabytes"), "<", 300],
    ["event loop delay, p99, ms", worst("loopP99Ms"), "<", 50],
  ]);
};
