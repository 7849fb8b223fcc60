const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { powerSpectrum } = require("../../dist/src/dsp/spectrum");
const { Workspace } = require("../../dist/src/dsp/workspace");
const { CATALOG } = require("../../dist/src/link/registry");
const { parseValues } = require("../../dist/src/params/values");
const { SEVEN, fixedTrials } = require("../support/flows");
const { ratesOf, runHere } = require("../support/methods");
const { fc, holds } = require("../support/properties");
const { Z, berNear, dB, near, normalTail, powers, simpson, sum, within } = require("../support/statistics");

/** preset, air time in µs for L octets, longest payload, required sensitivity, required same-channel C/I */
const RADIOS = [
  ["ble-1m", (octets) => 80 + 8 * octets, 251, -70, 21],
  ["ble-2m", (octets) => 44 + 4 * octets, 251, -70, 21],
  ["ble-coded-s2", (octets) => 462 + 16 * octets, 251, -75, 17],
  ["ble-coded-s8", (octets) => 720 + 64 * octets, 251, -82, 12],
  ["802.15.4", (octets) => 32 * (6 + octets), 127, -85],
];

const onNoise = (transmitter, levelDb, receiver = {}) => ({ transmitter, noise: { mode: "ebn0", levelDb }, receiver });
const counted = async (link, trials) => (await runHere(wban.simulate(link), fixedTrials(trials))).row;
const sent = (transmitter) => wban.transmitter(undefined, { powerDbm: 0, ...transmitter });

/** The phase that a signal gains from one sample to another. */
function turned({ re, im }, from, to) {
  let total = 0;
  for (let n = from; n < to; n++)
    total += Math.atan2(im[n + 1] * re[n] - re[n + 1] * im[n], re[n + 1] * re[n] + im[n + 1] * im[n]);
  return total;
}

/** The coded bits, straight from the two generators. */
const encoded = (bits) =>
  [...bits, 0, 0, 0].flatMap((_, k) =>
    [
      [0, 1, 2, 3],
      [0, 2, 3],
    ].map((taps) => sum(taps.map((tap) => bits[k - tap] ?? 0)) % 2),
  );

describe("the frames of Bluetooth LE and 802.15.4", () => {
  for (const [preset, airUs, mostOctets] of RADIOS) {
    it(`${preset} has its air time, fits by default, and refuses a longer packet`, () => {
      for (const octets of [1, 37, mostOctets])
        near(sent({ preset, packetBits: 8 * octets }).packet.airTimeS, airUs(octets) / 1e6, 1e-12);
      assert.equal(sent({ preset }).recipe[0].params.packetBits, 8 * mostOctets);
      for (const packetBits of [8 * mostOctets + 1, 2048])
        assert.throws(() => sent({ preset, packetBits }), new RegExp(`^.*packetBits: .*${mostOctets} octets\\. Send`));
      assert.throws(() => wban.transmitter("x".repeat(252), { preset, source: "message" }), /do not fit a frame/);
    });

    it(`${preset} carries text at any sampling, over echoes, and through JSON`, () => {
      for (const samplesPerSymbol of [2, 3, 8]) {
        const { receiver, ...link } = {
          ...SEVEN,
          pathGain: { band: "2.4ghz" },
          delayProfile: { model: "custom" },
          transmitter: { preset, samplesPerSymbol, source: "message" },
        };
        const channel = wban.simulate(link, { message: "Pulse 72" });
        for (const copy of [channel, JSON.parse(wban.toJson(channel)), JSON.parse(JSON.stringify(channel))])
          assert.equal(wban.receiver(copy, receiver).reception.text, "Pulse 72");
      }
    });
  }

  it("says which settings GFSK and O-QPSK cannot have", () => {
    assert.throws(() => sent({ modulation: "gfsk", code: "bch-63-51" }), /Choose none or convolutional/);
    assert.throws(() => sent({ modulation: "gfsk", spreading: 4 }), /"convolutional" and spreading to 4/);
    assert.throws(() => sent({ modulation: "oqpsk", spreading: 2 }), /chips of its own/);
    assert.throws(() => sent({ modulation: "bpsk", code: "convolutional" }), /that of Bluetooth LE\. Choose none/);
    assert.throws(() => sent({ preset: "ble-1m", samplesPerSymbol: 1 }), /Type 2 or more/);
    assert.throws(() => wban.receiver(sent({ preset: "ble-1m" }), { detector: "rake" }), /Choose auto, differential/);
    assert.match(sent({ modulation: "gfsk", pulse: "rrc" }).doubts.join(), /transmitter.pulse was set but not used/);
    assert.equal(sent({ modulation: "oqpsk", bitRateBps: 1e5 }).packet.symbolRateHz, 8e5);
  });

  it("leaves a saved sweep of all choices as it was released", () => {
    const all = (stage, name) => parseValues(name, CATALOG[stage].fields[name], "all").length;
    const counts = [
      all("transmitter", "preset"),
      all("transmitter", "modulation"),
      all("transmitter", "code"),
      all("receiver", "detector"),
      all("fading", "model"),
    ];
    assert.deepEqual(counts, [25, 9, 2, 5, 5]);
    assert.equal(parseValues("preset", CATALOG.transmitter.fields.preset, "all, ble-1m").at(-1), "ble-1m");
  });
});

