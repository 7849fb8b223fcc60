const assert = require("node:assert/strict");
const { simulate } = require("../../dist/src/link/chain/library");
const { parseField } = require("../../dist/src/params/parse");
const { parseValues } = require("../../dist/src/params/values");
const { periodUs } = require("../../dist/src/link/stages/traffic/applications");
const { PRESETS } = require("../../dist/src/phy/families");
const { RESULT_CATALOG, fieldOf } = require("../../dist/src/results/fields");
const { SEVEN } = require("../support/flows");
const { body, rowsOf } = require("../support/networks");

const read = (param, typed) => parseField(param, fieldOf(param), typed);
const swept = (param, typed) => parseValues(param, fieldOf(param), typed);
const LISTS = Object.entries(RESULT_CATALOG).flatMap(([stage, { fields }]) =>
  Object.entries(fields).flatMap(([name, field]) => (field.options ? [[`${stage}.${name}`, field]] : [])),
);

function refusalOf(param, typed) {
  try {
    read(param, typed);
  } catch ({ message }) {
    return message;
  }
  return assert.fail(`${param} took ${typed}`);
}

const proposedIn = (refusal) => [...refusal.matchAll(/“(.*?)”/g)].map(([, label]) => label);

describe("a typed choice", () => {
  it("may be any label or name of any list, in any letter case, beside any other", () => {
    for (const [param, { kind, options }] of LISTS) {
      const readList = kind === "choices" ? read : swept;
      const entries = Object.entries(options);
      for (const [one, label] of entries) {
        assert.deepEqual([read(param, label.toUpperCase())].flat(), [one], label);
        for (const [other, otherLabel] of entries.filter(([option]) => option !== one))
          for (const typed of [`${label}, ${otherLabel}`, `${label};${other}`, `${one},${other}`])
            assert.deepEqual(readList(param, typed), [one, other], `${param}: ${typed}`);
      }
    }
  });

  it("may be a part of a label that no other has", () => {
    assert.deepEqual(
      swept("transmitter.preset", "2.4 GHz, 971.4 kb/s (π/4-DQPSK), 485,7 kb/s, IEEE 802.15.4, bluetooth le 1m"),
      ["2.4ghz-971.4", "2.4ghz-485.7", "802.15.4", "ble-1m"],
    );
    assert.match(refusalOf("transmitter.preset", "2.4 GHz"), /fits 4 of the choices/);
  });

  it("of 802.15.6 says so, and is never hinted towards 802.15.4", () => {
    for (const { label, frame } of Object.values(PRESETS)) assert.equal(label.includes("802.15.6"), !frame, label);
    for (const typed of ["802.15.6", "IEEE 802.15.6", "ieee802.15.6-2012", "802.15.6, 250 kb/s"]) {
      const labels = proposedIn(refusalOf("transmitter.preset", typed));
      assert.ok(labels.length > 0 && labels.every((label) => label.startsWith("802.15.6")), labels.join());
    }
    assert.equal(proposedIn(refusalOf("topology.tx", "left wirst"))[0], "Left wrist");
  });

  it("is refused in a few words, with choices that can be typed as they stand", () => {
    for (const [param] of LISTS) {
      for (const typed of ["", "nonsense ".repeat(30), null, {}]) {
        const refusal = refusalOf(param, typed);
        assert.ok(refusal.length <= 300 && proposedIn(refusal).length > 0, refusal);
        for (const label of proposedIn(refusal)) read(param, `“${label}”`);
      }
    }
  });
});

describe("a number with an ambiguous comma", () => {
  it("is refused with both readings, each with its unit", () => {
    const [, ...readings] = /Type (.*) or (.*)\.$/.exec(refusalOf("pathGain.frequencyHz", "2,400 MHz"));
    assert.deepEqual(
      readings.map((typed) => read("pathGain.frequencyHz", typed)),
      [2.4e9, 2.4e6],
    );
  });
});

describe("a typed time", () => {
  it("may be in minutes, hours or days", () => {
    for (const [param, typed, value] of [
      ["mac.durationS", "2 min", 120],
      ["mac.durationS", "1,1 h", 3960],
      ["mac.durationS", "7 Days", 604_800],
      ["traffic.deadlineMs", "5 minutes", 300_000],
      ["mac.guardUs", "0.5min", 3e7],
    ])
      assert.equal(read(param, typed), value, typed);
    assert.deepEqual(swept("traffic.periodS", "1, 2, 5 min"), [60, 120, 300]);
    assert.deepEqual(swept("traffic.periodS", "30 s, 1:1:2 h"), [30, 3600, 7200]);
    assert.match(refusalOf("mac.durationS", "2 m"), /is not a time.*min, h or d/);
  });
});

describe("traffic that is typed as a period", () => {
  const every = { payloadBytes: "20 bytes", periodS: "5 min" };
  const linkWith = (traffic) => simulate({ ...SEVEN, transmitter: { packetBits: 8 }, traffic });

  it("has that period exactly, and the rate that follows", () => {
    const { traffic, doubts } = linkWith(every);
    assert.deepEqual([periodUs(traffic), traffic.bitRateBps, doubts], [3e8, 160 / 300, linkWith({}).doubts]);
  });

  it("gives a network the rows of the same rate", async () => {
    const mac = { durationS: "2 min", runs: 2, beaconPeriodMs: "1 s" };
    const [[byPeriod], [byRate]] = await Promise.all(
      [{ periodS: "0.5 min" }, { bitRateBps: 8 }].map((load) => rowsOf(body(1, { payloadBytes: 30, ...load }), mac)),
    );
    for (const column of ["throughputBps", "latencyMsMean", "deliveryRatio"])
      assert.ok(byRate[column] > 0 && byPeriod[column] === byRate[column], column);
  });

  it("says that a rate beside it is not used", () => {
    const { traffic, doubts } = linkWith({ ...every, bitRateBps: 9600 });
    assert.equal(traffic.bitRateBps, 160 / 300);
    assert.match(doubts.join(), /traffic.bitRateBps was set but not used/);
  });
});
