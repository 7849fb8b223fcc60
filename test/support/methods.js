/** The fast method beside counting, on this thread. */
const wban = require("../../dist/src");
const { runBatch } = require("../../dist/src/experiment/run/batch");
const { resultOf } = require("../../dist/src/experiment/rows/row");
const { MONTE_CARLO_FIELDS, runExperiment } = require("../../dist/src/experiment/run/experiment");
const { sampleOf } = require("../../dist/src/experiment/run/sample");
const { parseParams } = require("../../dist/src/params/parse");
const { SEVEN } = require("./flows");
const { deviation, mean } = require("./statistics");

const BATCH = { inputs: [], targetErrors: 0, packetsPerChannel: 1, perTarget: 0.1 };
const HERE = { capacity: 1, run: async (batch) => runBatch(batch) };

/** What `monteCarlo` gives, without its threads. */
const runHere = (channel, settings) =>
  runExperiment(channel, parseParams(MONTE_CARLO_FIELDS, { maxSeconds: 0, ...settings }), HERE, {
    chores: { sampleOf, resultOf },
  });

const fastRow = async (link, settings, options) =>
  (await runHere(wban.simulate(link, options), { method: "fast", ...settings })).row;

const atLevel = (link, levelDb, reference = "mean") => ({ ...link, noise: { mode: "ebn0", levelDb, reference } });

/** The BER and the PER of a run of trials. */
function ratesOf(experiment, method, firstTrial, trials) {
  const { fast, bits, packets } = runBatch({ ...BATCH, experiment, firstTrial, trials, method });
  return fast
    ? { ber: fast.ber.sum / trials, per: fast.per.sum / trials }
    : { ber: bits.errors / bits.tries, per: packets.errors / packets.tries };
}

/** The link at the lowest whole Eb/N0 at which about `per` of its packets are lost, or at 30 dB if it has a floor. */
function losing(link, per, reference) {
  let [low, high] = [0, 30];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ratesOf(wban.simulate(atLevel(link, middle, reference)), "fast", 0, 30).per > per) low = middle;
    else high = middle;
  }
  return atLevel(link, high, reference);
}

/**
 * Both methods on the same channels, in blocks. Drawn channels then add nothing to the scatter of the blocks'
 * differences, from which the standard error comes. A channel that needs no draws is foreseen in fewer trials.
 */
function compared(channel, blocks, trials) {
  const drawn = channel.interference || (channel.profile?.delaysNs.length > 1 && channel.profile.model !== "measured");
  const pairs = Array.from({ length: blocks }, (_, block) => [
    ratesOf(channel, "fast", block * trials, drawn ? trials : Math.min(trials, 20)),
    ratesOf(channel, "count", block * trials, trials),
  ]);
  const of = (figure) => ({
    fast: mean(pairs.map(([fast]) => fast[figure])),
    counted: mean(pairs.map(([, counted]) => counted[figure])),
    standardError: deviation(pairs.map(([fast, counted]) => fast[figure] - counted[figure])) / Math.sqrt(blocks),
  });
  return { ber: of("ber"), per: of("per") };
}

/**
 * The relative error that a test lets the formulas have, besides the scatter of its counts. These figures are the tests'
 * own, so a wider allowance in the product cannot make a test pass.
 */
function toleranceOf({ packet, interference }, figure) {
  const inBursts = interference?.sources.some(({ dutyCycle }) => dutyCycle < 1);
  if (["gfsk", "oqpsk"].includes(packet.modulation)) return 0.1;
  return figure === "ber" && packet.code === "none" && !inBursts ? 0.02 : 0.07;
}

const rake = (samplesPerSymbol, levelDb, rest) => ({
  ...SEVEN,
  transmitter: { samplesPerSymbol, packetBits: 64 },
  noise: { mode: "ebn0", levelDb, reference: "packet" },
  receiver: { detector: "rake" },
  ...rest,
});

/** Links whose channels are drawn. In the last two, a few channels whose paths cancel carry the mean. */
const DRAWN = {
  "a rake at 8 dB": rake(256, 8),
  "a walk with Rice fading that follows the gain": {
    ...SEVEN,
    topology: { mode: "sites", posture: "walking" },
    pathGain: { model: "cm3b", band: "2.4ghz" },
    fading: { model: "rice" },
    transmitter: { packetBits: 64 },
    noise: { mode: "ebn0", levelDb: 20 },
  },
  "a rake at 12 dB against the mean gain": rake(256, 12, {
    noise: { mode: "ebn0", levelDb: 12 },
    pathGain: { shadowing: false },
  }),
  "a rake at 14 dB": rake(256, 14),
};

/** How short runs' intervals fare against the mean of as many other channels as they may draw together. */
async function coverage(link, runs, maxTrials, screening = "off") {
  const rows = [];
  for (let seed = 1; seed <= runs; seed++) rows.push(await fastRow(link, { maxTrials, screening }, { seed }));
  const others = wban.simulate(link, { seed: 0 });
  const ber = mean(rows.map((_, run) => ratesOf(others, "fast", run * maxTrials, maxTrials).ber));
  const holds = ({ berLow, berHigh }) => berLow <= ber && ber <= berHigh;
  const doubted = ({ warning = "" }) => /rare channels/.test(warning);
  const share = (test) => rows.filter(test).length / runs;
  return {
    ber,
    held: share(holds),
    doubted: share(doubted),
    silentMisses: share((row) => !holds(row) && !doubted(row)),
  };
}

module.exports = { DRAWN, atLevel, compared, coverage, fastRow, losing, ratesOf, runHere, toleranceOf };
