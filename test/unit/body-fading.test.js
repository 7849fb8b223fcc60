const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { Replay } = require("../../dist/src/link/chain/replay");
const { GainReplay, flatGainDb } = require("../../dist/src/network/world/gains");
const { QuickNormalPair } = require("../../dist/src/random/process");
const { bvhOf, strolling } = require("../support/bvh");
const { fastRow, ratesOf } = require("../support/methods");
const { body, rowsOf } = require("../support/networks");
const { errorOf } = require("../support/arithmetic");
const {
  cdfOf,
  correlation,
  deviation,
  followsDistribution,
  mean,
  near,
  normalCdf,
  simpson,
  within,
} = require("../support/statistics");

const BODY = { pathGain: { model: "body" }, fading: { model: "body" } };
const linkOf = (topology, more = {}) => ({ topology: { mode: "sites", rx: "waist", ...topology }, ...BODY, ...more });
const range = (count) => Array.from({ length: count }, (_, i) => i);
const powerOf = ({ fading }) => 10 ** (fading.gainDb / 10);

/** For many trials, the link at each of these times. */
function courses(link, trials, timesS) {
  const replay = new Replay(wban.simulate(link));
  return range(trials).map((trial) => {
    const channelAt = replay.open(trial);
    return timesS.map((elapsedS, packet) => channelAt({ packet, elapsedS }));
  });
}

describe("the process behind the fading `body`", () => {
  it("is normal, with independent parts and the correlation exp(−lag²/4), for neighbouring keys too", () => {
    const pairs = range(20_000).map((key) => {
      const process = new QuickNormalPair(key);
      return [0, 0.7, 2].map((lag) => (process.seek(key / 7 + lag), { ...process }));
    });
    const values = (nth, part) => pairs.map((pair) => pair[nth][part]);
    followsDistribution(values(0, "first").slice(0, 4000), normalCdf, "the first part");
    within(deviation(values(0, "second")), 1, 1 / Math.sqrt(40_000));
    within(correlation(values(0, "first"), values(0, "second")), 0, 1 / Math.sqrt(20_000));
    within(correlation(values(0, "first").slice(1), values(0, "first").slice(0, -1)), 0, 1 / Math.sqrt(20_000));
    [0.7, 2].forEach((lag, i) => {
      const expected = Math.exp(-(lag ** 2) / 4);
      within(
        correlation(values(0, "first"), values(i + 1, "first")),
        expected,
        (1 - expected ** 2) / Math.sqrt(20_000),
      );
    });
  });

  it("has no jump where a knot joins", () => {
    const process = new QuickNormalPair(1);
    const at = (position) => (process.seek(position), process.first);
    for (const knot of [0, 1, 8, 2 ** 32]) near(at(knot - 1e-6), at(knot + 1e-6), 1e-5);
  });
});

describe("the fading `body`", () => {
  it("is Rice, with the ratio of the link's direct waves to its echoes", () => {
    const channels = courses(linkOf({ tx: "left-ankle" }), 4000, [0]).flat();
    const [{ pathGain, fading }] = channels;
    near(fading.parameters[0], pathGain.directDb - pathGain.roomDb, 1e-9);
    const k = 10 ** (fading.parameters[0] / 10);
    const bessel = (x) => simpson((angle) => Math.exp(x * Math.cos(angle)), 0, Math.PI, 40);
    const density = (power) => Math.exp(-(k + 1) * power) * bessel(2 * Math.sqrt(k * (k + 1) * power));
    followsDistribution(channels.map(powerOf), cdfOf(density, 10, 4000), "the power");
  });

  for (const [posture, coherenceMs] of Object.entries({ standing: 1110, walking: 70, running: 20 })) {
    it(`has the coherence time of its activity, with no setting: ${posture}`, () => {
      // From chest to back there are only echoes.
      const link = linkOf({ tx: "chest", rx: "back", posture }, { pathGain: { model: "body", frequencyHz: 2.36e9 } });
      const pairs = courses(link, 3000, [0, coherenceMs / 1000]);
      near(pairs[0][0].fading.coherenceMs, coherenceMs, 1e-9);
      // For two exponential powers, the standard error of this correlation is below 1/√n.
      within(correlation(...[0, 1].map((nth) => pairs.map((pair) => powerOf(pair[nth])))), 0.7, 0.8 / Math.sqrt(3000));
    });
  }

  it("varies a walking limb's level by 4 to 9 dB, and the chest's by less", () => {
    const deviationDb = (tx) =>
      deviation(
        courses(linkOf({ tx, posture: "walking" }), 1500, [0]).map(([one]) => one.pathGain.meanDb + one.fading.gainDb),
      );
    for (const tx of ["left-wrist", "right-upper-arm", "left-thigh", "right-ankle"])
      near(deviationDb(tx), 6.5, 2.5, tx);
    assert.ok(deviationDb("chest") < 3.5);
  });

  it("is all but absent in an anechoic chamber, and counts no variation twice", () => {
    const channel = wban.simulate(
      linkOf({ posture: "walking" }, { pathGain: { model: "body", environment: "anechoic" } }),
    );
    near(channel.fading.gainDb, 0, 0.05);
    assert.deepEqual(channel.doubts, []);
  });

  it("is refused without the path gain `body`", () =>
    assert.throws(
      () => wban.simulate(linkOf({}, { pathGain: {} })),
      /needs the path gain model "body" before this node/,
    ));
});

