const assert = require("node:assert/strict");
const { monteCarlo, toSvg } = require("../../dist/src");
const { SITES } = require("../../dist/src/propagation/body/sites");
const { CSMA_SLOT_MS, SIFS_MS, airMs, coinCellDays, exchangeMs } = require("../support/arithmetic");
const { EXAMPLES, example } = require("../support/examples");
const { ONLY_DISTANCE, runLab } = require("../support/labs");
const { berNear, dB, mean, near, normalDensity, normalTail, simpson, within } = require("../support/statistics");
const { NICT } = require("../support/tables");

const inside = (fit, name, truth) =>
  assert.ok(
    fit[`${name}Low`] <= truth && truth <= fit[`${name}High`],
    `${name}: ${truth} is not in ${fit[`${name}Low`]} to ${fit[`${name}High`]}`,
  );
const rowAt = (rows, wanted) =>
  rows.find((row) =>
    Object.entries(wanted).every(
      ([name, value]) => String(row[name]).startsWith(String(value)) && (name === "label" || row[name] === value),
    ),
  );
const falling = (values) =>
  assert.deepEqual(
    values,
    values.toSorted((a, b) => b - a),
  );

/** For a BER that varies between channels, the row's own interval gives the standard error. */
const agreesWithTheory = (row) => within(row.ber, row.berTheory, (row.berHigh - row.berLow) / 3.92, "BER");

/** kT at 290 K and the default noise figure, in dBm/Hz. */
const NOISE_DBM_PER_HZ = -173.975 + 13;

/** The comparison of lab 14: a column of the measured rows, by site. */
function assertMeasured(rows, column, sign, lossesDb, toleranceDb) {
  const at = (tx) => sign * rowAt(rows, { label: "Measured", tx })[column];
  assert.equal(rows.length, 12);
  for (const [tx, lossDb] of Object.entries(lossesDb))
    near(at(tx) - at("right-wrist"), lossDb - lossesDb["right-wrist"], toleranceDb, tx);
  assert.match(rowAt(rows, { label: "Distance only", tx: "left-wrist" }).warning, ONLY_DISTANCE);
}
const STANDING_DB = { "right-wrist": 44.5, chest: 65.3, back: 75.3, "left-wrist": 74.7 };

/** The loss across a room, from annex E of IEEE 802.15.4. */
const roomLossDb = (distanceMm) =>
  distanceMm <= 8000 ? 40.2 + 20 * Math.log10(distanceMm / 1000) : 58.5 + 33 * Math.log10(distanceMm / 8000);

