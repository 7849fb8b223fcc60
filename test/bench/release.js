// This code against an earlier commit, which is built from git. The two take turns, on one worker.
const { execFileSync } = require("node:child_process");
const { copyFileSync, symlinkSync } = require("node:fs");
const { join } = require("node:path");
const { ROOT, scratch } = require("../support/processes");
const { LINKS, timed } = require("./fast-links");
const { measure, measureNetwork } = require("./ours");
const { median, table, targets } = require("./report");
const { RADIOS } = require("./radio-workloads");
const WORKLOADS = require("./workloads");

/** The latest release, unless WBAN_AGAINST names another commit from that one on. */
const COMMIT = process.env.WBAN_AGAINST ?? "e898942";
/** A run of the fast method lasts under a second and varies by a tenth, so it needs more rounds. */
const roundsOf = (name) => (name.startsWith("fast") ? 41 : 7);
const LEAST_RATIO = 0.95;

/** The folder of a commit, built with today's workloads and dependencies. */
function build(commit) {
  const root = scratch();
  execFileSync("git", ["archive", "--output", join(root, "release.tar"), commit], { cwd: ROOT });
  execFileSync("tar", ["-xf", "release.tar"], { cwd: root });
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
  copyFileSync(join(__dirname, "workloads.js"), join(root, "test", "bench", "workloads.js"));
  execFileSync("npm", ["run", "build"], { cwd: root });
  return root;
}

// Each race takes a checkout and gives its time. A link's also gives a seeded figure, on which both checkouts must agree.
const counting = (workload) => async (root) => {
  const { perSecond, check } = await measure(workload, {}, root);
  return { seconds: 1 / perSecond, check };
};
const fast = (steps) => async (root) => {
  const { row, seconds } = await timed(root, steps, 1, { method: "fast" });
  return { seconds, check: row.ber };
};
const network = (access, walking) => (root) =>
  measureNetwork({ sites: 6, copies: 1, walking }, { access, durationS: walking ? 3600 : 3 * 3600 }, root);

const RACES = [
  ...Object.keys({ ...WORKLOADS, ...RADIOS }).map((name) => [`counting ${name}`, counting(name)]),
  ...Object.entries(LINKS).map(([name, [steps]]) => [`fast ${name}`, fast(steps)]),
  ...["scheduled", "csma"].flatMap((access) => [
    [`network ${access}, steady`, network(access, false)],
    [`network ${access}, walking`, network(access, true)],
  ]),
];

/** WBAN_ONLY picks the races whose names match it. */
module.exports = async function release() {
  const earlier = build(COMMIT);
  const rows = [];
  for (const [name, race] of RACES.filter(([name]) => new RegExp(process.env.WBAN_ONLY ?? "").test(name))) {
    const pairs = [];
    for (let round = 0; round < roundsOf(name); round++) {
      const [first, second] = round % 2 ? [ROOT, earlier] : [earlier, ROOT];
      const results = { [first]: await race(first), [second]: await race(second) };
      pairs.push([results[earlier], results[ROOT]]);
    }
    const agree = ([then, now]) => then.check === now.check || Math.abs(now.check / then.check - 1) < 1e-6;
    if (!pairs.every(agree)) process.exitCode = 1;
    const ratios = pairs.map(([then, now]) => then.seconds / now.seconds);
    const results = pairs[0][0].check === undefined ? "" : pairs.every(agree) ? "the same" : "DIFFERENT";
    rows.push([name, median(ratios), Math.min(...ratios), Math.max(...ratios), results]);
  }
  table(`Times as fast as ${COMMIT}`, ["", "median", "least", "most", "results"], rows);
  targets(
    `Against ${COMMIT}`,
    rows.map(([name, ratio]) => [name, ratio, ">=", LEAST_RATIO]),
  );
};
