const assert = require("node:assert/strict");
const { simulate } = require("../../dist/src/link/chain/library");
const { rehearse } = require("../../dist/src/link/chain/rehearsal");
const { applies } = require("../../dist/src/params/fields");
const { parseParams } = require("../../dist/src/params/parse");
const { STAGES } = require("../../dist/src/link/registry");
const { unreadFields } = require("../../dist/src/link/settings/unread");
const { SEVEN } = require("../support/flows");

const LINK = { ...SEVEN, transmitter: { packetBits: 8 } };
const NARROW = { ...LINK, pathGain: { band: "2.4ghz" } };

/** A link for each option of each choice of each stage, where the other settings let that choice apply. */
const everyOption = (link) =>
  Object.entries(STAGES).flatMap(([stage, { fields }]) =>
    Object.entries(stage === "import" ? {} : fields).flatMap(([name, { kind, options }]) =>
      Object.keys(kind === "choice" ? options : {}).flatMap((option) => {
        const own = { ...link[stage], [name]: option };
        return applies(fields, name, parseParams(fields, own)) ? [[stage, { ...link, [stage]: own }]] : [];
      }),
    ),
  );

const upTo = (last, chain) => {
  const order = Object.keys(STAGES);
  return Object.fromEntries(Object.entries(chain).filter(([stage]) => order.indexOf(stage) <= order.indexOf(last)));
};

function outcomeOf(chain) {
  try {
    return simulate(chain, { message: "hello" });
  } catch (error) {
    return { refusal: error.message };
  }
}

describe("a dialog's rehearsal", () => {
  it("gives the refusal of a run, for every option of every stage @slow", () => {
    const refused = new Set();
    for (const [stage, chain] of [LINK, NARROW].flatMap(everyOption)) {
      const { refusal } = outcomeOf(chain);
      assert.equal(rehearse(upTo(stage, chain), stage), refusal, JSON.stringify(chain));
      if (refusal) refused.add(stage);
    }
    assert.deepEqual([...refused], ["pathGain", "fading", "analyzer", "transmitter", "receiver", "delayProfile"]);
  });

  it("blames no stage for an earlier one, or for a chain that is not yet wired", () => {
    const rice = { topology: {}, fading: { model: "rice" } };
    assert.match(rehearse({ ...rice, pathGain: {} }, "fading"), /^kFactorDb/);
    assert.equal(rehearse({ ...rice, pathGain: { model: "cm3b" } }, "fading"), undefined);
    assert.equal(rehearse({ ...rice, pathGain: { environment: "anechoic" } }, "fading"), undefined);
    assert.equal(rehearse({ receiver: {} }, "receiver"), undefined);
  });

  it("gives up on work that would hold up the server", () => {
    const after = (transmitter) => rehearse({ transmitter, receiver: { detector: "energy" } }, "receiver");
    assert.match(after({}), /^detector/);
    assert.equal(after({ samplesPerSymbol: 65_536, preambleSymbols: 400 }), undefined);
  });
});

describe("the fields that a dialog leaves out", () => {
  /** A value off the default, for each field that a stage may ignore. */
  const OTHER = {
    pathGain: { environment: "anechoic", activity: "walking", frequencyHz: 3e9 },
    delayProfile: { direction: "90", normalize: "first-path", meanPaths: 3, decayNs: 9 },
    transmitter: { pulse: "rrc", rollOff: 0.9, preambleSymbols: 64 },
    interference: { burstMs: 2, floorDb: -33 },
    receiver: { knowledge: "preamble" },
    traffic: { bitRateBps: 77 },
  };

  it("are those of which a run says that they are not used @slow", () => {
    const whole = { ...NARROW, interference: {}, traffic: { periodS: 1 } };
    let unread = 0;
    for (const [, chain] of [LINK, whole].flatMap(everyOption)) {
      for (const [stage, others] of Object.entries(OTHER).filter(([name]) => name in chain)) {
        for (const [name, value] of Object.entries(others)) {
          const changed = upTo(stage, { ...chain, [stage]: { ...chain[stage], [name]: value } });
          const parsed = Object.fromEntries(
            Object.entries(changed).map(([one, given]) => [one, parseParams(STAGES[one].fields, given)]),
          );
          const { doubts } = applies(STAGES[stage].fields, name, parsed[stage]) ? outcomeOf(changed) : {};
          if (!doubts) continue;
          const doubted = doubts.some((doubt) => doubt.startsWith(`${stage}.${name} was set but not used`));
          assert.equal(unreadFields(stage, parsed).includes(name), doubted, `${name} of ${JSON.stringify(changed)}`);
          unread += doubted;
        }
      }
    }
    assert.ok(unread > 0);
  });
});
