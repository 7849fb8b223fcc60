// How far the fast method lies from long counts, by kind of link, and how often its intervals hold.
const wban = require("../../dist/src");
const { links } = require("../support/links");
const { DRAWN, compared, coverage, losing, statedError } = require("../support/methods");
const { fc } = require("../support/properties");
const { median, table } = require("./report");

const CHAINS = 500;
const SAMPLES_A_BLOCK = 1e6;

function differences() {
  const kinds = new Map();
  for (const [link, reference] of fc.sample(fc.tuple(links, fc.constantFrom("mean", "packet")), {
    seed: 14,
    numRuns: CHAINS,
  })) {
    const channel = wban.simulate(losing(link, 0.3, reference));
    const trials = Math.max(
      30,
      Math.min(channel.profile?.delaysNs.length > 1 ? 120 : 1500, Math.ceil(SAMPLES_A_BLOCK / channel.signal.length)),
    );
    for (const [figure, { fast, counted, standardError }] of Object.entries(compared(channel, 30, trials))) {
      const kind = `${channel.packet.code === "none" ? "uncoded" : "coded"} ${figure.toUpperCase()}, stated ${Math.round(1000 * statedError(channel, figure)) / 10}%`;
      if (!kinds.has(kind)) kinds.set(kind, []);
      const beyondChance = Math.max(0, Math.abs(fast - counted) - 3 * standardError) / counted;
      if (counted > 0)
        kinds.get(kind).push({ off: Math.abs(fast / counted - 1), noise: standardError / counted, beyondChance });
    }
  }
  table(
    "Fast against counting, in %",
    ["", "chains", "median difference", "median standard error", "worst, less 3 standard errors"],
    [...kinds]
      .sort()
      .map(([kind, found]) => [
        kind,
        found.length,
        ...["off", "noise"].map((name) => 100 * median(found.map((one) => one[name]))),
        100 * Math.max(...found.map(({ beyondChance }) => beyondChance)),
      ]),
  );
}

module.exports = async function accuracy() {
  differences();
  const rows = [];
  for (const [name, link] of Object.entries(DRAWN)) {
    const { ber, held, doubted, silentMisses } = await coverage(link, 400, 2000);
    rows.push([name, ber.toExponential(1), 100 * held, 100 * doubted, 100 * silentMisses]);
  }
  table("400 runs of up to 2,000 trials, in %", ["", "BER", "held", "had a doubt", "missed with no doubt"], rows);
};
