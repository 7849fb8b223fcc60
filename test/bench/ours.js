const assert = require("node:assert/strict");
const { join } = require("node:path");
const { runToEnd } = require("../support/processes");
const WORKLOADS = require("./workloads");

/** Runs measure.js on a workload. */
async function measure(workload, options = {}) {
  const job = JSON.stringify({ workload, trials: WORKLOADS[workload].trials, ...options });
  const { code, out, err } = await runToEnd(process.execPath, [join(__dirname, "measure.js"), job]);
  assert.equal(code, 0, err);
  return JSON.parse(out);
}

module.exports = { measure };
