const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { linkBudget } = require("../../dist/src/charts/budget");
const { powerSpectrum } = require("../../dist/src/dsp/spectrum");
const { proposeValues } = require("../../dist/src/experiment/sweep/proposal");
const { SEVEN, awgn, fixedTrials } = require("../support/flows");
const { compared, fastRow, runHere, toleranceOf } = require("../support/methods");
const {
  berNear,
  correlation,
  dB,
  deviation,
  followsDistribution,
  mean,
  near,
  normalTail,
  powers,
  simpson,
  sum,
  within,
} = require("../support/statistics");

const counted = async (link, trials) => (await runHere(wban.simulate(link), fixedTrials(trials))).row;
const BLE = { preset: "ble-1m", powerDbm: 0 };
const ON_BODY = { ...SEVEN, pathGain: { band: "2.4ghz" } };

/** What the interference adds to a signal of 0 dBm. */
function added(interference, transmitter = BLE, trial = 0, before = {}) {
  const clean = wban.simulate({ ...before, transmitter }, { trial });
  const channel = wban.interference(clean, interference);
  const part = (name) => channel.signal[name].map((value, n) => value - clean.signal[name][n]);
  return { re: part("re"), im: part("im"), clean: clean.signal, ...channel.interference };
}

/** Its mean density between two frequencies, in mW/Hz. */
function densityOf(samples, lowHz, highHz) {
  const rateHz = samples.clean.sampleRateHz;
  return mean(
    powerSpectrum(samples, rateHz).slice(...[lowHz, highHz].map((hertz) => Math.round(128 + (256 * hertz) / rateHz))),
  );
}

const toneBer = (ebN0Db, sirDb, rootTwo = 1) =>
  simpson(
    (angle) => normalTail(Math.sqrt(2 * 10 ** (ebN0Db / 10)) * (1 + (rootTwo * Math.cos(angle)) / 10 ** (sirDb / 20))),
    0,
    Math.PI,
    60,
  ) / Math.PI;

describe("a tone", () => {
  it("gives BPSK the BER of theory, counted and by the fast method", async () => {
    near(toneBer(8, 10), 1.723e-3, 1e-6);
    const link = { ...awgn(8, { packetBits: 16 }), interference: { kind: "tone", sirDb: 10 } };
    const row = await counted(link, 40_000);
    berNear(row, 1.723e-3, 2);
    assert.equal(row.berTheory, undefined);
    const fast = await fastRow(link);
    assert.ok(fast.method === "fast" && fast.berLow < 1.723e-3 && 1.723e-3 < fast.berHigh);
  });

  it("is foreseen for QPSK at an offset, far below what counting reaches", async () => {
    const link = {
      ...awgn(16, { modulation: "qpsk", sampleRateHz: 1e6 }),
      interference: { kind: "tone", sirDb: 15, offsetHz: 123_457 },
    };
    near((await fastRow(link)).ber / toneBer(16, 15, Math.SQRT2), 1, 0.01);
  });

  it("lies at its offset", () => {
    const tone = added({ kind: "tone", sirDb: 0, offsetHz: "-500 kHz" });
    near(densityOf(tone, -0.6e6, -0.4e6) * (12 / 256) * 4e6, 1, 1e-3);
  });
});

describe("noise as interference", () => {
  for (const [name, transmitter, receiver, levelDb] of [
    ["BPSK", awgn(0).transmitter, {}, 4],
    ["OOK, whose threshold follows the noise", { modulation: "ook", samplesPerSymbol: 4, pulse: "rectangular" }, {}, 2],
    ["Bluetooth LE", BLE, {}, 4],
  ]) {
    it(`equals the same noise in the noise node, for ${name}`, async () => {
      const plain = { transmitter, noise: { mode: "snr", levelDb }, receiver };
      const half = { kind: "noise", sirDb: levelDb + dB(2) };
      const { berTheory } = await counted(plain, 1);
      for (const link of [
        { ...plain, interference: { sirDb: levelDb }, noise: { mode: "off" } },
        { ...plain, interference: [half, half], noise: { mode: "off" } },
        { ...plain, interference: half, noise: { mode: "snr", levelDb: half.sirDb } },
      ]) {
        const { noise, reception } = wban.simulate(link);
        near(noise.sinrDb, levelDb, 1e-9);
        near(reception.marginDb, wban.simulate(plain).reception.marginDb, 1e-6);
        berNear(await counted(link, 200), berTheory, 2);
        near((await fastRow(link)).ber / berTheory, 1, 0.005);
      }
    });
  }

  it("enters theory beside the noise, under shadowing", async () => {
    const link = { ...ON_BODY, noise: { mode: "snr", levelDb: 3 } };
    const halves = { ...link, interference: { sirDb: 3 + dB(2) }, noise: { mode: "snr", levelDb: 3 + dB(2) } };
    near((await counted(halves, 1)).berTheory / (await counted(link, 1)).berTheory, 1, 1e-6);
  });

  it("fills the width that is typed, and no more", () => {
    const noise = added({ sirDb: 0, bandwidthHz: 1e6, offsetHz: 1e6 }, { preset: "ble-coded-s8", powerDbm: 0 });
    near(dB(densityOf(noise, 0.6e6, 1.4e6) * 1e6), 0, 0.3);
    assert.ok(dB(densityOf(noise, -1.8e6, 0.2e6) * 1e6) < -50);
  });
});