const CHECKS = {
  async "00"({ sent, charts }) {
    assert.equal(sent("receiver", 1)[0].reception.text, "Hello, body!");
    assert.deepEqual(charts.map(({ title }) => title).sort(), [
      "Bit error rate",
      "Links on the body",
      "Power delay profile",
      "Waveform",
    ]);
    assert.equal(sent("monte-carlo").length, 10);
    const standardError = ({ berLow, berHigh }) => (berHigh - berLow) / 3.92;
    for (const point of [0, 3]) {
      const [fast, { row }] = [sent("monte-carlo")[point], await monteCarlo(sent("receiver")[point])];
      within(fast.ber, row.ber, Math.hypot(standardError(fast), standardError(row)), "BER");
    }
  },
  "01"({ sent }) {
    const [{ pathGain, noise, reception }] = sent("receiver");
    near(pathGain.meanDb, -41.6, 0.005);
    near(noise.ebN0Db, -40 + pathGain.gainDb - NOISE_DBM_PER_HZ - dB(1.2e6), 1e-3);
    near(1 - (1 - normalTail(Math.sqrt(2 * 10 ** (reception.requiredEbN0Db / 10)))) ** 2048, 0.1, 1e-3);
  },
  "02"({ sent }) {
    NICT.forEach(([, , , sigmaDb, meanDb], i) =>
      within(sent("monte-carlo")[i].gainDbMean, meanDb, sigmaDb / Math.sqrt(20_000), "mean", 0.005),
    );
    assert.equal(sent("path-gain").length, 900);
  },
  "03"({ sent }) {
    [24.2, 1.49].forEach((spread, i) =>
      within(
        sent("monte-carlo")[i].rmsDelaySpreadNsMean,
        spread,
        sent("monte-carlo")[i].rmsDelaySpreadNsStd * Math.sqrt(1 / 5e4 + 1 / 4e5),
        "spread",
        spread > 10 ? 0.05 : 0.005,
      ),
    );
  },
  "04"({ sent }) {
    for (const [modulation, ber] of Object.entries({
      bpsk: 1.909e-4,
      qpsk: 1.909e-4,
      dbpsk: 9.094e-4,
      "16qam": 9.247e-3,
    }))
      berNear(rowAt(sent("monte-carlo"), { modulation, levelDb: 8 }), ber, 2);
    assert.equal(rowAt(sent("monte-carlo"), { modulation: "bpsk", levelDb: 12 }).bitErrors, 0);
  },
  "05"({ sent }) {
    falling([...[1, 2, 4, 16].map((fingers) => rowAt(sent("monte-carlo"), { fingers, levelDb: 8 }).ber), 1.909e-4]);
    sent("monte-carlo").forEach(agreesWithTheory);
  },
  "06"({ sent }) {
    for (const [label, ber] of Object.entries({ Coherent: 6.004e-3, "Energy, 1": 2.132e-2, "Energy, 8": 1.109e-1 }))
      berNear(rowAt(sent("monte-carlo"), { label, levelDb: 8 }), ber);
  },
  "07"({ sent, charts: [links, skin] }) {
    // One radio serves all links, so the margins differ just as the gains do, and the coloured body has those gains.
    const channels = sent("receiver");
    const spareDb = ({ reception, pathGain }) => reception.marginDb - pathGain.gainDb;
    const tabled = new Map(skin.table.rows);
    for (const channel of channels) {
      near(spareDb(channel), spareDb(channels[0]), 1e-3);
      near(tabled.get(SITES[channel.link.tx]), channel.pathGain.gainDb, 1e-9);
    }
    const weakest = channels.toSorted((a, b) => a.pathGain.gainDb - b.pathGain.gainDb).map(({ link }) => link.tx);
    // NICTA measured the same two as the weakest.
    assert.deepEqual([links.links.length, weakest.slice(0, 2).sort()], [7, ["back", "left-wrist"]]);
  },
  "08"({ sent }) {
    const [{ noise, reception }] = sent("receiver");
    const expected = (2000 * Math.exp(-(10 ** (noise.ebN0Db / 10)))) / 2;
    within(reception.bitErrors, expected, Math.sqrt(2 * expected), "bit errors");
    assert.ok(reception.bytes.length === 250 && reception.bitErrors > 0);
  },
  "09"({ sent }) {
    near(sent("path-gain", 1)[0].pathGain.meanDb, -19.2 * Math.log10(60) - 3.38, 1e-9);
    within(
      sent("monte-carlo")[1].rmsDelaySpreadNsMean,
      19.5,
      sent("monte-carlo")[1].rmsDelaySpreadNsStd / Math.sqrt(44_000),
      "spread",
      0.05,
    );
  },
  10({ sent, charts }) {
    for (const row of sent("monte-carlo"))
      within(row.gainDbMean, -47.14 - 42.6 * Math.log10(row.distanceMm / 50), 7.85 / Math.sqrt(row.trials), "gain");
    assert.deepEqual(
      [200, 300].map((distanceMm) => rowAt(sent("monte-carlo"), { powerDbm: -16, distanceMm }).per < 0.1),
      [true, false],
    );
    assert.equal(charts[0].cells.length, 56);
  },
  11({ sent, charts: [{ levels }, { series }] }) {
    const channels = sent("fading");
    near(channels[37].pathGain.gainDb, channels[37 + 220].pathGain.gainDb, 1e-6, "a stride later");
    const gainsDb = channels.map(({ pathGain }) => pathGain.gainDb);
    assert.ok(Math.max(...gainsDb) - Math.min(...gainsDb) > 5);
    // Both pictures show the same walk.
    near(levels[0].points[100][1], channels[100].pathGain.gainDb + channels[100].fading.gainDb, 0.01);
    assert.deepEqual(
      series.map(({ name }) => name),
      ["Path gain alone", "With fading"],
    );
  },
  12({ sent }) {
    berNear(rowAt(sent("statistics"), { label: "Uncoded", levelDb: 4 }), 1.25e-2);
    within(
      rowAt(sent("statistics"), { label: "BCH", levelDb: 5 }).ber,
      2.56e-3,
      Math.sqrt((5 * 2.56e-3) / 816_000 + 2.56e-3 ** 2 / 1001),
      "coded BER",
    );
  },
  13({ sent, charts: [links, skin] }) {
    // A channel's 30 packets span a few fades. It is in outage if over a tenth are lost, so by Markov's inequality the
    // outage is at most ten times the PER. The coloured body's share of moments below 0 dB is close to that PER.
    const rows = sent("monte-carlo");
    const tabled = new Map(skin.table.rows.map(([site, , percent]) => [site, percent / 100]));
    for (const row of rows)
      assert.ok(row.outage <= 10 * row.per && row.perLow <= 2 * tabled.get(SITES[row.tx]), row.tx);
    const worst = rows.toSorted((a, b) => b.outage - a.outage).map(({ tx }) => tx);
    assert.deepEqual([rows.length, worst.slice(0, 2).sort(), worst.at(-1)], [6, ["back", "left-ear"], "right-wrist"]);
    assert.match(links.grades[0], /outage/);
  },
  14({ sent }) {
    // Only the mean loss differs between the sensors, so the answers less that loss must agree.
    const rows = sent("monte-carlo");
    const atHub = rows.map((row) => row.searchValue - 6.6 * Math.log10(row.distanceMmMean));
    rows.forEach((row, i) => within(atHub[i], mean(atHub), (row.searchHigh - row.searchLow) / 3.92, row.tx));
    assert.deepEqual(
      rows.map(({ found }) => found),
      ["least", "least", "least", "least"],
    );
    // Each of two answers lies within a step of the search, and within the chance of its 800 channels.
    assertMeasured(sent("monte-carlo", 1), "searchValue", 1, STANDING_DB, 0.5);
  },
  15({ sent }) {
    assert.deepEqual(
      sent("fit").map(({ band }) => band),
      NICT.map(([band]) => band),
    );
    NICT.forEach(([, slopeDb, interceptDb, sigmaDb], i) =>
      Object.entries({ slopeDb, interceptDb, sigmaDb }).forEach(([name, truth]) => inside(sent("fit")[i], name, truth)),
    );
    within(
      sent("fit", 1)[0].riceFactorDb,
      -8.08,
      (sent("fit", 1)[0].riceFactorDbHigh - sent("fit", 1)[0].riceFactorDbLow) / 3.92,
      "γ0",
    );
  },
  16({ sent }) {
    const [fit] = sent("fit");
    for (const [name, truth] of Object.entries({ slopeDb: -15.5, interceptDb: -5.38, sigmaDb: 5.35 }))
      inside(fit, name, truth);
    near(sent("path-gain")[0].pathGain.meanDb, fit.slopeDb * Math.log10(500) + fit.interceptDb, 1e-9);
    assert.deepEqual(JSON.parse(sent("export")[0]), fit);
    const [[{ pathGain }], [{ trace }]] = [sent("import", 1), sent("import", 2)];
    within(pathGain.gainDb, -31.8 - 8.42 * Math.log10(400), 2 * 2.8, "the sweep's gain");
    assert.equal(trace.distribution, "rice");
    // Rice's formula gives the sample's process 0.316 fades a second.
    within(trace.fades, 0.316 * 40, Math.sqrt(0.316 * 40), "fades");
    sent("monte-carlo").forEach(agreesWithTheory);
  },
  17({ sent }) {
    for (const row of sent("monte-carlo"))
      within(
        row.bitErrors,
        row.bits * normalTail(Math.sqrt(2 * 10 ** (row.levelDb / 10))),
        Math.sqrt(row.bitErrors),
        "errors",
      );
    assert.equal(sent("monte-carlo").length, 6);
  },
  18({ sent, charts }) {
    const berAt = (levelDb) =>
      simpson((z) => (normalDensity(z) * Math.exp(-(10 ** ((levelDb + 2 * z) / 10)))) / 2, -10, 10);
    const [counted, fast] = [sent("monte-carlo"), sent("monte-carlo", 1)];
    for (const { ber, levelDb } of fast) near(ber / berAt(levelDb), 1, 0.005, `BER at ${levelDb} dB`);
    for (const row of counted) within(row.ber, berAt(row.levelDb), (row.berHigh - row.berLow) / 3.92, "counted BER");
    assert.ok(fast.at(-1).ber < 1e-10 && counted.at(-1).bitErrors === 0);
    const lengthOf = (method) => charts[0].series.find(({ name }) => name === method).points.length;
    assert.deepEqual([lengthOf("Counted"), lengthOf("Fast")], [counted.filter(({ ber }) => ber > 0).length, 9]);
  },
  19({ sent, charts }) {
    // Each radio's bit rate and air time for 37 octets. 802.15.6 puts them in six shortened codewords, and with the
    // MAC's 9 octets its frame has 90 + 4·31 + (368 + 8·12)/2 symbols and a reference.
    const radios = {
      "802.15.6": [(1.2e6 * 296) / (296 + 6 * 12), 447 / 600e3],
      "Bluetooth LE": [1e6, (80 + 8 * 37) * 1e-6],
      "802.15.4": [250e3, (6 + 37) * 32e-6],
    };
    const at = (label, tx) => rowAt(sent("statistics"), { label, tx });
    for (const [label, [bitRateBps, airTimeS]] of Object.entries(radios)) {
      for (const [tx, lossDb] of Object.entries(STANDING_DB))
        near(at(label, tx).ebN0DbMean, -lossDb - NOISE_DBM_PER_HZ - dB(bitRateBps), 1e-3, `${label}, ${tx}`);
      near(at(label, "right-wrist").goodputBps, 296 / airTimeS, 1, label);
    }
    falling(["802.15.4", "802.15.6", "Bluetooth LE"].map((label) => at(label, "back").marginDbMean));
    for (const { series } of charts)
      assert.deepEqual(
        series.filter(({ points }) => points.length).map(({ name }) => name),
        Object.keys(radios),
      );
  },
  20({ sent }) {
    // Annex E spreads the 14 dBm of Wi-Fi evenly over 22 MHz, and puts it 50 dB down beyond 22 MHz off.
    const rows = sent("monte-carlo");
    const sumDb = (...levels) => dB(levels.reduce((total, level) => total + 10 ** (level / 10), 0));
    for (const { label, distanceMm, ber, sinrDbMean } of rows) {
      const [ours, what] = [label.startsWith("Our channel"), `${label}, ${distanceMm} mm`];
      const wifiDbmPerHz = 14 - roomLossDb(distanceMm) - dB(22e6) - (ours ? 0 : 50);
      near(sinrDbMean, -STANDING_DB.chest - dB(4e6) - sumDb(wifiDbmPerHz, NOISE_DBM_PER_HZ), 1e-3, what);
      // Nothing beats coherent BPSK, and LE reaches a BER of 1e-3 between the 10.94 dB of annex E and 14 dB.
      const ebN0Db = -STANDING_DB.chest - dB(1e6) - sumDb(wifiDbmPerHz, NOISE_DBM_PER_HZ + 6);
      if (ebN0Db > 14) assert.ok(ber < 1e-3, what);
      else assert.ok(ber > Math.max(normalTail(Math.sqrt(2 * 10 ** (ebN0Db / 10))), ebN0Db < 10.94 ? 1e-3 : 0), what);
    }
    assert.equal(rows.length, 62);
  },
  21({ sent }) {
    // Both send the same power, so each answer is a C/I. LE must bear 21 dB, and nothing bears an equal neighbour.
    const rows = sent("monte-carlo");
    const ratioDb = ({ label, tx }, distanceMm) =>
      roomLossDb(distanceMm) + (label.startsWith("A body") ? 19.2 : 0) - STANDING_DB[tx];
    for (const row of rows) {
      assert.equal(row.found, "least");
      assert.ok(ratioDb(row, row.searchLow) > 0 && ratioDb(row, row.searchHigh) < 21, row.label);
    }
    // A body only takes 19.2 dB, so each sensor needs the same C/I with it and without.
    for (const tx of ["right-wrist", "chest"]) {
      const pair = ["In plain sight", "A body"].map((label) => rowAt(rows, { label, tx }));
      const errors = pair.map((row) => (ratioDb(row, row.searchHigh) - ratioDb(row, row.searchLow)) / 3.92);
      within(...pair.map((row) => ratioDb(row, row.searchValue)), Math.hypot(...errors), tx);
    }
    assert.equal(rows.length, 4);
  },
  22({ sent, charts }) {
    // Ten times a second the nRF52840 wakes for 0.14 ms, and listens through the guard, up to its slot at 1 ms, and for
    // the acknowledgement, all at 6.26 mA. It sends at 4.9 mA, and sleeps at 3.16 µA. Its processor takes 2 µC.
    const [row] = sent("battery");
    const listeningMs = 0.089 + 8 * 100 * 80e-6 + 1 + SIFS_MS + airMs(0);
    const currentUa = 10 * (6.26 * (0.14 + listeningMs) + 4.9 * airMs(30) + 2) + 3.16;
    // A packet that is born within the slots goes at once, and that is so in one run of twenty.
    near(row.lifetimeDays / coinCellDays(currentUa), 1, 0.02, "life");
    // The wait for the slot is uniform over the period.
    within(row.latencyMsMean, 50, 100 / Math.sqrt(12 * row.runs), "latency");
    assert.deepEqual([row.offered, row.onTimeRatio, charts[0].y.categories], [10_000, 1, ["Hub", "Chest"]]);
  },
  23({ sent, charts }) {
    const at = (access, bitRateBps) =>
      sent("mac").filter((row) => row.access === access && row.bitRateBps === bitRateBps);
    const sum = (rows, column) => rows.reduce((total, row) => total + row[column], 0);
    assert.equal(
      sum(
        sent("mac").filter(({ access }) => access === "scheduled"),
        "collisions",
      ),
      0,
    );
    // On a quiet channel CSMA/CA waits 8.5 slots, Aloha 7.5 of its own, and a schedule for its turn.
    const [csma, aloha, scheduled] = ["csma", "aloha", "scheduled"].map((access) =>
      mean(at(access, 8000).map((row) => row.latencyMsMean)),
    );
    falling([scheduled, aloha, 7.5 * exchangeMs(100) + airMs(100), csma, 8.5 * CSMA_SLOT_MS + airMs(100)]);
    // Six senders that each take a slot with a chance of at most 1/8 fill at most 6·(1/8)·(7/8)⁵ of the slots.
    const alohaMostBps = (6 * (1 / 8) * (7 / 8) ** 5 * 800_000) / exchangeMs(100);
    const carried = (access) => sum(at(access, 56_000), "throughputBps");
    falling([800_000 / exchangeMs(100), carried("scheduled"), carried("csma"), alohaMostBps, carried("aloha")]);
    for (const { series } of charts)
      assert.deepEqual(
        series.filter(({ points }) => points.length).map(({ name }) => name),
        ["Scheduled", "CSMA/CA", "Slotted Aloha"],
      );
  },
  24({ sent, charts }) {
    const [urgent, plain] = ["chest", "head"].map((tx) => rowAt(sent("mac"), { tx }));
    // Priority 7 waits one slot, after at most one exchange unless it collides. Priority 0 counts 8.5 slots on average.
    const leastMs = CSMA_SLOT_MS + airMs(20);
    falling([leastMs + exchangeMs(100), urgent.latencyMsP50, leastMs]);
    falling([plain.latencyMsMeanLow, 8.5 * CSMA_SLOT_MS + airMs(20)]);
    assert.ok(urgent.onTimeRatioLow > plain.onTimeRatioHigh);
    // Five alarms a second, for 20 runs of 10 s.
    for (const { offered } of [urgent, plain]) within(offered, 1000, Math.sqrt(1000), "alarms");
    assert.ok(
      charts[0].series.find(({ name }) => name === "Collided").points.length,
      "the collision that a step asks for",
    );
  },
  25({ sent }) {
    const [direct, relayed] = [0, 1].map((nth) => rowAt(sent("mac", nth), { tx: "right-ankle" }));
    assert.deepEqual([direct.via, relayed.via], [undefined, "right-thigh"]);
    // A fade outlasts the retries, so a packet is lost about as often as Rice fading takes the margin a little below
    // 0 dB. At 0 dB a retry nearly always gets through, and at −3 dB hardly any does.
    const { fading } = sent("fading")[0];
    const k = 10 ** (fading.parameters[0] / 10);
    const bessel = (x) => simpson((angle) => Math.exp(x * Math.cos(angle)) / Math.PI, 0, Math.PI, 40);
    const density = (power) => (k + 1) * Math.exp(-k - (k + 1) * power) * bessel(2 * Math.sqrt(k * (k + 1) * power));
    const below = (levelDb) => simpson(density, 0, 10 ** (levelDb / 10), 200);
    falling([below(-direct.marginDbMean), 1 - direct.deliveryRatio, below(-direct.marginDbMean - 3)]);
    assert.ok(1 - relayed.deliveryRatioLow < (1 - direct.deliveryRatioHigh) / 10);
    // The relay sends the ankle's frames beside its own.
    const [alone, relaying] = [0, 1].map((nth) => rowAt(sent("mac", nth), { tx: "right-thigh" }));
    assert.ok(relaying.txShare > 2 * alone.txShare);
  },
  26({ sent }) {
    const rows = sent("battery");
    const [weakest, strongest] = [rows[0], rows.at(-1)];
    // At −10 dBm each packet is sent four times in vain, at 4.75 mA; at 8 dBm once, at 16.4 mA.
    assert.deepEqual([weakest.delivered, weakest.attempts, strongest.attempts], [0, 8000, 2000]);
    near(weakest.currentTxUa / (40 * airMs(30) * 4.75), 1, 0.01, "sending at the least power");
    near(strongest.currentTxUa / (10 * airMs(30) * 16.4), 1, 0.01, "sending at the most");
    // The best lies just above the edge, where Eb/N0 is the 8 to 12 dB that coded DQPSK needs.
    const best = rows.reduce((one, other) => (other.lifetimeDays > one.lifetimeDays ? other : one));
    falling([12, best.txPowerDbm - STANDING_DB.back - 8 - NOISE_DBM_PER_HZ - dB(971.4e3) - 6, 8]);
    for (const end of [weakest, strongest]) assert.ok(best.lifetimeDaysLow > end.lifetimeDaysHigh);
  },
  27({ sent, charts: [, skin] }) {
    const lossDb = new Map(skin.table.rows.map(([site, gainDb]) => [site, -gainDb]));
    const rows = sent("monte-carlo").toSorted((a, b) => b.per - a.per);
    falling(rows.map(({ tx }) => lossDb.get(SITES[tx])));
    assert.deepEqual([rows[0].tx, rows.at(-1).tx], ["right-pocket", "left-pocket"]);
    // Designers budget 80 dB, which lies between the worst mean loss and two standard deviations more.
    const worstDb = lossDb.get("Right pocket");
    falling([worstDb + 2 * sent("path-gain")[0].pathGain.sigmaDb, 80, worstDb]);
  },
  28({ sent }) {
    const errorsOf = (label) =>
      Object.entries(STANDING_DB).map(([tx, lossDb]) =>
        Math.abs(rowAt(sent("monte-carlo"), { label, tx }).gainDbMean + lossDb),
      );
    near(Math.max(...errorsOf("Measured")), 0, 1e-9);
    falling([Math.max(...errorsOf("2008")), 30, Math.min(...errorsOf("2008")), Math.max(...errorsOf("Body"))]);
    assert.equal(sent("monte-carlo").length, 18);
  },
  29({ sent }) {
    for (const { intervalMs, lifetimeDays, latencyMsMean, bodies } of sent("battery")) {
      // An event: the wake-up, the widening, an empty frame and a space at 6.26 mA, an empty frame at 6.4 mA, and 2 µC.
      const eventUc = 6.26 * (0.14 + 0.016 + 80e-6 * intervalMs + 0.08 + 0.15) + 6.4 * 0.08 + 2;
      const currentUa = (1000 * eventUc) / intervalMs + (6.4 * 27 * 0.008) / 5 + 3.16;
      near(lifetimeDays / coinCellDays(currentUa), 1, 0.005, "life");
      within(latencyMsMean, intervalMs / 2 + 0.526, intervalMs / Math.sqrt(12 * bodies), "latency");
    }
    assert.equal(sent("battery").length, 7);
  },
  30({ sent }) {
    const [full, adaptive] = ["all", "adaptive"].map((channelMap) =>
      rowAt(sent("mac"), { channelMap, dutyCycle: 0.9 }),
    );
    // A packet is late at least if Wi-Fi spoils its first three events. Its skirts spoil up to 12 more channels than its 11.
    falling([(23 / 37) ** 2, 1 - full.onTimeRatio, (0.9 * (11 / 37)) ** 3]);
    assert.ok(1 - adaptive.onTimeRatioLow < (1 - full.onTimeRatioHigh) / 2);
    falling([full.channelsUsed, 26, adaptive.channelsUsed, 10]);
  },
  31({ sent }) {
    const at = (protocol) => rowAt(sent("battery"), { protocol, tx: "chest" });
    const [scheduled, le, csma] = ["IEEE 802.15.6", "Bluetooth LE", "IEEE 802.15.4"].map(at);
    // Half an interval; and 3.5 backoff periods, a sense, a turnaround and the frame.
    within(le.latencyMsMean, 15.6, 30 / Math.sqrt(12 * le.bodies), "LE");
    near(csma.latencyMsMean, 4.5 * 0.32 + 47 * 0.032 + 0.25, 0.25, "802.15.4, with a few busy senses");
    falling([scheduled, le, csma].map(({ latencyMsMean }) => latencyMsMean));
    assert.ok(sent("battery").every((row) => row.protocol !== "Bluetooth LE" || row.deliveryRatio === 1));
  },
  32({ sent }) {
    const rows = sent("battery");
    falling(rows.map(({ txPowerDbm }) => -txPowerDbm));
    // At full power: 50 times a second, a frame of 41 octets at 16.4 mA.
    near(rows.at(-1).currentTxUa / (50 * 41 * 0.032 * 16.4), 1, 0.02, "sending at 8 dBm");
    assert.ok(
      rows[2].lifetimeDaysLow > 1.5 * rows.at(-1).lifetimeDaysHigh &&
        rows[0].latencyMsP99 > rows.at(-1).latencyMsP99High,
    );
  },
};

describe("the examples @slow", () => {
  for (const name of EXAMPLES) {
    it(`${name} runs with no doubt but the one it teaches, draws every plot, and gives its numbers`, async () => {
      const lab = await runLab(example(name), /^(14|28)/.test(name) ? ONLY_DISTANCE : undefined);
      assert.ok(lab.charts.every((chart) => chart && chart.kind !== "note"));
      for (const chart of lab.charts) assert.match(await toSvg(chart), /^<svg/);
      await CHECKS[name.slice(0, 2)](lab);
    });
  }
});
