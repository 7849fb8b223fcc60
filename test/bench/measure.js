// One measurement in a process of its own, so that its memory is its own. Takes JSON, and prints JSON.
const { monitorEventLoopDelay } = require("node:perf_hooks");
const { chain, fixedTrials, node, wire } = require("../support/flows");
const { runtime } = require("../support/runtime");
const WORKLOADS = { ...require("./workloads"), ...require("./radio-workloads").RADIOS };

const { workload, trials, workers = 1, wires, fork, redis } = JSON.parse(process.argv[2]);
const { steps, check } = WORKLOADS[workload];

function flow() {
  if (!wires) {
    const cluster = redis ? [{ id: "cluster", type: "wban-cluster", url: redis }] : [];
    return chain(
      { ...steps, monteCarlo: { ...fixedTrials(trials), workers, cluster: redis ? "cluster" : "" } },
      ...cluster,
    );
  }
  const debug = node("debug", "debug", { active: true, tosidebar: true, complete: "payload" });
  const built = chain({ sweep: {}, ...steps, statistics: {} }, debug);
  return fork ? wire(built, fork, "debug") : built;
}

async function run(count, seed) {
  const started = performance.now();
  const done = new Promise((resolve, reject) => {
    runtime.listeners.set("out", resolve);
    runtime.listeners.set("caught", ({ error }) => reject(new Error(error.message)));
  });
  runtime.send({ seed, params: { sweep: { trials: count }, monteCarlo: { maxTrials: count } } });
  const { payload } = await done;
  return { row: payload, seconds: (performance.now() - started) / 1000 };
}

async function main() {
  await runtime.deploy(flow());
  // The peers are timed once their libraries are loaded; here a short run starts the threads. Seeds are new each
  // time, or a cluster would answer from the batches that it has kept.
  const seed = redis ? Date.now() : 1;
  await run(Math.ceil(Math.min(trials, WORKLOADS[workload].trials) / 5), seed + 1);
  const delay = monitorEventLoopDelay({ resolution: 2 });
  delay.enable();
  const { row, seconds } = await run(trials, seed);
  const result = {
    perSecond: trials / seconds,
    check: row[check],
    relativeError:
      check === "ber"
        ? (row.berHigh - row.berLow) / 3.92 / row.ber
        : row.rmsDelaySpreadNsStd / Math.sqrt(trials) / row[check],
    megabytes: process.resourceUsage().maxRSS / 1024,
    loopP99Ms: delay.percentile(99) / 1e6,
  };
  await runtime.stop();
  process.stdout.write(JSON.stringify(result), () => process.exit(0));
}

main();
