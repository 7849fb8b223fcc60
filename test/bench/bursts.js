// How far the fast method lies from counts beside interference in bursts, and how often its intervals hold.
const { burstyChains, studied } = require("../support/bursts");
const { fc } = require("../support/properties");
const { median, table } = require("./report");

const CHAINS = 330;
const PACKETS_A_BLOCK = 200;

const kindOf = ({ transmitter: { preset, modulation, code, spreading } }) => {
  if (preset?.startsWith("ble") || preset === "802.15.4") return "GFSK and O-QPSK";
  if (preset || code !== "none") return "BCH code";
  return spreading > 1 || /^(d|ppm)/.test(modulation) ? "differential, PPM or spread" : "one output a decision";
};

/** The interval misses the count if it lies further from it than the count's own 95% interval reaches. */
const missed = ({ low, high, counted, standardError }) =>
  counted + 2 * standardError < low || counted - 2 * standardError > high;

function lineOf(name, chains, figure) {
  const found = chains.map(({ figures }) => figures[figure]);
  const percent = (part) => found.map((one) => (100 * part(one)) / one.counted);
  return [
    `${name}, ${figure.toUpperCase()}`,
    found.length,
    median(percent(({ fast, counted }) => Math.abs(fast - counted))),
    median(percent(({ standardError }) => standardError)),
    Math.max(0, ...percent(({ fast, counted, standardError }) => Math.abs(fast - counted) - 3 * standardError)),
    found.filter(({ low, high, counted }) => low <= counted && counted <= high).length,
    found.filter(missed).length,
  ];
}

module.exports = async function bursts() {
  const chains = [];
  for (const chain of fc.sample(burstyChains, { seed: 21, numRuns: CHAINS })) {
    const found = await studied(chain, PACKETS_A_BLOCK);
    if (found) chains.push(found);
  }
  const leastDuty = ({ link }) => Math.min(...link.interference.map(({ dutyCycle }) => dutyCycle));
  const groups = [
    ...[...new Set(chains.map(({ link }) => kindOf(link)))]
      .sort()
      .map((kind) => [kind, ({ link }) => kindOf(link) === kind]),
    ["bursts just long enough", ({ asDrawn }) => !asDrawn],
    ["duty cycle under 0.001", (chain) => leastDuty(chain) < 1e-3],
    ["duty cycle over 0.1", (chain) => leastDuty(chain) > 0.1],
    ["two interferers", ({ link }) => link.interference.length > 1],
    ["an interferer that fades", ({ link }) => link.interference.some(({ fading }) => fading)],
    ["all", () => true],
  ];
  table(
    `Fast against counting beside bursts, in %. Another ${CHAINS - chains.length} chains are counted at any length of burst`,
    ["", "chains", "median difference", "median standard error", "worst, less 3 of those", "count inside", "missed"],
    groups.flatMap(([name, test]) => ["ber", "per"].map((figure) => lineOf(name, chains.filter(test), figure))),
  );
};
