const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { drawBursts, drawHit, hitProbability } = require("../../dist/src/random/bursts");
const { RandomStream } = require("../../dist/src/random/stream");
const { besideCount, burstyChains, studied } = require("../support/bursts");
const { awgn } = require("../support/flows");
const { fastRow, runHere, toleranceOf } = require("../support/methods");
const { fc } = require("../support/properties");
const { deviation, mean, near, normalTail, simpson, sum, within } = require("../support/statistics");

/** BPSK at a million symbols a second, so a symbol lasts 0.001 ms. */
const bpsk = (levelDb, interference, transmitter) => ({
  ...awgn(levelDb, { packetBits: 256, sampleRateHz: 1e6, ...transmitter }),
  interference,
});
const ratio = (dB) => 10 ** (dB / 10);
/** At one sample a symbol, where noise of each of these SIRs is on. */
const berAt = (levelDb, ...sirsDb) => normalTail(Math.sqrt(2 / sum([levelDb, ...sirsDb].map((dB) => ratio(-dB)))));

/** The row is of the fast method, and its interval holds the truth and is no wider than the default precision. */
function assertHolds(row, figure, truth) {
  const [low, high] = [row[`${figure}Low`], row[`${figure}High`]];
  assert.equal(row.method, "fast");
  assert.ok(low <= truth && truth <= high && high < 1.3 * low, `${figure}: ${truth} against ${low} to ${high}`);
}

describe("bursts that are known to hit", () => {
  for (const [burst, dutyCycle] of [
    [0.05, 0.02],
    [3, 0.1],
    [0.2, 0.9],
  ]) {
    it(`are those that hit by chance, for bursts of ${burst} packets at a duty cycle of ${dutyCycle}`, () => {
      const random = new RandomStream([1]);
      const all = Array.from({ length: 40_000 }, () => drawBursts(1, burst, dutyCycle, random));
      const hits = all.filter((spans) => spans.length);
      within(hits.length / all.length, hitProbability(1, burst, dutyCycle), Math.sqrt(0.25 / all.length));
      const given = hits.map(() => drawHit(1, burst, dutyCycle, random));
      for (const measure of [
        (spans) => spans.length,
        ([[start]]) => start,
        (spans) => sum(spans.map(([start, end]) => end - start)),
      ]) {
        const [one, other] = [hits.map(measure), given.map(measure)];
        within(mean(other), mean(one), 1e-12 + deviation(one) * Math.sqrt(2 / hits.length));
      }
    });
  }
});

describe("the fast method beside rare bursts", () => {
  const WIFI = { kind: "wifi", sirDb: -20, dutyCycle: 0.001 };
  const onBody = {
    topology: {},
    pathGain: { band: "2.4ghz", shadowing: false },
    transmitter: { modulation: "bpsk", packetBits: 256 },
    convolution: {},
    interference: WIFI,
    noise: { mode: "ebn0", levelDb: 13 },
    receiver: {},
  };
  // Wi-Fi spreads its power over 22 MHz, and the link sends 600,000 bits a second.
  const truth = 0.001 * berAt(13, -20 + 10 * Math.log10(22 / 0.6));

  it("gives the duty cycle times the BER in a burst, whatever the seed", async () => {
    near(truth, 1.98e-4, 1e-6);
    for (const seed of [1, 2, 3]) assertHolds(await fastRow(onBody, {}, { seed }), "ber", truth);
  });

  it("does so for a pulse whose cut-off tails overlap a little", async () =>
    assertHolds(await fastRow({ ...onBody, transmitter: { ...onBody.transmitter, rollOff: 0.2 } }), "ber", truth));

  it("does not let a search reach a BER below that floor", async () => {
    const search = { search: "ber", searchParam: "noise.levelDb", searchFrom: 0, searchTo: 30 };
    assert.equal((await fastRow(onBody, { ...search, searchTarget: 1e-6 })).searchValue, undefined);
    // The noise alone gives the other 8e-4 of this target at 7 dB.
    near((await fastRow(onBody, { ...search, searchTarget: 1e-3 })).searchValue, 7, 0.2);
  });

  it("loses the packets that a strong burst touches, and gives their outage", async () => {
    const link = bpsk(20, { sirDb: -40, dutyCycle: 1e-6, burstMs: 1 });
    // A burst of 1,000 symbols touches 256 from 1,256 starts, and those that cover a bit or two may do no harm.
    const per = 1e-6 * 1.254;
    assertHolds(await fastRow(link), "per", per);
    // An outage is two lost packets of ten.
    assertHolds(await fastRow(link, { packetsPerChannel: 10 }), "outage", 45 * per ** 2);
  });

  it("finds the errors that only two sources together cause", async () => {
    const source = { sirDb: 16, dutyCycle: 1e-3, burstMs: 0.5 };
    const [both, one] = [1e-6 * berAt(30, 16, 16), 2e-3 * berAt(30, 16)];
    assert.ok(both > 1000 * one);
    assertHolds(await fastRow(bpsk(30, [source, source])), "ber", both + one);
  });

  it("lets a burst of one symbol hit the two that it straddles", async () => {
    const link = bpsk(40, { sirDb: -3, dutyCycle: 1e-4, burstMs: 0.001 }, { samplesPerSymbol: 4, sampleRateHz: 4e6 });
    // A symbol gathers a quarter of the noise in each of its samples. One, two or three are hit in two ways, all in one.
    const of = (samples) => berAt(40, -3 + 10 * Math.log10(16 / samples));
    assertHolds(await fastRow(link), "ber", (1e-4 * (2 * (of(1) + of(2) + of(3)) + of(4))) / 4);
  });

  it("weights bursts that a short run would miss", async () => {
    const link = bpsk(30, { sirDb: 0, dutyCycle: 0.02, burstMs: 10 });
    for (const seed of [1, 2, 3, 4, 5]) {
      const { berLow, berHigh } = await fastRow(link, { maxTrials: 20 }, { seed });
      assert.ok(berLow < 0.02 * berAt(30, 0) && 0.02 * berAt(30, 0) < berHigh, `${berLow} to ${berHigh}`);
    }
  });

  it("keeps the seeded figures of 0.2.0 where bursts are common", async () => {
    const link = {
      ...onBody,
      pathGain: { band: "2.4ghz" },
      transmitter: { preset: "2.4ghz-971.4" },
      interference: { kind: "wifi", sirDb: -15, dutyCycle: 0.05 },
      noise: { mode: "ebn0", levelDb: 14 },
    };
    const { trials, ber } = await fastRow(link);
    assert.equal(trials, 4765);
    near(ber, 0.012949090227958, 1e-10);
  });

  it("holds the truth where bursts are common, and taken as they come", async () =>
    assertHolds(await fastRow(bpsk(30, { sirDb: 0, dutyCycle: 0.2, burstMs: 1 })), "ber", 0.2 * berAt(30, 0)));
});

