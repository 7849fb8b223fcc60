/** Follows the worker threads that this process starts. */
const live = new Set();
process.on("worker", (worker) => {
  live.add(worker);
  worker.once("exit", () => live.delete(worker));
});

module.exports = { liveThreads: () => [...live] };
