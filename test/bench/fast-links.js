// The links on which the fast method is timed.
const { join } = require("node:path");
const { SEVEN, shadowed } = require("../support/flows");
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

const run = async ({ monteCarlo }, channel, rule) =>
  (await monteCarlo(channel, { workers: 1, maxSeconds: 0, maxTrials: 1e9, ...rule })).row;

/** One run of the library in the checkout `root`, with the start of its thread. */
async function timed(root, steps, seed, rule) {
  const library = require(join(root, "dist", "src"));
  const channel = library.simulate(steps, { seed });
  const started = performance.now();
  const row = await run(library, channel, rule);
  return { row, seconds: (performance.now() - started) / 1000 };
}

module.exports = { LINKS, run, timed };
