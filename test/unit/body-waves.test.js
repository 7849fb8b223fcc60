const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { SITES } = require("../../dist/src/propagation/body/sites");
const { FITTED } = require("../../dist/src/propagation/models/body-fit");
const { wavesAt } = require("../../dist/src/propagation/models/body-waves");
const { creepingLoss } = require("../../dist/src/propagation/models/creeping");
const { musclePermittivity } = require("../../dist/src/propagation/models/tissue");
const { fitConstants } = require("../fit/constants");
const { bvhOf } = require("../support/bvh");
const { errorsOf } = require("../support/nicta");
const { dB, deviation, mean, near, within } = require("../support/statistics");

const channelOf = (topology, pathGain, options) =>
  wban.simulate({ topology: { mode: "sites", ...topology }, pathGain: { model: "body", ...pathGain } }, options);
const gainOf = (...settings) => channelOf(...settings).pathGain;
const PAIRS = Object.keys(SITES).flatMap((tx) => Object.keys(SITES).flatMap((rx) => (tx < rx ? { tx, rx } : [])));
const mirrored = (site) => site.replace(/left|right/, (side) => (side === "left" ? "right" : "left"));

describe("the creeping wave", () => {
  it("sees muscle with Gabriel's permittivity and conductivity", () => {
    const { re, im } = musclePermittivity(2.4e9);
    near(re, 52.79, 0.005);
    near(-im * 2 * Math.PI * 2.4e9 * 8.854e-12, 1.705, 0.0005);
  });

  it("loses within 15% of the exact series for a cylinder of muscle", () => {
    const series = [
      [0.15, 900e6, { normal: 0.67 }],
      [0.09, 900e6, { normal: 0.87 }],
      [0.15, 2.4e9, { normal: 0.88, tangential: 1.77 }],
      [0.09, 2.4e9, { normal: 1.23, tangential: 2.46 }],
      [0.15, 6489.6e6, { normal: 1.26, tangential: 2.47 }],
      [0.09, 6489.6e6, { normal: 1.75, tangential: 3.45 }],
    ];
    for (const [radiusM, hertz, slopes] of series)
      for (const [polarisation, dbPerCm] of Object.entries(slopes))
        near(creepingLoss(hertz, polarisation)(radiusM) / 100 / dbPerCm, 1, 0.15, `${hertz} Hz, ${polarisation}`);
  });

  it("loses more round a stouter trunk, at a higher carrier, and with its field along the skin", () => {
    const directDb = (topology, pathGain) => gainOf({ tx: "chest", rx: "back", ...topology }, pathGain).directDb;
    assert.ok(directDb({ girthCm: 120 }) < directDb() - 5);
    assert.ok(directDb({}, { band: "uwb" }) < directDb() - 10 && directDb({}, { band: "900mhz" }) > directDb() + 10);
    assert.ok(directDb({}, { polarisation: "normal" }) > directDb() + 15);
  });
});

