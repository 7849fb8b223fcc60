const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { awgn } = require("../support/flows");
const { fastRow } = require("../support/methods");
const { dB, mean, near, normalDensity, normalTail, simpson, sum, within } = require("../support/statistics");

const ratio = (decibels) => 10 ** (decibels / 10);
const upTo = (count, term) => sum(Array.from({ length: count }, (_, k) => term(k)));
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
const factorial = (n) => (n ? n * factorial(n - 1) : 1);
const binomial = (n, k, p) => choose(n, k) * p ** k * (1 - p) ** (n - k);

const bpsk = (x) => normalTail(Math.sqrt(2 * x));
const dbpsk = (x) => Math.exp(-x) / 2;
/** Proakis, Digital Communications, on square-law combining of `terms` branches. */
const combined = (terms, x) =>
  (Math.exp(-x) / 2 ** (2 * terms - 1)) *
  upTo(terms, (n) => (x ** n / factorial(n)) * upTo(terms - n, (k) => choose(2 * terms - 1, k)));
/** Pawula's integral, for Gray-coded DQPSK. */
const dqpsk = (x) =>
  simpson((t) => Math.exp(-2 * x * (1 - Math.cos(t) / Math.SQRT2)) / (Math.SQRT2 - Math.cos(t)), 0, Math.PI) /
  (2 * Math.PI);

/** The formulas of a flat link are stated to 0.5%. */
function assertRight(row, figure, expected) {
  near(row[figure] / expected, 1, 0.005, `${figure} over ${expected}`);
  assert.ok(row[`${figure}Low`] <= expected && expected <= row[`${figure}High`]);
}

/** The level at which a falling rate is `target`. */
function levelFor(rateAt, target) {
  let [low, high] = [-10, 140];
  while (high - low > 0.01)
    [low, high] = rateAt((low + high) / 2) > target ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return high;
}

const flat = (levelDb, modulation, sigmaDb, fading) => ({
  ...awgn(levelDb, { modulation }),
  topology: {},
  pathGain: { model: "custom", band: "2.4ghz", sigmaDb },
  fading,
  convolution: {},
});
const overShadowing = (sigmaDb, rateAt) => (x) =>
  simpson((z) => normalDensity(z) * rateAt(x * ratio(sigmaDb * z)), -11, 9, 500);
const rayleighBpsk = (x) => 1 / (2 * (1 + x) * (1 + Math.sqrt(x / (1 + x))));

const noisy = (transmitter, receiver) => (levelDb) => awgn(levelDb, transmitter, receiver);
const CASES = {
  BPSK: [noisy({}), bpsk],
  QPSK: [noisy({ modulation: "qpsk" }), bpsk],
  "16-QAM": [
    noisy({ modulation: "16qam" }),
    (x) => sum([3, 2, -1].map((weight, i) => weight * normalTail((2 * i + 1) * Math.sqrt(0.8 * x)))) / 4,
  ],
  "8-PSK": [noisy({ modulation: "8psk" }), (x) => (2 / 3) * normalTail(Math.sqrt(6 * x) * Math.sin(Math.PI / 8))],
  DBPSK: [noisy({ modulation: "dbpsk" }), dbpsk],
  DQPSK: [noisy({ modulation: "dqpsk" }), dqpsk],
  "DBPSK spread four times": [noisy({ modulation: "dbpsk", spreading: 4 }), (x) => combined(4, x)],
  "PPM by the energy of 8 samples": [noisy({ modulation: "ppm", samplesPerSymbol: 16 }), (x) => combined(8, x / 2)],
  "coherent OOK": [noisy({ modulation: "ook" }, { detector: "matched" }), (x) => bpsk(x / 2)],
  "BPSK under Rayleigh fading": [(level) => flat(level, "bpsk", 0, { model: "rayleigh" }), rayleighBpsk],
  "DBPSK under Rice fading": [
    (level) => flat(level, "dbpsk", 0, { model: "rice", kFactorDb: 10 }),
    (x) => (11 / (2 * (11 + x))) * Math.exp((-10 * x) / (11 + x)),
  ],
  "DBPSK under Nakagami fading": [
    (level) => flat(level, "dbpsk", 0, { model: "nakagami", nakagamiM: 3 }),
    (x) => (3 / (3 + x)) ** 3 / 2,
  ],
  "DBPSK under shadowing": [(level) => flat(level, "dbpsk", 6), overShadowing(6, dbpsk)],
  "BPSK under shadowing and Rayleigh fading": [
    (level) => flat(level, "bpsk", 4, { model: "rayleigh" }),
    overShadowing(4, rayleighBpsk),
  ],
};