describe("GFSK", () => {
  it("has a constant envelope, and the phase of a Gaussian-filtered rectangle with BT 0.5 and index 0.5", () => {
    const { signal, packet } = sent({ preset: "ble-1m", samplesPerSymbol: 8, packetBits: 40 });
    for (const power of powers(signal)) near(power, 1, 1e-6);
    const deviation = Math.sqrt(Math.LN2) / Math.PI;
    const pulse = (t) => normalTail((t - 0.5) / deviation) - normalTail((t + 0.5) / deviation);
    const shares = [-2, -1, 0, 1, 2].map((lag) => simpson(pulse, lag - 0.5, lag + 0.5, 40));
    for (let k = 2; k < 38; k++) {
      const expected = (Math.PI / 2) * sum(shares.map((share, i) => share * (2 * packet.bits[k + i - 2] - 1)));
      near(turned(signal, 8 * (k + 1), 8 * (k + 2)), expected, 2e-4, `turn ${k}`);
    }
  });

  it("sends the code's bits, and with S = 8 their patterns", () => {
    for (const [preset, patterns] of [
      ["ble-coded-s2", [[0], [1]]],
      [
        "ble-coded-s8",
        [
          [0, 0, 1, 1],
          [1, 1, 0, 0],
        ],
      ],
    ]) {
      const { signal, packet } = sent({ preset, packetBits: 45 });
      const expected = encoded(packet.bits).flatMap((bit) => patterns[bit]);
      assert.deepEqual(
        expected.map((_, k) => Number(turned(signal, 4 * (k + 1), 4 * (k + 2)) > 0)),
        expected,
      );
    }
  });

  it("has a decoder that finds the likeliest message, as trying all of them does", () => {
    const softValues = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 20, maxLength: 20 });
    const messages = Array.from({ length: 128 }, (_, value) => Array.from({ length: 7 }, (_, k) => (value >> k) & 1));
    holds(
      fc.property(softValues, (soft) => {
        const score = (bits) => sum(encoded(bits).map((bit, i) => (bit ? soft[i] : -soft[i])));
        const decoded = Workspace.run((workspace) => {
          const [values, out] = [workspace.floats(20), workspace.bytes(7)];
          values.set(soft);
          workspace.kernels.viterbiDecode(values.byteOffset, 7, workspace.reserve(10), out.byteOffset);
          return [...out];
        });
        assert.equal(score(decoded), Math.max(...messages.map(score)));
      }),
      200,
    );
  });

  it("reaches a BER of 1e-3 by 14 dB, meets its own formula, and never beats coherent BPSK", async () => {
    for (const levelDb of [0, 4, 8, 11, 14]) {
      const row = await counted(onNoise({ preset: "ble-1m" }, levelDb), 500);
      assert.ok(row.berLow > normalTail(Math.sqrt(2 * 10 ** (levelDb / 10))));
      berNear(row, row.berTheory, 2);
      if (levelDb === 14) assert.ok(row.berHigh < 1e-3);
    }
  });
});

describe("O-QPSK", () => {
  it("sends the standard's chips as half sines, even ones on I", () => {
    const { signal } = wban.transmitter(Buffer.from([0b00001000, 0b00011111]), {
      preset: "802.15.4",
      source: "message",
      powerDbm: 0,
    });
    // Symbols 0, 1, 8 and 15 of IEEE Std 802.15.4-2006, table 24.
    const chips =
      "11011001110000110101001000101110" +
      "11101101100111000011010100100010" +
      "10001100100101100000011101111011" +
      "11001001011000000111011110111000";
    [...chips].forEach((chip, k) => {
      for (let n = 1; n < 8; n++)
        near(signal[k % 2 ? "im" : "re"][4 * k + n], (2 * chip - 1) * Math.sin((Math.PI * n) / 8), 1e-6);
    });
    for (const power of powers(signal)) near(power, 1, 1e-6);
  });

  it("has its first spectral null at 1.5 MHz", () => {
    const density = powerSpectrum(sent({ modulation: "oqpsk", packetBits: 4000 }).signal, 8e6);
    assert.ok(dB(density[128 + 48] / Math.max(...density)) < -30 && dB(density[128 + 60] / Math.max(...density)) > -30);
  });

  for (const [detector, levelDb, expected] of [
    ["auto", 4, 2.51e-2],
    ["auto", 6, 2.76e-3],
    ["matched", 4, 6.7e-3],
    ["matched", 6, 5.5e-4],
  ]) {
    it(`with the ${detector} detector has the BER of an independent run at ${levelDb} dB`, async () => {
      const { ber, bits } = await counted(onNoise({ preset: "802.15.4" }, levelDb, { detector }), 1500);
      // A wrong symbol has up to four wrong bits, and the other run had 3.2 million bits.
      within(ber, expected, Math.sqrt(3 * expected * (1 / bits + 1 / 3.2e6)), "BER", 0.01 * expected);
    });
  }
});

