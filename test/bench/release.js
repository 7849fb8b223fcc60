// Counting against the first release, which is built from git and takes turns with the code as it stands.
const { buildRelease } = require("./built");
const { measure } = require("./ours");
const { median, table, targets } = require("./report");
const WORKLOADS = require("./workloads");

const RELEASE = "bba08e2";
const ROUNDS = 5;
const TARGETS = { narrowband: 1.5, "2.4ghz-121.4": 2.5, "uwb-energy-394.8": 1.5 };

module.exports = async function release() {
  const root = buildRelease(RELEASE);
  const rows = [];
  for (const workload of Object.keys(WORKLOADS)) {
    const pairs = [];
    for (let round = 0; round < ROUNDS; round++)
      pairs.push([await measure(workload, {}, root), await measure(workload)]);
    const same = pairs.every(([then, now]) => then.check === now.check);
    if (!same) process.exitCode = 1;
    rows.push([
      workload,
      ...[0, 1].map((side) => median(pairs.map((pair) => pair[side].perSecond))),
      median(pairs.map(([then, now]) => now.perSecond / then.perSecond)),
      same ? "the same" : "DIFFERENT",
    ]);
  }
  table(
    `Trials a second on one worker, the median of ${ROUNDS} rounds`,
    ["", "0.1.0", "now", "ratio", "results"],
    rows,
  );
  targets(
    "Against 0.1.0",
    rows.map(([workload, , , ratio]) => [workload, ratio, ">=", TARGETS[workload] ?? 1]),
  );
};
