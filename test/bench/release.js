// Counting against the first release, which is built from git and takes turns with the code as it stands.
const { execFileSync } = require("node:child_process");
const { copyFileSync, symlinkSync } = require("node:fs");
const { join } = require("node:path");
const { ROOT, scratch } = require("../support/processes");
const { measure } = require("./ours");
const { median, table, targets } = require("./report");
const WORKLOADS = require("./workloads");

const RELEASE = "bba08e2";
const ROUNDS = 5;
const TARGETS = { narrowband: 1.5, "2.4ghz-121.4": 2.5, "uwb-energy-394.8": 1.5 };

function buildRelease() {
  const root = scratch();
  execFileSync("git", ["archive", "--output", join(root, "release.tar"), RELEASE], { cwd: ROOT });
  execFileSync("tar", ["-xf", "release.tar"], { cwd: root });
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
  copyFileSync(join(__dirname, "workloads.js"), join(root, "test", "bench", "workloads.js"));
  execFileSync("npm", ["run", "build"], { cwd: root });
  return root;
}

module.exports = async function release() {
  const root = buildRelease();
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