describe("what the specifications require", () => {
  const atPower = (preset, powerDbm, octets) => ({
    transmitter: { preset, powerDbm, packetBits: 8 * octets },
    noise: { noiseFigureDb: 13 },
    receiver: { implementationLossDb: 6 },
  });

  for (const [preset, , , sensitivityDbm, ratioDb] of RADIOS) {
    it(`${preset} is heard at ${sensitivityDbm} dBm`, async () => {
      const row = await counted(atPower(preset, sensitivityDbm, ratioDb ? 37 : 20), 500);
      assert.ok(ratioDb ? row.berHigh < 1e-3 : row.perHigh < 0.01);
    });

    if (!ratioDb) continue;
    it(`${preset} bears its own kind ${ratioDb} dB below it`, async () => {
      const link = { ...atPower(preset, sensitivityDbm + 3, 37), interference: { kind: "same-radio", sirDb: ratioDb } };
      assert.ok((await counted(link, 300)).berHigh < 1e-3);
    });
  }

  it("each code of Bluetooth LE is heard at least 3 dB further down", async () => {
    const atLimit = (preset, powerDbm) => counted(atPower(preset, powerDbm, 37), 1000);
    for (const [weaker, stronger, powerDbm] of [
      ["ble-1m", "ble-coded-s2", -83],
      ["ble-coded-s2", "ble-coded-s8", -89],
    ]) {
      assert.ok((await atLimit(weaker, powerDbm)).berLow > 1e-3, weaker);
      assert.ok((await atLimit(stronger, powerDbm - 3)).berHigh < 1e-3, stronger);
    }
  });
});

describe("the table that was counted from these waveforms @slow", () => {
  const RECEIVERS = [["ble-1m"], ["ble-2m"], ["ble-coded-s2"], ["ble-coded-s8"], ["802.15.4"], ["802.15.4", "matched"]];

  for (const [preset, detector = "auto"] of RECEIVERS) {
    it(`gives ${preset} with the ${detector} detector a margin that means 10% PER, and the errors of a new count`, () => {
      for (const [packetBits, samplesPerSymbol, trials] of [
        [8, 4, 20_000],
        [24, 2, 20_000],
        [160, 8, 6000],
        [1016, 4, 4000],
      ]) {
        const at = (levelDb) => wban.simulate(onNoise({ preset, packetBits, samplesPerSymbol }, levelDb, { detector }));
        const zeroDb = at(10).reception.requiredEbN0Db;
        for (const offDb of [-6, -0.15, 0.15]) {
          const [fast, count] = [
            ratesOf(at(zeroDb + offDb), "fast", 0, 1),
            ratesOf(at(zeroDb + offDb), "count", 0, trials),
          ];
          const [what, error] = [
            `${packetBits} bits at ${offDb} dB`,
            Math.sqrt((count.per * (1 - count.per)) / trials),
          ];
          if (offDb > -1) assert.ok(Math.sign(offDb) * (count.per - 0.1) < Z * error, `${what}: PER ${count.per}`);
          const allowed = preset === "ble-1m" || preset === "ble-2m" ? 0.03 : 0.1;
          within(fast.per, count.per, error, what, allowed * count.per);
          within(fast.ber, count.ber, count.ber * Math.sqrt(2 / (count.per * trials)), what, allowed * count.ber);
        }
      }
    });
  }
});

describe("the constellations of the wearables' radios", () => {
  const drawn = (steps) => wban.chartOf([{ payload: wban.simulate(steps) }], { chart: "constellation" });

  it("show O-QPSK on the air as the four points of QPSK, one for each pair of chips", () => {
    const { points } = drawn({ transmitter: { preset: "802.15.4", packetBits: 40 } }).series[0];
    assert.equal(points.length, (10 * 32) / 2);
    for (const part of points.flat()) near(Math.abs(part), 1, 1e-4);
    assert.equal(new Set(points.map((point) => String(point.map(Math.sign)))).size, 4);
  });

  it("say what the receiver decides on", () => {
    assert.deepEqual(
      ["ble-1m", "802.15.4", "none"].map((preset) => drawn({ transmitter: { preset }, receiver: {} }).title),
      ["Turn over each symbol", "Best correlation of each symbol", "Constellation"],
    );
  });
});
