const assert = require("node:assert/strict");
const { stateOf } = require("../../dist/nodes/runtime/results/tab");
const wban = require("../../dist/src");
const { failureInWords, inPlainWords } = require("../../dist/src/params/words");
const { RESULT_CATALOG } = require("../../dist/src/results/fields");
const { sweepFile } = require("../support/files");
const { SEVEN, chain } = require("../support/flows");
const { body, resultsOf, rowsOf } = require("../support/networks");
const { runtime, until } = require("../support/runtime");

const shows = (id, test) => until(() => test(runtime.status(id).text ?? ""), `the status of ${id}`);
const showsLike = (id, pattern) => shows(id, (text) => pattern.test(text));

describe("a refusal", () => {
  for (const [id, params, forPrograms, forPeople] of [
    ["topology", { distanceMm: 0 }, /^distanceMm: 0 is out/, "Distance: 0 is out"],
    ["transmitter", { powerDbm: 99 }, /^powerDbm: 99 is out/, "Power: 99 is out"],
    ["receiver", { detector: "energy" }, /^detector: "energy" cannot/, "Detector: “Energy” cannot"],
    ["pathGain", { model: "measured" }, /^model: "measured" has no/, "Model: “Measured site to site, 2.36 GHz” has no"],
  ])
    it(`of ${Object.keys(params)} has its name for a catch node, and its label in the status and the sidebar`, async () => {
      await runtime.deploy(chain({ ...SEVEN, [id]: { name: "Mine: first" } }));
      runtime.send({ params: { [id]: params } });
      assert.match(await runtime.error(), forPrograms);
      await shows(id, (text) => text.startsWith(forPeople));
      const { errors } = stateOf(runtime.red, "tab");
      assert.equal(errors.length, 1);
      assert.ok(errors[0].startsWith(`Mine: first: ${forPeople}`), errors[0]);
      assert.equal(failureInWords(errors[0], RESULT_CATALOG), errors[0]);
    });

  it("of a saved setting has its label at deploy", async () => {
    await runtime.deploy(chain({ fit: { confidence: 2 } }));
    await showsLike("fit", /^Confidence: 2 is out of range/);
  });

  it("in a stored row finds its field by its node, or by its choice", () => {
    assert.match(
      failureInWords("transmitter: powerDbm: 99 is out of range.", RESULT_CATALOG),
      /^transmitter: Power: 99/,
    );
    assert.match(failureInWords('Mine: model: "trace" needs', RESULT_CATALOG), /^Mine: Distribution: “Measured trace”/);
  });

  it("of a program's own names keeps them", () => {
    const text = 'msg.params.noise: "leveldb" is an unknown name. Did you mean levelDb?';
    assert.equal(inPlainWords(text, RESULT_CATALOG), text);
  });
});

describe("a status", () => {
  it("counts one path in the singular, with no spread", async () => {
    await runtime.payload({ import: {}, analyzer: {} }, { payload: sweepFile([[7.3, 0.003]]), filename: "one.s2p" });
    for (const id of ["import", "analyzer"]) await showsLike(id, /[,;] 1 path\b(?!, spread)/);
  });

  it("says which gain of a sweep the import node and the analyzer show", async () => {
    // A notch of 40 dB round the carrier, which takes a tenth of the sweep.
    const lines = Array.from(
      { length: 100 },
      (_, k) => `${2 + k / 100} 0 0 ${k >= 40 && k < 50 ? -60 : -20} 0 0 0 0 0`,
    );
    const file = ["# GHz S DB R 50", ...lines].join("\n");
    await runtime.payload({ import: { carrierHz: 2.45e9 }, analyzer: {} }, { payload: file, filename: "notch.s2p" });
    await showsLike("import", /dB at 2\.45 GHz/);
    await showsLike("analyzer", /^-20\.5 dB, the mean over 2 GHz to 2\.99 GHz/);
  });
});

describe("a network's doubt", () => {
  const BRIEF = { runs: 1, durationS: 1 };

  it("does not say that a relay gains nothing where the model has no data", async () => {
    const settings = body(["left-wrist", "right-wrist"], {}, { pathGain: { model: "measured" } });
    const [left, right] = await rowsOf(settings, { relay: "chest", ...BRIEF });
    assert.match(left.warning, /not used for Left wrist: the path gain model has no data/);
    assert.doesNotMatch(left.warning + right.warning, /no sensor gains/);
    const [alone] = await rowsOf(body(["right-wrist"], {}, { pathGain: { model: "measured" } }), {
      relay: "chest",
      ...BRIEF,
    });
    assert.match(alone.warning, /no sensor gains by it/);
  });

  it("does not tell a relay that always listens to sleep longer", async () => {
    const mac = { access: "csma", beaconPeriodMs: 0, relay: "chest", relayFor: "listed", relayed: ["head"], ...BRIEF };
    const { row, doubts } = wban.battery((await resultsOf(body(2), mac))[0]);
    assert.ok(row.sleepShare < 1e-6 && row.wakeupsPerS > 0);
    assert.doesNotMatch(doubts.join(), /wake-ups/);
  });

  it("on slow wake-ups is gone with the shortest sleep that it proposes", async () => {
    const doubtsWith = async (mac) =>
      wban
        .battery((await resultsOf(body(1), { ...BRIEF, ...mac }))[0], { radio: "custom", wakeMs: 123.4 })
        .doubts.join();
    const [, leastSleepUs] = /wake-ups would take longer.* to (\d+ µs) or more/.exec(await doubtsWith({}));
    assert.doesNotMatch(await doubtsWith({ leastSleepUs }), /wake-ups/);
  });
});

describe("the library's topology of a network", () => {
  it("is the first sensor's link, and says where the others are", () => {
    const settings = { mode: "network", sensors: ["chest", "head"] };
    const { link, linkIndex, doubts } = wban.topology(undefined, settings);
    const [first] = wban.simulateNetwork({ topology: settings });
    assert.deepEqual([link.tx, link, linkIndex], ["chest", first.link, first.linkIndex]);
    assert.match(doubts.join(), /simulateNetwork/);
    assert.deepEqual(wban.topology(undefined, { ...settings, sensors: ["head"] }).doubts, []);
  });
});
