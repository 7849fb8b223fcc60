const assert = require("node:assert/strict");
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

module.exports = { measure };
