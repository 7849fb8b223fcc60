const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { resampledBand } = require("../../dist/src/dsp/resample");
const { Workspace } = require("../../dist/src/dsp/workspace");
const { CHIP_SEQUENCES } = require("../../dist/src/phy/oqpsk/waveform");
const { gfskSpectrum } = require("../../dist/src/phy/gfsk/formulas");
const { pulseSpectrum } = require("../../dist/src/phy/interferers/spectra");
const { RandomStream } = require("../../dist/src/random/stream");
const { radioEmitter } = require("../../dist/src/link/stages/interference/emitter");
const { citationsOf } = require("../../dist/src/results/citations");
const { dB, deviation, mean, near, powers, simpson, sum, within } = require("../support/statistics");

const sent = (transmitter) => wban.simulate({ transmitter: { powerDbm: 0, ...transmitter } });

/** The mean of a figure over seeded trials, and its standard error. */
function estimate(trials, figureOf) {
  const values = Array.from({ length: trials }, (_, trial) => figureOf(trial));
  return { value: mean(values), error: deviation(values) / Math.sqrt(trials) };
}

/** The spectrum of a root-raised-cosine pulse of roll-off ½, at `f` symbol rates from its carrier. */
const raisedCosine = (f) => (1 + Math.cos(2 * Math.PI * Math.max(0, Math.min(0.5, Math.abs(f) - 0.25)))) / 2;
/** The spectrum of half-sine O-QPSK, which is that of MSK, at `f` chip rates. */
const msk = (f) => (16 / Math.PI ** 2) * (Math.cos(2 * Math.PI * f) / (1 - 16 * f * f)) ** 2;

/** The spectrum of the 16 chip sequences of 802.15.4, against that of random chips. Odd chips are on Q. */
function chipSpectrum(f) {
  const along = (chips, part) =>
    sum(chips.map((sign, k) => sign * part((k % 2) * (Math.PI / 2) - 2 * Math.PI * f * k)));
  return mean(CHIP_SEQUENCES.map((chips) => along(chips, Math.cos) ** 2 + along(chips, Math.sin) ** 2)) / 32;
}

describe("resampling a band", () => {
  for (const step of [3, 5 / 3, 0.4]) {
    it(`keeps a tone inside it and removes one outside, at a step of ${step}`, () => {
      const taken = (cycles) =>
        Workspace.run((workspace) => {
          const part = (count, of) => Float32Array.from({ length: count }, (_, n) => of(2 * Math.PI * cycles * n));
          const tone = (count) => ({ re: part(count, Math.cos), im: part(count, Math.sin) });
          const { re, im } = resampledBand(workspace, tone, { low: -0.1, high: 0, gain: 1 }, step, 200);
          return { re: [...re], im: [...im] };
        });
      const { re, im } = taken(-0.05);
      // The cubic errs by at most 3/128 of the fourth power of the tone's step in radians.
      const tolerance = 2 * (3 / 128) * (2 * Math.PI * 0.05) ** 4;
      re.forEach((_, n) => {
        const angle = Math.atan2(im[0], re[0]) - 2 * Math.PI * 0.05 * step * n;
        near(Math.hypot(re[n] - Math.cos(angle), im[n] - Math.sin(angle)), 0, tolerance);
      });
      assert.ok(dB(mean(powers(taken(0.2)))) < -92);
    });
  }
});

describe("the spectrum of a waveform", () => {
  it("is the raised cosine for rrc pulses, and that of MSK for half sines", () => {
    near(pulseSpectrum("rrc", 0.5, 1).between(0.5, 9) / simpson(raisedCosine, 0.5, 0.75), 1, 0.01);
    near(pulseSpectrum("half-sine", 0.5, 1).between(-3, -1) / simpson(msk, 1, 3), 1, 0.01);
  });

  it("holds 90% and 99% of GFSK's power within the widths of Murota and Hirade, 0.69 and 1.04 symbol rates", () => {
    const share = (width) => gfskSpectrum(0.5, 1).between(-width / 2, width / 2);
    assert.ok(share(0.68) < 0.9 && share(0.71) > 0.9 && share(1.02) < 0.99 && share(1.06) > 0.99);
  });
});

