// Earlier releases, built from git, for the parts of the benchmark that take turns with them.
const { execFileSync } = require("node:child_process");
const { copyFileSync, symlinkSync } = require("node:fs");
const { join } = require("node:path");
const { ROOT, scratch } = require("../support/processes");

const built = new Map();

/** The folder of a commit, built once in a run, with today's workloads and dependencies. */
function buildRelease(commit) {
  if (built.has(commit)) return built.get(commit);
  const root = scratch();
  execFileSync("git", ["archive", "--output", join(root, "release.tar"), commit], { cwd: ROOT });
  execFileSync("tar", ["-xf", "release.tar"], { cwd: root });
  symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"));
  copyFileSync(join(__dirname, "workloads.js"), join(root, "test", "bench", "workloads.js"));
  execFileSync("npm", ["run", "build"], { cwd: root });
  built.set(commit, root);
  return root;
}

module.exports = { buildRelease };