describe("the path gain `body`", () => {
  it("is free space less the antennas' loss, where nothing is in the way", () => {
    const { link, pathGain } = channelOf({ tx: "chest", rx: "waist" }, { frequencyHz: 2.4e9 });
    near(
      pathGain.directDb,
      20 * Math.log10(124.9135 / (4 * Math.PI * link.distanceMm)) - FITTED.antennasLossDb.value,
      0.01,
    );
  });

  it("adds the room's echoes, except in an anechoic chamber, and the extra gain to both", () => {
    const link = { tx: "left-wrist", rx: "back", posture: "walking" };
    const [room, anechoic, more] = [{}, { environment: "anechoic" }, { extraGainDb: 7 }].map((one) =>
      gainOf(link, one),
    );
    near(room.meanDb, dB(10 ** (room.directDb / 10) + 10 ** (room.roomDb / 10)), 1e-9);
    near(anechoic.meanDb, room.directDb, 1e-9);
    for (const part of ["directDb", "roomDb", "gainDb"]) near(more[part], room[part] + 7, 1e-9, part);
  });

  it("is within 5.5 dB of NICTA's 27 losses, where the models of a distance are not", () => {
    assert.ok(errorsOf({ model: "body" }).at(-1) <= 5.5);
    near(errorsOf({ model: "nict-2008" })[0], 24.8, 0.05);
  });

  it("has the five constants that the script fits, and is within 6.5 dB of each pair that the fit has not seen", () => {
    const { constants, unseenErrorDb } = fitConstants();
    const expected = Object.entries(constants).map(([name, value]) => [
      name,
      { value, mark: "fitted", source: "nictaFit" },
    ]);
    assert.deepEqual(Object.entries(FITTED), expected);
    assert.ok(expected.length <= 5 && unseenErrorDb <= 6.5);
  });

  it("has its own error as its shadowing", () => {
    const errorsDb = Array.from({ length: 2000 }, (_, trial) => gainOf({}, {}, { trial })).map(
      ({ gainDb, meanDb }) => gainDb - meanDb,
    );
    const sigmaDb = FITTED.sigmaDb.value;
    within(mean(errorsDb), 0, sigmaDb / Math.sqrt(2000));
    within(deviation(errorsDb), sigmaDb, sigmaDb / Math.sqrt(4000));
    assert.equal(gainOf({}, { shadowing: false }).sigmaDb, 0);
  });

  for (const posture of ["standing", "sitting", "lying", "walking", "running"]) {
    it(`is the same both ways, and in a mirror, between all sites: ${posture}`, () => {
      const halfS = { walking: 0.55, running: 0.385 }[posture] ?? 0;
      for (const { tx, rx } of PAIRS) {
        const at = (from, to, timeS) => gainOf({ tx: from, rx: to, posture, timeS, draws: "per-link" });
        const there = at(tx, rx, 0.2);
        assert.deepEqual(at(rx, tx, 0.2), there);
        near(at(mirrored(tx), mirrored(rx), 0.2 + halfS).meanDb, there.meanDb, 0.01, `${tx} to ${rx}`);
        assert.ok(there.meanDb < -20 && there.meanDb > -76, `${tx} to ${rx}`);
      }
    });
  }

  it("has no jump in time, even with no room to hide one", () => {
    const setting = { frequencyHz: 2.45e9, polarisation: "tangential", environment: "anechoic" };
    for (const link of PAIRS.flatMap((pair, i) => ({
      ...pair,
      heightCm: 171,
      posture: i % 2 ? "walking" : "running",
    }))) {
      const at = (timeS) => wavesAt(link, undefined, timeS, setting).directDb;
      // A jump survives halving the interval with the largest change, and a slope does not.
      const levels = Array.from({ length: 49 }, (_, i) => at(i / 40));
      const changes = levels.slice(1).map((level, i) => Math.abs(level - levels[i]));
      let [start, length] = [changes.indexOf(Math.max(...changes)) / 40, 1 / 40];
      for (let halving = 0; halving < 14; halving++) {
        const [first, middle, last] = [0, 0.5, 1].map((share) => at(start + share * length));
        length /= 2;
        if (Math.abs(last - middle) > Math.abs(middle - first)) start += length;
      }
      near(at(start + length), at(start), 0.05, `${link.tx} to ${link.rx} at ${start} s`);
    }
  });

  it("is blocked by a limb that moves into the way, and by the head", async () => {
    // The left forearm lies across the belly, between the chest and the waist.
    const across = { "left shoulder": [0, 0, -58], "left elbow": [90] };
    const [clear, blocked] = await Promise.all(
      [{}, across].map((angles) => wban.importFile(bvhOf(() => angles, { frames: 1 }))),
    );
    const directDb = ({ channels: [from] }) =>
      gainOf({ tx: "chest", rx: "waist", posture: "imported" }, {}, { from }).directDb;
    assert.ok(directDb(blocked) < directDb(clear) - 5, `${directDb(blocked)} against ${directDb(clear)}`);
    const { link, pathGain } = channelOf({ tx: "left-ear", rx: "right-ear" });
    assert.ok(pathGain.directDb < directDb(clear) - 15 && link.distanceMm > Math.PI * 68);
  });

  it("works in every band, and says where nothing has tested it", () => {
    for (const band of ["400mhz", "600mhz", "900mhz", "uwb"])
      assert.match(channelOf({}, { band }).doubts.join(), /nothing has tested it at \d/);
    assert.match(channelOf({}, { band: "900mhz" }).doubts.join(), /measured to fall faster/);
    assert.match(channelOf({}, { polarisation: "normal" }).doubts.join(), /nothing has tested it with upright ones/);
    const { warnings, doubts, pathGain } = channelOf({ tx: "left-ear", rx: "right-pocket", posture: "sitting" });
    assert.deepEqual([doubts, pathGain.band], [[], "2.4ghz"]);
    assert.match(warnings.join(), /on the head.*in a pocket.*in this posture/);
  });

  it("is offered by the doubt of a model that knows only the distance", () => {
    assert.match(
      channelOf({ tx: "chest", rx: "back" }, { model: "nict-2008" }).doubts.join(),
      /Choose the model "body"/,
    );
  });
});
