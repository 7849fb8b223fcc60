const assert = require("node:assert/strict");
const { WbanError } = require("../../dist/src");
const { targetsOf } = require("../../dist/src/params/catalog");
const { parseField, parseParams, parseSettings } = require("../../dist/src/params/parse");
const { parseValues } = require("../../dist/src/params/values");
const { CATALOG } = require("../../dist/src/link/registry");
const { fc, holds } = require("../support/properties");

const TARGETS = targetsOf(CATALOG);
const fieldOf = (param) => TARGETS.find((target) => target.param === param).field;
const parse = (param, value) => parseField(param.split(".")[1], fieldOf(param), value);
const values = (param, typed) => parseValues(param, fieldOf(param), typed);

describe("the parser of fields", () => {
  for (const [param, typed, expected] of [
    ["topology.distanceMm", " 30 cm ", 300],
    ["topology.distanceMm", "0.3M", 300],
    ["topology.distanceMm", "2,5", 2.5],
    ["topology.distanceMm", "0,300 m", 300],
    ["topology.distanceMm", "1 500", 1500],
    ["topology.distanceMm", "1,500.5", 1500.5],
    ["topology.heightCm", "1.71 m", 171],
    ["noise.levelDb", "\u22123,5\u00a0dB", -3.5],
    ["transmitter.sampleRateHz", "2.4 GHz", 2.4e9],
    ["transmitter.powerDbm", "1 mW", 0],
    ["transmitter.packetBits", "255 bytes", 2040],
    ["transmitter.modulation", "16-QAM", "16qam"],
    ["delayProfile.decayNs", "0,1 µs", 100],
    ["delayProfile.meanPaths", "", "auto"],
    ["pathGain.band", "2.4 GHz", "2.4ghz"],
    ["pathGain.band", "2,4 ghz", "2.4ghz"],
    ["pathGain.band", "0.9 GHz", "900mhz"],
    ["pathGain.direction", 90, "90"],
    ["pathGain.shadowing", "OFF", false],
    ["topology.tx", "Left Wrist", "left-wrist"],
    ["topology.seed", "0", 0],
  ]) {
    it(`reads ${JSON.stringify(typed)} for ${param}`, () => assert.equal(parse(param, typed), expected));
  }

  for (const [param, typed, message] of [
    [
      "topology.distanceMm",
      "30 kg",
      /^distanceMm: "30 kg" is not a length\. Type millimetres, or a number with mm, cm or m\.$/,
    ],
    ["topology.distanceMm", "1,500", /"1,500" is ambiguous\. Type 1500 or 1\.5\./],
    ["topology.distanceMm", "", /distanceMm: "" is not a length/],
    ["topology.distanceMm", NaN, /distanceMm: NaN is not a length/],
    ["topology.distanceMm", 0, /distanceMm: 0 is out of range\. Type a value from/],
    ["topology.distanceMm", "0x10", /not a length/],
    ["topology.distanceMm", "3 00", /not a length/],
    ["topology.distanceMm", true, /not a length/],
    ["topology.distanceMm", "${FAR}", /environment variable "\$\{FAR\}" is not set/],
    ["receiver.fingers", 2.5, /not a whole number/],
    ["pathGain.band", "5ghz", /band: "5ghz" is not one of the choices\. Choose “Auto.*”, “400 MHz”/],
    ["pathGain.band", "constructor", /not one of the choices/],
  ]) {
    it(`refuses ${JSON.stringify(typed)} for ${param}`, () => assert.throws(() => parse(param, typed), { message }));
  }

  it("suggests the nearest name", () => {
    assert.throws(() => parseSettings("noise", CATALOG.noise.fields, { levelDB: 3 }), /Did you mean levelDb\?/);
  });

  it("lets a field be blank only while it has no effect", () => {
    assert.equal(parseParams(CATALOG.noise.fields, { levelDb: "" }).levelDb, 10);
    assert.throws(() => parseParams(CATALOG.noise.fields, { mode: "snr", levelDb: "" }), /levelDb/);
  });

  it("accepts every default", () => {
    for (const { param, field } of TARGETS) assert.equal(parse(param, String(field.default)), field.default, param);
  });

  it("reads any length back, in any unit, case and spacing", () => {
    const spaces = fc.constantFrom("", " ", "  ", "\u00a0");
    holds(
      fc.property(
        fc.integer({ min: 1, max: 999_999 }),
        fc.constantFrom(["mm", 1], ["CM", 10], ["m", 1000]),
        spaces,
        spaces,
        (mm, [unit, size], before, between) => {
          assert.equal(parse("topology.distanceMm", `${before}${mm / size}${between}${unit}`), mm);
        },
      ),
    );
  });

  it("gives a value of the field, or an error that names it, whatever it is fed", () => {
    const numeric = fc.string({ unit: fc.constantFrom(..."0123456789.,e-+ mkdB%−") });
    holds(
      fc.property(fc.constantFrom(...TARGETS), fc.oneof(fc.anything(), numeric), ({ name, field }, typed) => {
        let value;
        try {
          value = parseField(name, field, typed);
        } catch (error) {
          return error instanceof WbanError && error.message.startsWith(`${name}: `);
        }
        if (field.kind === "number") return value === field.default || (value >= field.min && value <= field.max);
        return field.kind === "flag" ? typeof value === "boolean" : Object.hasOwn(field.options, value);
      }),
      5000,
    );
  });
});

describe("the values of a sweep", () => {
  for (const [param, typed, expected] of [
    ["noise.levelDb", "0:2:10", [0, 2, 4, 6, 8, 10]],
    ["noise.levelDb", "−0.2 : 0.1 : 0.3", [-0.2, -0.1, 0, 0.1, 0.2, 0.3]],
    ["noise.levelDb", "6:-3:0", [6, 3, 0]],
    ["noise.levelDb", "1:3", [1, 2, 3]],
    ["noise.levelDb", "0:0,5:1", [0, 0.5, 1]],
    ["noise.levelDb", "0,5; 1,5", [0.5, 1.5]],
    ["noise.levelDb", "[1,2,5]", [1, 2, 5]],
    ["noise.levelDb", "1 2 -5", [1, 2, -5]],
    ["noise.levelDb", "0:2:4, 9", [0, 2, 4, 9]],
    ["noise.levelDb", [3, "4 dB"], [3, 4]],
    ["topology.distanceMm", "10:10:30 cm", [100, 200, 300]],
    ["topology.distanceMm", "30 cm, 1 m", [300, 1000]],
    ["topology.distanceMm", "log:10:1000:3", [10, 100, 1000]],
    ["pathGain.band", "all", ["400mhz", "600mhz", "900mhz", "2.4ghz", "uwb"]],
    ["pathGain.band", "UWB,2.4 GHz", ["uwb", "2.4ghz"]],
    ["pathGain.shadowing", "all", [false, true]],
  ]) {
    it(`reads ${JSON.stringify(typed)}`, () => assert.deepEqual(values(param, typed), expected));
  }

  for (const [typed, message] of [
    ["0:0:10", /step of zero/],
    ["0:-1:10", /steps away from its end/],
    ["0:1e-9:10", /the limit is 100000/],
    ["2,5", /ambiguous/],
    ["", /no values/],
    ["all", /needs a field with a list of choices/],
    ["log:0:10:5", /above zero/],
    ["0:100:1000", /out of range/],
  ]) {
    it(`refuses "${typed}"`, () => assert.throws(() => values("noise.levelDb", typed), message));
  }
});
