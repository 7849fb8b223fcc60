// How far the fast method lies from long counts, by kind of link, and how often its intervals hold.
const wban = require("../../dist/src");
const { allowance } = require("../../dist/src/analytic/allowance");
const { runBatch } = require("../../dist/src/experiment/run/batch");
const { whyCounted } = require("../../dist/src/analytic/method");
const { pathsFile } = require("../support/files");
const { SEVEN } = require("../support/flows");
const { importedLinks, links } = require("../support/links");
const { DRAWN, atLevel, compared, coverage, losing, ratesOf } = require("../support/methods");
const { fc } = require("../support/properties");
const { median, table } = require("./report");

const [CHAINS, MEASURED] = [500, 100];
const SAMPLES_A_BLOCK = 1e6;

/** Links on which a run goes on well past its first 1,000 trials, and screens the rest. */
const DEEP = {
  "a rake at 20 dB, with shadowing": atLevel(DRAWN["a rake at 8 dB"], 20),
  "uwb-energy-394.8 at 30 dB": atLevel({ ...SEVEN, transmitter: { preset: "uwb-energy-394.8", packetBits: 51 } }, 30),
};

/** The allowance that the product gives this link. It only sorts the chains here, and judges nothing. */
function statedError(channel, figure) {
  const batch = { experiment: channel, inputs: [], firstTrial: 0, trials: 20, targetErrors: 0, method: "fast" };
  return allowance(channel, runBatch(batch), figure);
}

/** A coded radio over measured paths, at the Eb/N0 at which it first loses under 30% of its packets. */
async function overMeasured({ band, paths, radio: { transmitter, receiver } }) {
  const [measured] = (await wban.importFile(pathsFile(paths), { band })).channels;
  const sent = wban.convolution(wban.transmitter(measured, { ...transmitter, code: "bch-63-51" }));
  for (let levelDb = 0; ; levelDb++) {
    const channel = wban.receiver(wban.noise(sent, { mode: "ebn0", levelDb, reference: "packet" }), receiver);
    if (levelDb === 30 || ratesOf(channel, "fast", 0, 10).per < 0.3) return channel;
  }
}

function differences(title, channels) {
  const kinds = new Map();
  for (const channel of channels) {
    if (whyCounted(channel, 1)) continue;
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
    title,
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

async function intervals(links, runs, maxTrials, screenings) {
  const rows = [];
  for (const [name, link] of Object.entries(links)) {
    for (const screening of screenings) {
      const { ber, held, doubted, silentMisses } = await coverage(link, runs, maxTrials, screening);
      rows.push([name, screening, ber.toExponential(1), 100 * held, 100 * doubted, 100 * silentMisses]);
    }
  }
  const columns = ["", "screening", "BER", "held", "had a doubt", "missed with no doubt"];
  table(`${runs} runs of up to ${maxTrials} trials, in %`, columns, rows);
}

module.exports = async function accuracy() {
  const drawn = fc.sample(fc.tuple(links, fc.constantFrom("mean", "packet")), { seed: 14, numRuns: CHAINS });
  differences(
    "Fast against counting, in %",
    drawn.map(([link, reference]) => wban.simulate(losing(link, 0.3, reference))),
  );
  const measured = [];
  for (const link of fc.sample(importedLinks, { seed: 14, numRuns: MEASURED })) measured.push(await overMeasured(link));
  differences("The same for a code over measured paths", measured);
  await intervals(DRAWN, 400, 2000, ["off"]);
  await intervals(DEEP, 200, 10_000, ["off", "auto"]);
};
