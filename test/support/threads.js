/** The worker threads of the process that runs the tests. */
const { ThreadPool } = require("../../dist/src/platform/threads");

const live = new Set();
process.on("worker", (worker) => {
  live.add(worker);
  worker.once("exit", () => live.delete(worker));
});

// A pool's threads end with its last user, and new threads must compile the simulator again. That would take most of
// the time of a test that deploys many small flows. So the tests hold the pools, as a second flow would.
let held = [];

function holdThreads() {
  if (held.length === 0) held = ["auto", 1, 2, 3, 4].map((workers) => ThreadPool.acquire(workers));
}

/** For a test that counts threads: until the next test, threads start and end with their nodes. */
const releaseThreads = () => Promise.all(held.splice(0).map((pool) => pool.release()));

module.exports = { liveThreads: () => [...live], releaseThreads, mochaHooks: { beforeEach: holdThreads } };