describe("an offset", () => {
  const LONG = { preset: "ble-coded-s8", powerDbm: 0 };

  it("puts Wi-Fi's mask across the band", () => {
    for (const [offsetHz, levelDb] of [
      [0, 0],
      [15e6, -30],
      [-40e6, -50],
      [4e9, -50],
    ]) {
      const wifi = added({ kind: "wifi", sirDb: -30, offsetHz }, LONG);
      near(dB(mean(powers(wifi))), 30 + dB(4 / 22) + levelDb, 0.1);
      near(dB(wifi.powerMw), 30 + dB(4 / 22) + levelDb, 1e-6);
    }
    const edge = added({ kind: "wifi", sirDb: 0, offsetHz: 11e6 }, LONG);
    near(dB(densityOf(edge, 0.3e6, 1.7e6) * 22e6), 0, 0.3);
    near(dB(densityOf(edge, -1.7e6, -0.3e6) * 22e6), -30, 0.3);
  });

  it("of whole sample rates brings nothing but the mask's floor", () => {
    for (const offsetHz of [4e6, -8e6, 400e6]) {
      assert.equal(sum(powers(added({ kind: "tone", sirDb: -20, offsetHz }))), 0);
      assert.equal(sum(powers(added({ kind: "noise", sirDb: -20, offsetHz }))), 0);
      near(dB(mean(powers(added({ kind: "same-radio", sirDb: -20, offsetHz })))), 20 - 50 + dB(4), 0.3);
    }
    const zigbee = added({ kind: "same-radio", sirDb: 0, offsetHz: 8e6 }, { preset: "802.15.4", powerDbm: 0 });
    near(dB(densityOf(zigbee, -3e6, 3e6) * 2e6), -20, 0.2);
  });

  it("lets Bluetooth LE bear a neighbour one or three channels off, as its specification asks", async () => {
    for (const [offsetHz, sirDb] of [
      [1e6, 15],
      [3e6, -27],
    ]) {
      const row = await counted(
        { ...awgn(30), transmitter: BLE, interference: { kind: "same-radio", offsetHz, sirDb } },
        50,
      );
      assert.ok(row.berHigh < 1e-3, `${offsetHz} Hz: ${row.ber}`);
    }
  });
});

describe("a radio like ours", () => {
  for (const preset of ["ble-1m", "802.15.4", "2.4ghz-485.7", "uwb-differential-7800"]) {
    it(`has the power that is set, and bits of its own, for ${preset}`, () => {
      const other = added({ kind: "same-radio", sirDb: 6 }, { preset, powerDbm: 0 });
      near(dB(mean(powers(other))), -6, 0.1);
      // Neighbouring samples are alike, so only about one a bit counts.
      for (const part of ["re", "im"])
        within(correlation([...other[part]], [...other.clean.re]), 0, 1 / Math.sqrt(1000));
    });
  }

  it("fades by our law, with draws of its own", () => {
    const before = { fading: { model: "rayleigh" }, convolution: {} };
    const trials = Array.from({ length: 400 }, (_, trial) =>
      wban.simulate(
        { ...before, transmitter: { ...BLE, packetBits: 8 }, interference: { kind: "same-radio", sirDb: 0 } },
        { trial },
      ),
    );
    const gains = trials.map(({ interference }) => interference.powerMw);
    followsDistribution(gains, (gain) => 1 - Math.exp(-gain), "its gain");
    within(
      correlation(
        gains,
        trials.map(({ taps }) => taps.gain),
      ),
      0,
      1 / 20,
    );
  });

  it("needs a transmitter", () => {
    const { packet, ...recording } = wban.transmitter(undefined, BLE);
    assert.ok(packet);
    assert.throws(() => wban.interference(recording, { kind: "same-radio" }), /needs a transmitter to copy/);
  });
});