describe("the fast method beside an interferer that fades", () => {
  /** So far off, it is white noise of its whole power. */
  const FADING = { kind: "same-radio", offsetHz: 4e7, floorDb: 0, fading: "rayleigh" };
  const berBeside = (link) => {
    const steady = wban.simulate({ ...link, interference: { ...link.interference, fading: "none" } }).interference;
    return simpson((gain) => Math.exp(-gain) * berAt(30, steady.sirDb - 10 * Math.log10(gain)), 1e-9, 80, 4000);
  };

  it("sums over its rare peaks", async () => {
    const link = bpsk(30, { ...FADING, sirDb: 22 });
    assert.ok(berBeside(link) < 1e-9);
    assertHolds(await fastRow(link), "ber", berBeside(link));
  });

  it("sums over its peaks and its bursts together", async () => {
    const link = bpsk(30, { ...FADING, sirDb: 18, dutyCycle: 1e-4 });
    assertHolds(await fastRow(link), "ber", 1e-4 * berBeside(link));
  });
});

describe("a count beside rare bursts", () => {
  it("that has met none allows for a packet full of errors", async () => {
    const link = bpsk(20, { sirDb: -30, dutyCycle: 1e-4 });
    const { row } = await runHere(wban.simulate(link), { maxTrials: 300 });
    assert.ok(row.bitErrors === 0 && row.berHigh > 1e-4 * berAt(20, -30), `${row.berHigh}`);
  });
});

describe("the fast method against counting, beside bursts @slow", () => {
  /** Student's t for 29 degrees of freedom strays this far as seldom as a normal does 4.5. */
  const T = 5.5;

  function assertAgrees(link, figures) {
    for (const [figure, { fast, counted, standardError }] of Object.entries(figures)) {
      const allowed = T * standardError + toleranceOf(wban.simulate(link), figure) * counted;
      assert.ok(allowed < 0.8 * counted, `the count of the ${figure} is too rough to judge by`);
      near(fast, counted, allowed, `${figure} of ${JSON.stringify(link)}`);
    }
  }

  it("agrees on random chains", async () => {
    let compared = 0;
    for (const chain of fc.sample(burstyChains, { seed: 2008, numRuns: 20 })) {
      const found = await studied(chain, 100);
      if (found) assertAgrees(found.link, found.figures);
      if (found) compared++;
    }
    assert.ok(compared >= 15, `only ${compared} chains took the fast method`);
  });

  for (const preset of ["ble-1m", "802.15.4", "2.4ghz-485.7", "2.4ghz-971.4"]) {
    it(`takes ${preset} beside frames of Wi-Fi`, async () => {
      const link = {
        transmitter: { preset, packetBits: 296 },
        interference: [{ kind: "wifi", sirDb: -25, dutyCycle: 0.001, burstMs: 0.745 }],
        noise: { mode: "ebn0", levelDb: 30 },
        receiver: {},
      };
      assertAgrees(link, await besideCount(link, 60));
    });
  }
});
