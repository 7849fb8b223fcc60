// The fast method's time to ±10% on one worker, beside what counting would take.
const wban = require("../../dist/src");
const { fixedTrials } = require("../support/flows");
const { ROOT } = require("../support/processes");
const { LINKS, run, timed } = require("./fast-links");
const { findPeers, runPeer } = require("./peers");
const { median, table, targets } = require("./report");
const WORKLOADS = require("./workloads");

/** The settings of a freshly dropped node. */
const FRESH = { method: "fast", screening: "auto" };

const precisionOf = ({ ber, berLow, berHigh }) => (berHigh - berLow) / 2 / ber;

/** With errors in only a share `per` of the packets, E[x²] ≥ E[x]²/per, so a count needs at least these. */
const leastPackets = (row) => ((1.96 / 0.1) ** 2 * (1 - row.per)) / row.per;

async function countedPackets(channel) {
  let trials = 2000;
  for (;;) {
    const precision = precisionOf(await run(wban, channel, fixedTrials(trials)));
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

module.exports = async function fast() {
  const numpy = numpyRates();
  const [rows, verdicts] = [[], []];
  for (const [name, [steps, target]] of Object.entries(LINKS)) {
    const channel = wban.simulate(steps);
    const samples = channel.signal.length;
    const counted = await run(wban, channel, fixedTrials(Math.ceil(5e8 / samples)));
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
};