describe("the fast method against closed forms and quadrature", () => {
  for (const [name, [linkAt, berAt]] of Object.entries(CASES)) {
    it(`gives the BER of ${name} down to 1e-12`, async () => {
      for (const target of [1e-3, 1e-7, 1e-12]) {
        const levelDb = levelFor((level) => berAt(ratio(level)), target);
        const row = await fastRow(linkAt(levelDb));
        assertRight(row, "ber", berAt(ratio(levelDb)));
        assert.deepEqual([row.method, row.stop], ["fast", "precision"]);
      }
    });
  }

  it("gives the PER, without and with a code", async () => {
    for (const levelDb of [8, 11, 14.5])
      assertRight(await fastRow(awgn(levelDb)), "per", -Math.expm1(2048 * Math.log1p(-bpsk(ratio(levelDb)))));
    for (const levelDb of [6, 9, 11.5]) {
      const p = bpsk((ratio(levelDb) * 51) / 63);
      // A word with three errors or more fails, but keeps its message if all lie in the 12 bits of parity.
      const lost = upTo(20, (k) => binomial(63, k + 3, p)) - (1 - p) ** 51 * upTo(10, (k) => binomial(12, k + 3, p));
      const row = await fastRow(awgn(levelDb, { code: "bch-63-51", packetBits: 510 }));
      assertRight(row, "per", -Math.expm1(10 * Math.log1p(-lost)));
    }
  });

  it("gives the BER of BPSK whose echo falls on the next symbol, down to 1e-12", async () => {
    const file = Buffer.from("delay (ns),gain (dB),phase (deg)\n0,-60,0\n4,-72,0\n");
    const [channel] = (await wban.importFile(file, { band: "uwb" }, "paths.csv")).channels;
    const sent = wban.convolution(wban.transmitter(channel, { samplesPerSymbol: 2, sampleRateHz: 500e6 }));
    const echo = ratio(-12 / 2);
    // After the matched filter, each neighbour adds or takes away this share of the symbol.
    const share = echo / (1 + echo ** 2);
    const berAt = (x) => mean([-2, 0, 0, 2].map((neighbours) => bpsk(x * (1 + neighbours * share) ** 2)));
    for (const target of [1e-3, 1e-12]) {
      const levelDb = levelFor((level) => berAt(ratio(level)), target);
      const link = wban.receiver(wban.noise(sent, { mode: "ebn0", levelDb, reference: "packet" }));
      const { row } = await wban.monteCarlo(link, { method: "fast", workers: 1 });
      // A quarter of the bits carry the errors, and the packet's first and last lack a neighbour.
      within(row.ber / berAt(ratio(levelDb)), 1, Math.sqrt(3 / (2048 * row.trials)), "BER", 0.005);
    }
  });

  it("gives the outage of 50 packets a channel, and finds the level that meets a target", async () => {
    const perAt = (x) => -Math.expm1(2048 * Math.log1p(-bpsk(x)));
    const outageAt = overShadowing(4, (x) => upTo(45, (k) => binomial(50, k + 6, perAt(x))));
    for (const levelDb of [12, 36]) {
      const row = await fastRow(flat(levelDb, "bpsk", 4), { packetsPerChannel: 50 });
      assertRight(row, "outage", outageAt(ratio(levelDb)));
    }
    const range = { searchParam: "noise.levelDb", searchFrom: "0", searchTo: "60", packetsPerChannel: 50 };
    for (const [search, searchTarget, rateAt] of [
      ["outage", 1e-4, outageAt],
      ["per", 1e-6, overShadowing(4, perAt)],
      ["ber", 1e-10, overShadowing(4, bpsk)],
    ]) {
      const row = await fastRow(flat(10, "bpsk", 4), { ...range, search, searchTarget });
      near(
        row.searchValue,
        levelFor((level) => rateAt(ratio(level)), searchTarget),
        0.25,
        search,
      );
      assert.deepEqual([row.found, row.method], ["least", "fast"]);
    }
  });

  it("takes an implementation loss as so much more noise", async () => {
    assertRight(await fastRow(awgn(dB(40), {}, { implementationLossDb: dB(2) })), "ber", bpsk(20));
  });
});
