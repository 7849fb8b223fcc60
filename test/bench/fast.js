// The fast method's time to ±10% on one worker, beside what counting would take and what release 0.2.0 takes.
const { join } = require("node:path");
const wban = require("../../dist/src");
const { SEVEN, fixedTrials, shadowed } = require("../support/flows");
const { ROOT } = require("../support/processes");
const { buildRelease } = require("./built");
const { findPeers, runPeer } = require("./peers");
const { median, table, targets } = require("./report");
const WORKLOADS = require("./workloads");

const at = (levelDb, steps) => ({ ...steps, noise: { mode: "ebn0", levelDb } });
const { steps: coded } = WORKLOADS["2.4ghz-121.4"];
const { steps: energy } = WORKLOADS["uwb-energy-394.8"];
const rake = { ...SEVEN, transmitter: { samplesPerSymbol: 256 }, receiver: { detector: "rake" } };

/** Each link, and the seconds that it may take or the ratio that it should reach. */
const LINKS = {
  "narrowband, 20 dB": [shadowed("2.4ghz", 20), { seconds: 1 }],
  "the same with Rayleigh fading, 98 dB": [
    { ...shadowed("2.4ghz", 98), fading: { model: "rayleigh" } },
    { seconds: 1 },
  ],
  "2.4ghz-121.4 with Nakagami fading, 61 dB": [
    at(61, { ...coded, fading: { model: "nakagami", nakagamiM: 2 } }),
    { seconds: 1 },
  ],
  "rake at 256 samples, 21.5 dB": [at(21.5, rake), { seconds: 5 }],
  "uwb-energy-394.8, 24 dB": [at(24, energy), { ratio: 100, counted: true }],
  "uwb-energy-394.8, 27 dB": [at(27, energy), { ratio: 100 }],
  "uwb-energy-394.8, 30 dB": [at(30, energy), { ratio: 100 }],
  "uwb-energy-789.7, 800 mm, −24 dBm": [
    { ...SEVEN, topology: { distanceMm: 800 }, transmitter: { preset: "uwb-energy-789.7", powerDbm: -24 } },
    { ratio: 100, counted: true },
  ],
};

const RELEASE = "e898942";
const SEEDS = [1, 2, 3, 4, 5];
/** Under multipath, a fresh node should be this many times as fast as the release. */
const SPEED_UP = 3;
const FRESH = { method: "fast", screening: "auto" };

const run = async (channel, rule, { monteCarlo } = wban) =>
  (await monteCarlo(channel, { workers: 1, maxSeconds: 0, maxTrials: 1e9, ...rule })).row;
const precisionOf = ({ ber, berLow, berHigh }) => (berHigh - berLow) / 2 / ber;

/** With errors in only a share `per` of the packets, E[x²] ≥ E[x]²/per, so a count needs at least these. */
const leastPackets = (row) => ((1.96 / 0.1) ** 2 * (1 - row.per)) / row.per;

async function countedPackets(channel) {
  let trials = 2000;
  for (;;) {
    const precision = precisionOf(await run(channel, fixedTrials(trials)));
    if (precision <= 0.12) return trials * (precision / 0.1) ** 2;
    trials = Math.ceil(trials * Math.min(4, (precision / 0.1) ** 2));
  }
}

/** NumPy's samples a second, on a flat and on a multipath channel. */
function numpyRates() {
  const peers = findPeers().filter(({ peer }) => peer === "numpy");
  const best = (workload) =>
    Math.max(...peers.map((peer) => runPeer(peer, workload, WORKLOADS[workload].peers.numpy).perSecond));
  return peers.length ? { flat: 2049 * best("narrowband"), multipath: 2048 * 16 * best("uwb") } : {};
}

/** One run of the library in `root`, with its time on the clock and on all of its threads. */
async function timed(root, steps, seed, rule) {
  const library = require(join(root, "dist", "src"));
  const channel = library.simulate(steps, { seed });
  const [started, used] = [performance.now(), process.cpuUsage()];
  const row = await run(channel, rule, library);
  const { user, system } = process.cpuUsage(used);
  return { row, seconds: (performance.now() - started) / 1000, cpuSeconds: (user + system) / 1e6 };
}

