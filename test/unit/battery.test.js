const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { parseValues } = require("../../dist/src/params/values");
const { BATTERY_FIELDS } = require("../../dist/src/network/energy/fields");
const { near } = require("../support/statistics");

const ROW = { txShare: 0.01, rxShare: 0.02, sleepShare: 0.97, wakeupsPerS: 10, throughputBps: 2400, txPowerDbm: 0 };
const CHIP = { radio: "nrf52840-chip" };
const doubtOn = (settings, row = {}) => wban.battery({ ...ROW, ...row }, settings).warning ?? "";

describe("the nRF52840", () => {
  it("draws 6.40 mA to send at 0 dBm and 6.26 mA to listen, as a whole chip", () => {
    const row = wban.battery(ROW, CHIP);
    near(row.currentTxUa, 64, 1e-9);
    near(row.currentRxUa, 125.2, 1e-9);
    near(row.currentWakeUa, 10 * 0.14 * 6.26, 1e-9);
    near(wban.battery({ ...ROW, txPowerDbm: 8 }, CHIP).currentTxUa, 148 + 16, 1e-9);
  });

  it("is the whole chip on a fresh node, with no doubt", () =>
    assert.equal(doubtOn({ radio: BATTERY_FIELDS.radio.fresh }, { linkBand: "2.4ghz" }), ""));

  it("keeps the currents of its radio alone in a saved flow, with a doubt", () => {
    const row = wban.battery(ROW);
    near(row.currentTxUa + row.currentRxUa, 48 + 92, 1e-9);
    assert.match(row.warning, /radio alone.*whole chip/);
    assert.deepEqual(parseValues("radio", BATTERY_FIELDS.radio, "all"), ["cc2420", "cc2650", "nrf52840", "custom"]);
  });
});

describe("a battery is in doubt", () => {
  it("where the link is in another band than the chip", () => {
    assert.match(doubtOn(CHIP, { linkBand: "uwb" }), /2.4 GHz radio, and this link's band is UWB/);
    assert.match(doubtOn({ radio: "cc2650" }, { linkBand: "400mhz" }), /band is 400 MHz/);
    assert.equal(doubtOn({ radio: "custom" }, { linkBand: "uwb" }) + doubtOn(CHIP), "");
  });

  it("where a CR2032 cannot give the current", () => {
    assert.match(doubtOn({ radio: "custom", txMa: 160 }), /over 30 mA at its peak.*CR2032/);
    assert.match(doubtOn({ ...CHIP, sensorUa: "160 mA" }), /CR2032/);
    assert.match(doubtOn({ ...CHIP, sensorUa: "5 mA" }), /over 3 mA on average/);
    assert.equal(doubtOn({ radio: "custom", txMa: 160, cell: "custom" }) + doubtOn({ radio: "cc2420" }), "");
  });
});