describe("the shortcuts for a moving body", () => {
  const radio = {
    transmitter: { preset: "2.4ghz-971.4", samplesPerSymbol: 1, packetBits: 64, powerDbm: -30 },
    convolution: {},
    noise: {},
    receiver: {},
  };

  for (const [posture, tx] of [
    ["standing", "left-ankle"],
    ["walking", "left-wrist"],
    ["running", "chest"],
  ]) {
    it(`the fast method agrees with the waveform: ${posture}`, async () => {
      const link = linkOf({ tx, posture }, radio);
      const row = await fastRow(link, { maxTrials: 2000, precision: 0.02 });
      const { per } = ratesOf(wban.simulate(link, { seed: 2 }), "count", 0, 6000);
      assert.ok(row.method === "fast" && per > 0.01, `${row.method}, ${per}`);
      within(row.per, per, Math.hypot(Math.sqrt((per * (1 - per)) / 6000), errorOf(row, "per")), "PER");
    });
  }

  it("a network's table gives the gain that the stages give, for a gait and for an imported motion", async () => {
    const [from] = (await wban.importFile(bvhOf(strolling, { frames: 90 }))).channels;
    for (const [posture, options] of [["walking"], ["running"], ["imported", { from }]]) {
      const { recipe } = wban.simulate(linkOf({ posture }), options);
      const replay = new GainReplay(1, recipe, { site: "left-wrist" }, { site: "right-hip" });
      const [tabled, exact] = [replay.open(5, 1.5), replay.moving.open(5, 1.5)];
      const moments = range(400).map((i) => ({ packet: i + 1, elapsedS: 0.0371 * i }));
      // In a deep fade a tiny error in K is many dB, so the amplitudes are compared with the mean amplitude.
      for (const moment of moments) {
        const channel = exact(moment);
        const amplitudeOf = (gainDb) => 10 ** ((gainDb - channel.pathGain.gainDb) / 20);
        near(amplitudeOf(tabled.at(moment)), amplitudeOf(flatGainDb(channel)), 0.02, posture);
      }
    }
  });

  it("a network loses as many frames by the fast method as by their waveforms", async () => {
    const network = body(
      ["left-ankle"],
      {},
      { ...BODY, topology: { posture: "walking" }, transmitter: { powerDbm: -28, samplesPerSymbol: 1 } },
    );
    const [[fast], [counted]] = await Promise.all(
      ["fast", "count"].map((method) => rowsOf(network, { method, durationS: 4, runs: 20, retries: 0 })),
    );
    assert.ok(fast.deliveryRatio < 0.95 && mean([fast.deliveryRatio, counted.deliveryRatio]) > 0.3);
    // Both runs see the same bodies and fades, so only the frames' own luck differs.
    within(fast.deliveryRatio, counted.deliveryRatio, Math.sqrt((2 * 0.25) / fast.offered), "delivery");
  });
});
