const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { distinguish } = require("../../dist/src/results/names");
const { estimateText, scaleFor } = require("../../dist/src/results/numbers");
const { resolvedSettings } = require("../../dist/src/link/settings/resolved");
const { SEVEN } = require("../support/flows");
const { fc, holds } = require("../support/properties");

describe("an estimate", () => {
  for (const [args, text] of [
    [[27.6312, 27.1049, 28.1633], "27.6 (27.1 to 28.2)"],
    [[1.656e-4, 1.34e-4, 2.01e-4], "1.7e-4 (1.3e-4 to 2.0e-4)"],
    [[28183, 25011, 31402], "28000 (25000 to 31000)"],
    [[-23.4375, -23.61, -23.27], "−23.44 (−23.61 to −23.27)"],
    [[3e-5, 7.6e-7, 1.67e-4], "3e-5 (8e-7 to 1.7e-4)"],
    [[102.6541, 102.6541, 102.6541], "103"],
    [[99.996, 99.2, 100, 100], "99.996 (99.2 to 100)"],
  ])
    it(`of ${args.slice(0, 3).join(", ")} has the digits that its interval bears`, () =>
      assert.equal(estimateText(...args), text));

  it("is in the unit that suits its column", () =>
    assert.deepEqual(
      [scaleFor("b/s", [2400, 35_000]), scaleFor("ms", [0.2, 0.4, 3]), scaleFor("days", [0.5]), scaleFor("dB", [4000])],
      [
        { unit: "kb/s", size: 1000 },
        { unit: "µs", size: 0.001 },
        { unit: "hours", size: 1 / 24 },
        { unit: "dB", size: 1 },
      ],
    ));
});

describe("names", () => {
  it("are never blank and never equal", () => {
    const identity = fc.record({
      names: fc.array(fc.constantFrom("A", "Branch 1", "Branch 2", "A, branch 1", "Rake"), { maxLength: 2 }),
      settings: fc.record(
        { "receiver.detector": fc.constantFrom("auto", "rake"), "noise.levelDb": fc.constantFrom(1, 1.00001, 2) },
        { requiredKeys: [] },
      ),
    });
    holds(
      fc.property(fc.array(identity, { minLength: 2, maxLength: 6 }), (all) => {
        assert.equal(new Set(distinguish(all).filter(Boolean)).size, all.length);
      }),
    );
  });

  it("have the one setting that tells all apart, with the digits that it takes", () => {
    const of = (detector, levelDb) => ({
      names: [],
      settings: { "receiver.detector": detector, "noise.levelDb": levelDb },
    });
    assert.deepEqual(distinguish([of("rake", 1), of("mmse", 1.00001), of("mmse", 2)]), [
      "Level 1 dB",
      "Level 1.00001 dB",
      "Level 2 dB",
    ]);
  });

  for (const band of ["auto", "900mhz"]) {
    it(`resolve "auto" as the stages do, with the band at ${band}`, () => {
      const { recipe, packet, pathGain, profile, reception } = wban.simulate({ ...SEVEN, pathGain: { band } });
      const resolved = resolvedSettings(recipe);
      for (const name of ["modulation", "pulse", "samplesPerSymbol", "sampleRateHz", "bitRateBps", "powerDbm"])
        assert.equal(resolved[`transmitter.${name}`], packet[name], name);
      assert.deepEqual(
        [resolved["pathGain.band"] ?? band, resolved["delayProfile.model"], resolved["receiver.detector"]],
        [pathGain.band, profile.model, reception.detector],
      );
    });
  }
});
