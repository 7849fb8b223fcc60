const assert = require("node:assert/strict");
const { parseValues } = require("../../dist/src/params/values");
const { CATALOG } = require("../../dist/src/link/registry");

function reads(cases) {
  for (const [param, typed, expected] of cases) {
    const [stage, name] = param.split(".");
    it(`"${typed}"`, () => {
      const values = parseValues(param, CATALOG[stage].fields[name], typed);
      assert.deepEqual(
        values.map((value) => (value === "auto" ? value : Number(value.toPrecision(9)))),
        expected,
      );
    });
  }
}

const DISTANCE = "topology.distanceMm";

describe("a unit in a sweep's list holds for the bare numbers before it", () =>
  reads([
    [DISTANCE, "60, 80, 100 cm", [600, 800, 1000]],
    [DISTANCE, "60 80 100 cm", [600, 800, 1000]],
    [DISTANCE, "0,5; 1; 1,5 m", [500, 1000, 1500]],
    [DISTANCE, "100, 50, 10 cm", [1000, 500, 100]],
    [DISTANCE, "60, 100, 80 cm", [600, 1000, 800]],
    [DISTANCE, "60, 80 cm, 1, 2 m", [600, 800, 1000, 2000]],
    [DISTANCE, "10:10:30, 50 cm", [100, 200, 300, 500]],
    [DISTANCE, "5, 10:10:30 cm", [50, 100, 200, 300]],
    [DISTANCE, "log:1:100 cm:3", [10, 100, 1000]],
    ["interference.offsetHz", "-2, 0, 2 MHz", [-2e6, 0, 2e6]],
    ["interference.dutyCycle", "0.5, 1, 5%", [0.005, 0.01, 0.05]],
    ["transmitter.powerDbm", "0.1, 1, 10 mW", [-10, 0, 10]],
    ["transmitter.packetBits", "20, 100, 255 bytes", [160, 800, 2040]],
    ["transmitter.bitRateBps", "auto, 100, 200 kb/s", ["auto", 1e5, 2e5]],
    ["transmitter.bitRateBps", "100:100:300 kb/s", [1e5, 2e5, 3e5]],
  ]));

describe("bare numbers keep the field's own unit where that reads better", () =>
  reads([
    [DISTANCE, "200, 500, 1 m", [200, 500, 1000]],
    [DISTANCE, "100, 200, 10 m", [100, 200, 10000]],
    [DISTANCE, "2000, 1000, 50 cm", [2000, 1000, 500]],
    [DISTANCE, "10 cm, 500, 1 m", [100, 500, 1000]],
    [DISTANCE, "1 m, 1500", [1000, 1500]],
    [DISTANCE, "100:100:300, 1 m", [100, 200, 300, 1000]],
    [DISTANCE, "log:100:10 m:3", [100, 1000, 10000]],
    ["interference.offsetHz", "0, 500000, 1 MHz", [0, 5e5, 1e6]],
    ["interference.dutyCycle", "0.01, 0.02, 5%", [0.01, 0.02, 0.05]],
    ["transmitter.powerDbm", "-20, -10, 1 mW", [-20, -10, 0]],
    ["transmitter.packetBits", "256, 1024, 255 bytes", [256, 1024, 2040]],
  ]));