describe("bursts", () => {
  const SHORT = { ...BLE, packetBits: 498 };

  it("fill the duty cycle, at the power that is set, and spare the packets that fit between them", () => {
    const shares = Array.from({ length: 1500 }, (_, trial) => {
      const on = powers(added({ kind: "tone", sirDb: 0, dutyCycle: 0.3, burstMs: 0.6 }, SHORT, trial)).filter(Boolean);
      for (const power of on.slice(0, 3)) near(power, 1, 1e-5);
      return on.length / 2000;
    });
    within(mean(shares), 0.3, deviation(shares) / Math.sqrt(1500));
    const spared = 0.7 * Math.exp(-0.5 / 1.4);
    within(mean(shares.map((share) => Number(share === 0))), spared, Math.sqrt(0.25 / 1500));
  });

  it("of Bluetooth land on our channel once in 79 hops, and are about 1 MHz wide", () => {
    const wide = { modulation: "gfsk", samplesPerSymbol: 2, packetBits: 40_000, powerDbm: 0 };
    const hops = added({ kind: "bluetooth", sirDb: 0, burstMs: 0.01 }, wide);
    const levels = powers(hops);
    const whole = Array.from({ length: 4000 }, (_, k) => Number(Math.abs(levels[20 * k + 10] - 1) < 1e-4));
    within(mean(whole), 1 / 79, Math.sqrt(1 / 79 / 4000));

    const one = added(
      { kind: "bluetooth", sirDb: 0, burstMs: 1e6, offsetHz: 0 },
      { ...wide, samplesPerSymbol: 100, packetBits: 2000 },
    );
    const density = powerSpectrum(one, 100e6);
    const peak = density.indexOf(Math.max(...density));
    assert.ok(sum(density.slice(peak - 2, peak + 3)) / sum(density) > 0.98);
  });

  it("that miss a packet are not claimed by its spectrum", () => {
    const subtitleAt = (dutyCycle) =>
      wban.chartOf([{ payload: wban.simulate({ transmitter: SHORT, interference: { dutyCycle } }) }], {
        chart: "spectrum",
      }).subtitle;
    assert.match(subtitleAt(1e-9), /between the interference's bursts$/);
    assert.match(subtitleAt(1), /with 1 interferer$/);
  });

  it("are refused where they are too many", () =>
    assert.throws(() => added({ dutyCycle: 0.5, burstMs: 1e-5 }), /^.*burstMs: .* Type a longer burst/));
});

describe("power and distance", () => {
  it("follow the loss of annex E, with a trunk where one is in the way", () => {
    const powerDbm = (settings) => added({ kind: "wifi", mode: "distance", ...settings }).sources[0].powerDbm;
    near(powerDbm({ distanceMm: "2 m" }), 14 - 40.2 - 6.0206, 1e-3);
    near(powerDbm({ distanceMm: "80 m", powerDbm: 20 }), 20 - 58.5 - 33, 1e-9);
    near(powerDbm({ bodyInWay: true }), 14 - 40.2 - 19.2, 1e-9);
    near(powerDbm({ kind: "same-radio" }), -40.2, 1e-9);
  });

  it("raise a doubt for Wi-Fi beside a link of another band", () =>
    assert.match(wban.simulate({ ...SEVEN, interference: { kind: "wifi" } }).doubts.join(), /lie at 2.4 GHz/));
});

describe("the link budget", () => {
  it("adds up, with a line for the antennas and one for the interference", () => {
    const link = {
      ...ON_BODY,
      pathGain: { band: "2.4ghz", extraGainDb: -7 },
      interference: { kind: "wifi", dutyCycle: 0.2 },
      receiver: { implementationLossDb: 3 },
    };
    const { lines, notes } = linkBudget(wban.simulate(link));
    const of = Object.fromEntries(lines.map(({ label, value }) => [label, value]));
    assert.equal(of["Antennas and clothing"], -7);
    near(of["Transmit power"] + of["Path gain"] - 7, of["Received power"], 1e-4);
    near(
      of["Eb/N0"] + of["Interference, as steady noise"] + of["Lost in the receiver"] - of["Eb/N0 for 10% PER"],
      of.Margin,
      1e-6,
    );
    assert.ok(of["Interference, as steady noise"] < -10 && notes.some(({ text }) => /only a guide/.test(text)));
  });

  it("shows the SIR in the budget of a link with no noise node", () => {
    const { lines } = linkBudget(wban.simulate({ transmitter: {}, interference: { sirDb: 7 }, receiver: {} }));
    near(lines.find(({ label }) => label === "SIR").value, 7, 1e-6);
  });
});

describe("the order of the stages", () => {
  it("puts interference after the convolution and before the noise", () => {
    assert.throws(
      () => wban.interference(wban.simulate({ transmitter: {}, noise: {} })),
      /Move it before the noise node/,
    );
    assert.throws(
      () => wban.convolution(wban.simulate({ transmitter: {}, interference: {} })),
      /Move it before the interference node/,
    );
    assert.throws(
      () => wban.simulate({ topology: {}, pathGain: {}, transmitter: {}, interference: {} }),
      /Add a convolution node/,
    );
  });

  it("refuses a list of sources that another node has spoiled", () => {
    const channel = wban.simulate({ transmitter: BLE, interference: {} });
    assert.throws(
      () => wban.noise({ ...channel, interference: { ...channel.interference, sources: [null] } }),
      /sources\[0\]/,
    );
  });
});

describe("the fast method beside interference", () => {
  it("counts where it has no formula, and says so", async () => {
    const link = { ...awgn(12), transmitter: BLE, interference: { kind: "bluetooth" } };
    const { row, warnings } = await runHere(wban.simulate(link), { method: "fast", maxTrials: 5 });
    assert.equal(row.method, "count");
    assert.match(warnings.join(), /counted, since no formula covers this interferer/);
  });

  const wifi = (dutyCycle, sirDb, burstMs = "auto") => ({ kind: "wifi", dutyCycle, sirDb, burstMs });
  for (const [preset, interference, fading] of [
    ["ble-1m", wifi(0.3, -4)],
    ["ble-coded-s2", wifi(0.1, -20, 0.2)],
    ["ble-coded-s8", wifi(0.2, -14), { model: "rayleigh" }],
    ["802.15.4", [wifi(0.2, -12), { kind: "noise", sirDb: -4, dutyCycle: 0.1 }]],
    ["2.4ghz-121.4", wifi(0.1, -20)],
    ["2.4ghz-971.4", wifi(0.3, -6), { model: "nakagami", nakagamiM: 2 }],
    ["2.4ghz-485.7", { kind: "same-radio", offsetHz: 2e7, sirDb: -42 }, { model: "rayleigh" }],
  ]) {
    it(`agrees with counting for ${preset} beside ${JSON.stringify(interference)} @slow`, () => {
      const channel = wban.simulate({ ...ON_BODY, fading, transmitter: { preset, packetBits: 400 }, interference });
      for (const [figure, { fast, counted, standardError }] of Object.entries(compared(channel, 30, 150))) {
        assert.ok(counted > 1e-4, `too few errors: ${counted}`);
        near(fast, counted, 5.5 * standardError + toleranceOf(channel, figure) * counted, figure);
      }
    });
  }
});

describe("beside an interferer", () => {
  const link = {
    topology: {},
    pathGain: { band: "2.4ghz", shadowing: false },
    transmitter: { ...BLE, packetBits: 296 },
    convolution: {},
    noise: {},
    receiver: {},
  };

  it("a fast search counts no more than a counted one, at the values that it must count", async () => {
    const channel = wban.simulate({ ...link, interference: { kind: "wifi", sirDb: -20 } });
    const search = {
      search: "per",
      searchTarget: 0.1,
      searchParam: "interference.offsetHz",
      searchFrom: 0,
      searchTo: 40e6,
    };
    const { row } = await runHere(channel, { ...search, method: "fast" });
    // The answer lies at the edge of Wi-Fi's 22 MHz, and 100 errors at a PER of 10% take 1,000 packets.
    assert.deepEqual([row.method, row.trials, row.searchValue > 11e6 && row.searchValue < 13e6], ["count", 1000, true]);
  });

  it("a sweep is offered the distances over which the margin goes from −7 to 2 dB", () => {
    const at = (distanceMm) => ({
      ...link,
      interference: { kind: "wifi", mode: "distance", powerDbm: 20, distanceMm },
    });
    const [, nearest, furthest] = proposeValues(at(1000), "interference.distanceMm").split(":");
    near(wban.simulate(at(nearest)).reception.marginDb, -7, 0.6);
    near(wban.simulate(at(furthest)).reception.marginDb, 2, 0.6);
  });
});
