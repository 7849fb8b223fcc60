const assert = require("node:assert/strict");
const { PRESETS } = require("../../dist/src/phy/families");
const { SEVEN, fixedTrials } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { near } = require("../support/statistics");

/** band, kb/s, modulation, spreading, required sensitivity */
const NARROWBAND = [
  ["400mhz", 75.9, "dbpsk", 2, -95],
  ["400mhz", 151.8, "dbpsk", 1, -92],
  ["400mhz", 303.6, "dqpsk", 1],
  ["400mhz", 455.4, "d8psk", 1],
  ["900mhz", 101.2, "dbpsk", 2, -94],
  ["900mhz", 202.4, "dbpsk", 1, -91],
  ["900mhz", 404.8, "dqpsk", 1],
  ["900mhz", 607.1, "d8psk", 1],
  ["2.4ghz", 121.4, "dbpsk", 4, -92],
  ["2.4ghz", 242.9, "dbpsk", 2, -90],
  ["2.4ghz", 485.7, "dbpsk", 1],
  ["2.4ghz", 971.4, "dqpsk", 1, -83],
];
const ENERGY_KBPS = [394.8, 789.7, 1579, 3159, 6318, 12_636];
const DIFFERENTIAL_KSYMPS = [487, 975, 1950, 3900, 7800, 15_600];

const send = (preset, band) =>
  runtime.payload({
    ...SEVEN,
    pathGain: { band },
    delayProfile: { meanPaths: 0.001 },
    transmitter: { preset, packetBits: 102 },
  });

describe("presets @slow", () => {
  it("are the tabled ones and no others", () => assert.equal(Object.keys(PRESETS).length, NARROWBAND.length + 12 + 5));

  for (const [band, kbps, modulation, spreading, sensitivityDbm] of NARROWBAND) {
    const preset = `${band}-${kbps}`;

    it(`${preset} has its rate`, async () => {
      const { packet, reception } = await send(preset, band);
      near(packet.bitRateBps / 1000, kbps, 0.05);
      assert.deepEqual(
        [packet.modulation, packet.spreading, packet.code, reception.bitErrors],
        [modulation, spreading, "bch-63-51", 0],
      );
    });

    if (!sensitivityDbm) continue;
    it(`${preset} beats its sensitivity of ${sensitivityDbm} dBm by 1 to 5 dB`, async () => {
      const at = (powerDbm) =>
        runtime.payload({
          transmitter: { preset, powerDbm, packetBits: "255 octets" },
          noise: { noiseFigureDb: 13 },
          receiver: { implementationLossDb: 6 },
          monteCarlo: fixedTrials(600),
        });
      assert.ok((await at(sensitivityDbm - 1)).perHigh < 0.1);
      assert.ok((await at(sensitivityDbm - 5)).perLow > 0.1);
    });
  }

  for (const [step, kbps] of ENERGY_KBPS.entries()) {
    it(`the impulse radios of ${DIFFERENTIAL_KSYMPS[step]} ksym/s have their rates`, async () => {
      const [energy, differential] = [
        await send(`uwb-energy-${kbps}`, "uwb"),
        await send(`uwb-differential-${DIFFERENTIAL_KSYMPS[step]}`, "uwb"),
      ];
      // The table takes the code's rate as 0.81, and 51/63 is 0.06% less.
      near((energy.packet.bitRateBps / 1000 / (51 / 63)) * 0.81, kbps, kbps < 1000 ? 0.1 : 0.5);
      near(differential.packet.symbolRateHz / 1000, DIFFERENTIAL_KSYMPS[step], 0.5);
      assert.deepEqual(
        [energy, differential].map(({ reception }) => [reception.detector, reception.bitErrors]),
        [
          ["energy", 0],
          ["differential", 0],
        ],
      );
    });
  }

  it("count the preamble, the header and the MAC's octets in the air time, and lost packets in the goodput", async () => {
    const row = await runtime.payload({
      transmitter: { preset: "2.4ghz-485.7", packetBits: 2040 },
      noise: { mode: "ebn0", levelDb: 8.5 },
      receiver: {},
      monteCarlo: fixedTrials(200),
    });
    const frameBits = 8 * (7 + 255 + 2);
    near(row.airTimeS, (90 + 1 + 31 * 4 + frameBits + 12 * Math.ceil(frameBits / 51)) / 600e3, 1e-12);
    near(row.airTimeS, 4.718e-3, 5e-7);
    assert.ok(row.per > 0 && row.per < 1);
    near(row.goodputBps, ((1 - row.per) * 2040) / row.airTimeS, 1e-6);
  });

  it("warn when the channel is of another band", async () =>
    assert.match((await send("2.4ghz-485.7", "900mhz")).warnings.join(), /preset is for 2.4 GHz/));
});
