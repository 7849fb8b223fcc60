const assert = require("node:assert/strict");
const { createRequire } = require("node:module");
const typescript = require("typescript");
const wban = require("../../dist/src");
const { applyStage } = require("../../dist/src/link/chain/apply");
const { whyNoErrorModel } = require("../../dist/src/analytic/obstacles");
const { STAGES } = require("../../dist/src/link/registry");
const { pathsFile } = require("../support/files");
const { awgn } = require("../support/flows");
const { compared, runHere, toleranceOf } = require("../support/methods");
const { projectText } = require("../support/processes");
const { near, normalTail, within } = require("../support/statistics");

/** The row of a run that asks for the fast method, after a check that it counted and gave this reason. */
async function countedRow(channel, reason, settings) {
  const { row, warnings } = await runHere(channel, { method: "fast", targetErrors: 0, maxTrials: 2, ...settings });
  assert.equal(row.method, "count");
  assert.match(warnings.find((sentence) => sentence.startsWith("The errors were counted, since")) ?? "", reason);
  return row;
}

const methodOf = async (channel, settings) =>
  (await runHere(channel, { method: "fast", maxTrials: 2, ...settings })).row.method;

const onBody = (link, pathGain) => ({
  topology: {},
  pathGain: { band: "2.4ghz", ...pathGain },
  convolution: {},
  ...link,
});

describe("a stage that the fast method does not know", () => {
  before(() => {
    const page = projectText("docs/extending.md");
    const [, source] = /```ts\n(import \{ powerAt[^]*?)```/.exec(page);
    const made = {};
    const code = typescript.transpile(source, { module: "commonjs", target: "es2022" });
    new Function("exports", "require", code)(made, createRequire(require.resolve("../../dist/src/link/stages/noise")));
    STAGES.limiter = made.limiterStage;
  });
  after(() => delete STAGES.limiter);

  it("is counted, as the limiter of the manual is", async () => {
    const { transmitter, noise } = awgn(14, { modulation: "16qam", powerDbm: 0 });
    const limited = applyStage(STAGES.limiter, wban.simulate({ transmitter }), { peakDbm: -3 });
    const row = await countedRow(wban.receiver(wban.noise(limited, noise)), /the limiter node/, { maxTrials: 50 });
    // On one axis the levels are 1 and 3, the boundary is at 2, and the limiter cuts a point's size to √5.
    const deviation = Math.sqrt(10 / 8 / 10 ** 1.4);
    const size = (along, across) => along * Math.min(1, Math.sqrt(10 ** 0.7 / (along ** 2 + across ** 2)));
    let ber = 0;
    for (const along of [1, 3])
      for (const level of [size(along, 1), size(along, 3)])
        ber += (normalTail(level / deviation) + normalTail(((along - 2) * (level - 2)) / deviation)) / 8;
    assert.ok(ber > 0.1);
    within(row.ber, ber, Math.sqrt((2 * ber) / row.bits));
  });
});

describe("an interferer that the fast method does not know", () => {
  it("is counted, whatever its form", () => {
    const channel = wban.simulate({ ...awgn(10), interference: {} });
    const beside = (change) => {
      const sources = [{ ...channel.interference.sources[0], ...change }];
      return whyNoErrorModel({ ...channel, interference: { ...channel.interference, sources } });
    };
    assert.equal(beside({}), undefined);
    for (const change of [{ kind: "oven" }, { form: "chirp" }]) assert.match(beside(change), /this interferer/);
  });
});

describe("the fast method with a message", () => {
  const sending = (link, octet) =>
    wban.simulate(
      { ...link, transmitter: { ...link.transmitter, source: "message" } },
      { message: Buffer.alloc(32, octet) },
    );

  it("counts GFSK, whose errors depend on the bits", async () => {
    const link = { ...awgn(11), transmitter: { preset: "ble-1m" } };
    const rowOf = (octet) => countedRow(sending(link, octet), /depend on the message/, { maxTrials: 400 });
    // Bits that alternate never let the frequency reach its full deviation.
    assert.ok((await rowOf(0x55)).berLow > 10 * (await rowOf(0)).berHigh);
  });

  it("counts where symbols are unlike, overlap, or meet a tone", async () => {
    for (const link of [
      awgn(10, { modulation: "ook" }),
      awgn(10, { modulation: "16qam" }),
      { ...awgn(10), transmitter: { preset: "802.15.4" } },
      { ...awgn(10), interference: { kind: "tone" } },
      onBody({ ...awgn(10), delayProfile: {} }, { band: "uwb" }),
    ])
      await countedRow(sending(link, 0), /depend on the message/);
  });

  for (const modulation of ["bpsk", "qpsk", "8psk", "dbpsk", "dqpsk", "d8psk", "ppm"]) {
    it(`keeps the formula of ${modulation}, which holds for any bits`, async () => {
      for (const octet of [0, 0x55, 0xff]) {
        const channel = sending(awgn(3, { modulation, samplesPerSymbol: 2 }), octet);
        assert.equal(await methodOf(channel), "fast");
        const { fast, counted, standardError } = compared(channel, 30, 20).ber;
        near(fast, counted, 5.5 * standardError + toleranceOf(channel, "ber") * counted);
      }
    });
  }
});