describe("a radio that does not fit our sample rate", () => {
  const LE = { preset: "ble-1m" };
  const NARROW = { preset: "2.4ghz-971.4" };
  const ZIGBEE = { preset: "802.15.4" };
  const UWB = { preset: "uwb-differential-15600", packetBits: 256 };

  for (const [name, ours, theirs, offsetHz, share, power = share] of [
    ["half of an rrc radio at the edge", NARROW, NARROW, 1.2e6, 0.5],
    ["the skirt of an rrc radio", NARROW, NARROW, -1.5e6, simpson(raisedCosine, 0.5, 0.75)],
    ["an rrc radio of one sample a symbol", LE, { ...NARROW, samplesPerSymbol: 1 }, 1e6, 1],
    [
      "802.15.4, which has another rate",
      NARROW,
      ZIGBEE,
      2e6,
      simpson(msk, 0.4, 1.6),
      simpson((f) => msk(f) * chipSpectrum(-f), 0.4, 1.6, 200),
    ],
    ["a quarter of an impulse radio", UWB, UWB, 0.75 * 499.2e6, 0.25],
  ]) {
    it(`puts its share of the power there: ${name}`, () => {
      const { form, inBand, samples } = radioEmitter(sent(ours), sent(theirs).packet).at(offsetHz);
      assert.equal(form, "radio");
      near(inBand / share, 1, 0.01);
      const { value, error } = estimate(40, (trial) =>
        Workspace.run((workspace) => mean(powers(samples(workspace, 4000, new RandomStream([trial]))))),
      );
      // The filter's edge has a width, over which a sloping spectrum gains up to 5%.
      within(value, power, error, "its power", 0.05 * power);
    });
  }

  it("counts in the link budget by the overlap of the two spectra", () => {
    for (const samplesPerSymbol of [2, 4, 16]) {
      const link = sent({ ...NARROW, samplesPerSymbol });
      const overlap = simpson((f) => raisedCosine(f) * raisedCosine(f - 1), 0.25, 0.75);
      near(radioEmitter(link, link.packet).at(600e3).asNoise / samplesPerSymbol / overlap, 1, 0.01);
    }
  });

  for (const [name, transmitter, offsetHz, sirDb, levelDb, trials] of [
    ["LE on the next channel", LE, 2e6, -17, 13, 400],
    ["LE two channels off, where the floor decides", LE, 4e6, -42, 30, 60],
    ["rrc pulses whose spectra do not meet", NARROW, 1e6, -43, 30, 60],
    ["802.15.4 on the next channel", ZIGBEE, 5e6, -25, 30, 30],
  ]) {
    it(`gives one BER at 4, 8 and 16 samples a symbol: ${name}`, () => {
      const [finest, ...others] = [16, 8, 4].map((samplesPerSymbol) =>
        estimate(trials, (trial) => {
          const link = {
            transmitter: { ...transmitter, samplesPerSymbol, packetBits: 1000 },
            interference: { kind: "same-radio", offsetHz, sirDb },
            noise: { mode: "ebn0", levelDb },
            receiver: {},
          };
          return wban.simulate(link, { trial }).reception.bitErrors / 1000;
        }),
      );
      assert.ok(finest.value > 8 * finest.error, "too few errors");
      for (const { value, error } of others) within(value, finest.value, Math.hypot(error, finest.error));
    });
  }

  it("is the ideal waveform alone with the least floor, and the floor is then no unused setting", () => {
    const interference = { kind: "same-radio", offsetHz: 4e6, sirDb: -42, floorDb: -200 };
    const { reception, doubts } = wban.simulate({
      transmitter: LE,
      interference,
      noise: { mode: "off" },
      receiver: {},
    });
    assert.deepEqual([reception.bitErrors, doubts.filter((text) => /floorDb/.test(text))], [0, []]);
  });

  it("has no jump of phase, so LE bears LE on the next channel at the −17 dB of its specification", () => {
    for (const preset of ["ble-1m", "ble-coded-s2", "ble-coded-s8", "802.15.4"]) {
      const link = sent({ preset, samplesPerSymbol: 16, packetBits: 16 });
      const { samples } = radioEmitter(link, link.packet).at(1e6);
      // The phase of either turns by at most π/2 a symbol.
      Workspace.run((workspace) => {
        const { re, im } = samples(workspace, 5 * link.signal.length, new RandomStream([1]));
        for (let n = 1; n < re.length; n++) assert.ok(Math.hypot(re[n] - re[n - 1], im[n] - im[n - 1]) < 0.1);
      });
    }
    for (const samplesPerSymbol of [4, 8]) {
      const link = {
        transmitter: { ...LE, samplesPerSymbol, packetBits: 296 },
        interference: { kind: "same-radio", offsetHz: 2e6, sirDb: -17 },
        receiver: {},
      };
      assert.equal(estimate(100, (trial) => wban.simulate(link, { trial }).reception.bitErrors).value, 0);
    }
  });

  it("is white noise where it is far wider than our sample rate", () => {
    const { form, inBand } = radioEmitter(sent(LE), sent(UWB).packet).at(0);
    assert.equal(form, "white");
    near(inBand, 4 / 499.2, 1e-9);
  });
});

describe("the floor that a report cites", () => {
  for (const [transmitter, floorDb, widthHz] of [
    [{ modulation: "oqpsk" }, -20, 2e6],
    [{ preset: "802.15.4" }, -20, 2e6],
    [{ modulation: "gfsk" }, -50, 1e6],
    [{ preset: "ble-1m", modulation: "oqpsk" }, -50, 1e6],
  ]) {
    it(`is the one in use, for ${JSON.stringify(transmitter)}`, () => {
      const link = (more) => ({
        transmitter: { ...transmitter, powerDbm: 0, packetBits: 64 },
        interference: { kind: "same-radio", offsetHz: 1e8, sirDb: 0, ...more },
      });
      const floors = ({ recipe }) =>
        citationsOf(recipe).flatMap(({ value }) => /^floorDb = (.*)/.exec(value)?.[1] ?? []);
      const channel = wban.simulate(link());
      near(dB((channel.interference.powerMw * widthHz) / channel.signal.sampleRateHz), floorDb, 1e-6);
      assert.deepEqual([floors(channel), floors(wban.simulate(link({ floorDb: -70 })))], [[String(floorDb)], []]);
    });
  }
});

describe("an offset of a few hertz", () => {
  const doubtsAt = (offsetHz, transmitter = { preset: "ble-1m" }) =>
    wban.simulate({ transmitter, interference: { kind: "wifi", offsetHz } }).doubts.join();

  it("is a doubt, since megahertz were probably meant", () => {
    for (const typed of ["25", -2, 0.5]) assert.match(doubtsAt(typed), /Were megahertz meant/);
    for (const typed of ["25 MHz", "5 kHz", 0]) assert.equal(doubtsAt(typed), "");
  });

  it("is none beside a signal that is as slow", () =>
    assert.equal(doubtsAt(25, { modulation: "bpsk", sampleRateHz: 1000 }), ""));
});