/** The release, this code with the release's settings, and this code with a fresh node's, in turn for each seed. */
async function inTurn(release, steps) {
  const rounds = [];
  for (const seed of SEEDS) {
    rounds.push({
      then: await timed(release, steps, seed, { method: "fast" }),
      plain: await timed(ROOT, steps, seed, { method: "fast" }),
      fresh: await timed(ROOT, steps, seed, FRESH),
    });
  }
  return rounds;
}

/** The same on threads that have run the link before, as they have from a flow's second point on. */
async function inTurnWarm(release, steps) {
  const pools = [join(release, "dist/src/experiment/pool"), join(ROOT, "dist/src/platform/threads")].map((path) =>
    require(path).ThreadPool.acquire(1),
  );
  try {
    for (const root of [release, ROOT])
      await timed(root, steps, 0, { method: "fast", precision: 0.001, maxTrials: 10_000 });
    return await inTurn(release, steps);
  } finally {
    for (const pool of pools) await pool.release();
  }
}

const sameFigures = ({ then, plain }) =>
  then.row.trials === plain.row.trials &&
  ["ber", "per"].every((figure) => Math.abs(plain.row[figure] / then.row[figure] - 1) < 1e-6);

async function againstRelease() {
  const release = buildRelease(RELEASE);
  const [rows, verdicts] = [[], []];
  for (const [name, [steps]] of Object.entries(LINKS).filter(([name]) => /rake|energy/.test(name))) {
    for (const [thread, measure] of Object.entries({ new: inTurn, warm: inTurnWarm })) {
      const rounds = await measure(release, steps);
      const ratio = (side, time) => median(rounds.map((round) => round.then[time] / round[side][time]));
      const same = rounds.every(sameFigures);
      if (!same) process.exitCode = 1;
      rows.push([
        name,
        thread,
        median(rounds.map(({ then }) => then.seconds)),
        ...["seconds", "cpuSeconds"].flatMap((time) => [ratio("plain", time), ratio("fresh", time)]),
        same ? "the same" : "DIFFERENT",
      ]);
      verdicts.push([`${name}, ${thread} thread`, ratio("fresh", "seconds"), ">=", SPEED_UP]);
    }
  }
  table(
    `Times as fast as 0.2.0 to ±10%, the median of ${SEEDS.length} seeds`,
    ["", "thread", "0.2.0, s", "unscreened", "screened", "CPU: unscreened", "screened", "unscreened results"],
    rows,
  );
  targets("Against 0.2.0", verdicts);
}

async function againstCounting() {
  const numpy = numpyRates();
  const [rows, verdicts] = [[], []];
  for (const [name, [steps, target]] of Object.entries(LINKS)) {
    const channel = wban.simulate(steps);
    const samples = channel.signal.length;
    const counted = await run(channel, fixedTrials(Math.ceil(5e8 / samples)));
    const runs = [];
    for (const seed of [1, 2, 3]) runs.push(await timed(ROOT, steps, seed, FRESH));
    const [{ row }] = runs;
    const seconds = median(runs.map((one) => one.seconds));
    const packets = target.counted ? await countedPackets(channel) : leastPackets(row);
    const ours = packets / (counted.trials / counted.seconds) / seconds;
    const theirs = (packets * samples) / numpy[channel.taps.re.length > 1 ? "multipath" : "flat"] / seconds;
    const ratios = [ours, theirs].map((ratio) => (ratio > 1e4 ? ratio.toExponential(1) : ratio || "missing"));
    rows.push([name, row.ber.toExponential(1), precisionOf(row), row.trials, seconds, ...ratios]);
    verdicts.push(
      target.seconds
        ? [`${name}, s`, seconds, "<", target.seconds]
        : [`${name}: counting / fast`, ours, ">=", target.ratio],
    );
  }
  table(
    "The fast method; counting's times are extrapolated",
    ["", "BER", "±", "trials", "seconds", "our count / fast", "NumPy / fast"],
    rows,
  );
  targets("The fast method", verdicts);
}

module.exports = async function fast() {
  await againstCounting();
  await againstRelease();
};
