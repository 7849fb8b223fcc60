const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { join } = require("node:path");
const { ROOT, runToEnd } = require("../support/processes");
const WORKLOADS = { ...require("./workloads"), ...require("./radio-workloads").RADIOS };

/** Runs measure.js on a workload, in this checkout or in another. */
async function measure(workload, options = {}, root = ROOT) {
  const job = JSON.stringify({ workload, trials: WORKLOADS[workload].trials, ...options });
  const { code, out, err } = await runToEnd(process.execPath, [join(root, "test", "bench", "measure.js"), job]);
  assert.equal(code, 0, err);
  return JSON.parse(out);
}

/** The same for network-run.js. */
function measureNetwork(network, mac, root = ROOT) {
  const [script, task] = [join(root, "test", "bench", "network-run.js"), JSON.stringify({ ...network, mac })];
  return JSON.parse(execFileSync(process.execPath, [script, task], { encoding: "utf8" }));
}

module.exports = { measure, measureNetwork };