describe("the fast method beside short bursts", () => {
  const beside = (transmitter, symbols, receiver) => {
    const link = awgn(14, { sampleRateHz: 1e6, packetBits: 255, ...transmitter }, receiver);
    const burstMs = (1000 * symbols) / wban.simulate(link).packet.symbolRateHz;
    return wban.simulate({ ...link, interference: { sirDb: -10, dutyCycle: 0.005, burstMs } });
  };

  it("counts a code, which mends the bits that they hit", async () => {
    const row = await countedRow(beside({ code: "bch-63-51" }, 1), /too short/, { maxTrials: 4000 });
    // A bit is wrong with a chance of 0.005·Q(√0.2), and one of five words needs three of its 63.
    const raw = 0.005 * normalTail(Math.sqrt(0.2));
    const per = (5 * 63 * 62 * 61 * raw ** 3) / 6;
    within(row.per, per, Math.sqrt(per / row.packets));
  });

  it("counts every receiver that joins several symbols", async () => {
    for (const transmitter of [
      { modulation: "dbpsk" },
      { spreading: 2 },
      { preset: "ble-1m", samplesPerSymbol: 4 },
      { preset: "ble-coded-s8", samplesPerSymbol: 4 },
      { preset: "802.15.4", samplesPerSymbol: 4 },
    ]) {
      await countedRow(beside(transmitter, 3), /too short/);
      assert.equal(await methodOf(beside(transmitter, 3000)), "fast");
    }
  });

  it("counts an energy detector, and any burst that is shorter than a symbol", async () => {
    await countedRow(beside({ modulation: "ppm", samplesPerSymbol: 8 }, 3000), /energy detector/);
    await countedRow(beside({ samplesPerSymbol: 8 }, 0.5), /too short/);
  });
});

describe("the fast method with a code", () => {
  const CODED = { code: "bch-63-51", packetBits: 102 };

  it("counts spread DQPSK", () =>
    countedRow(wban.simulate(awgn(8, { ...CODED, modulation: "dqpsk", spreading: 2 })), /DQPSK or D8PSK/));

  it("counts overlapping symbols, unless the gain varies", async () => {
    const link = awgn(12, { ...CODED, modulation: "ppm", pulse: "rrc", samplesPerSymbol: 8 });
    await countedRow(wban.simulate(link), /steady channel/);
    assert.equal(await methodOf(wban.simulate(onBody(link, { model: "cm3a" }))), "fast");
    const fading = { model: "rayleigh" };
    assert.equal(await methodOf(wban.simulate(onBody({ ...link, fading }, { shadowing: false }))), "fast");
  });

  /** A measured channel with one echo after its first path of −60 dB. */
  async function withEcho(delayNs, gainDb = -66, phaseDegrees = 90) {
    const file = pathsFile([
      [0, -60, 0],
      [delayNs, gainDb, phaseDegrees],
    ]);
    const [channel] = (await wban.importFile(file, { band: "2.4ghz" })).channels;
    const sent = wban.convolution(wban.transmitter(channel, { preset: "2.4ghz-971.4", packetBits: 102 }));
    return wban.receiver(wban.noise(sent, { mode: "ebn0", levelDb: 7 }));
  }

  it("counts a measured echo that is long or cancels the first path, and takes one that is slight", async () => {
    await countedRow(await withEcho(800), /steady channel/);
    await countedRow(await withEcho(40, -60.5, 180), /steady channel/);
    const channel = await withEcho(80);
    assert.equal(await methodOf(channel), "fast");
    for (const [figure, { fast, counted, standardError }] of Object.entries(compared(channel, 30, 400)))
      near(fast, counted, 5.5 * standardError + toleranceOf(channel, figure) * counted, figure);
  });
});

describe("rare events whose chances the fast method does not know", () => {
  const BURSTS = { dutyCycle: 0.01, burstMs: 1 };
  const link = (rest, pathGain) => wban.simulate(onBody({ ...awgn(20), interference: BURSTS, ...rest }, pathGain));
  const STEADY = { shadowing: false };

  it("make it count an outage under shadowing or correlated fading, beside bursts", async () => {
    const packets = { packetsPerChannel: 10 };
    await countedRow(link({}), /rare weak channels/, packets);
    await countedRow(link({ fading: { timing: "correlated" } }, STEADY), /rare weak channels/, packets);
    assert.equal(await methodOf(link({ fading: { model: "rayleigh" } }, STEADY), packets), "fast");
    assert.equal(await methodOf(link({})), "fast");
  });

  it("make it count where the noise follows a gain that varies, and the interference does not", async () => {
    const rest = { noise: { mode: "ebn0", reference: "packet" }, interference: {} };
    await countedRow(link(rest), /rare weak channels/);
    assert.equal(await methodOf(link(rest, STEADY)), "fast");
  });

  it("make it count a Rice factor that follows the shadowing, beside bursts", () =>
    countedRow(link({ fading: { model: "rice" } }, { model: "cm3b" }), /rare weak channels/));

  it("make it count short bursts of two sources, and too many sources", async () => {
    const short = { ...BURSTS, burstMs: 0.01 };
    await countedRow(link({ interference: [short, short] }), /coincide/);
    const fades = { kind: "same-radio", offsetHz: 4e7, fading: "rayleigh" };
    await countedRow(link({ interference: [fades, fades] }), /too many/);
  });
});
