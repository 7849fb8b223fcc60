const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { BurstTrain } = require("../../dist/src/network/world/interferers");
const { RandomStream } = require("../../dist/src/random/stream");
const { ratesOf } = require("../support/methods");
const { body, everywhere, rowsOf, total } = require("../support/networks");
const { deviation, mean, within } = require("../support/statistics");

const STRONG = { pathGain: everywhere(-60) };
/** Each packet is sent once, and at once: priority 7 has a window of one slot. */
const ONCE = { access: "csma", beaconPeriodMs: 0, acknowledge: false, runs: 1 };
const URGENT = { priority: 7 };
const DEAF = { senseDbm: 60 };

const wifi = (dutyCycle, burstMs, rest) => ({ kind: "wifi", mode: "distance", dutyCycle, burstMs, ...rest });
const lossOf = ({ deliveryRatio }) => 1 - deliveryRatio;

/** For packets that are lost independently. */
const losesShare = (row, expected, what = "loss") =>
  within(lossOf(row), expected, Math.sqrt((expected * (1 - expected)) / row.offered), what);

describe("an interferer's bursts", () => {
  it("are the same whenever they are asked for, and keep their duty cycle after a long silence", () => {
    const train = new BurstTrain({ burstUs: 10, dutyCycle: 0.2 }, new RandomStream([1]));
    let on = 0;
    for (let i = 0; i < 20_000; i++) {
      const nowUs = 1e6 * i;
      const ahead = train.within(nowUs, nowUs + 200, nowUs);
      assert.deepEqual(train.within(nowUs, nowUs + 200, nowUs), ahead);
      on += train.within(nowUs, nowUs + 1e-6, nowUs).length;
    }
    within(on / 20_000, 0.2, Math.sqrt(0.16 / 20_000));
  });

  for (const [burstMs, percent] of [
    [10, 6.6],
    [100, 9.6],
  ]) {
    it(`of ${burstMs} ms take all four attempts at ${percent}% of the packets, as an independent simulation finds @slow`, async () => {
      const losses = [];
      for (let seed = 1; seed <= 12; seed++) {
        const links = body(1, {}, { ...STRONG, interference: wifi(0.1, burstMs) });
        losses.push(lossOf((await rowsOf(links, { runs: 1, durationS: 200 }, { seed }))[0]));
      }
      within(mean(losses), percent / 100, deviation(losses) / Math.sqrt(12), "loss", 0.0005);
    });
  }

  it("reach every receiver at the same instant, and on the same channel", async () => {
    for (const interference of [wifi(0.3, 20), { kind: "bluetooth", mode: "distance", dutyCycle: 0.9, burstMs: 50 }]) {
      const links = body(2, {}, { pathGain: everywhere(-70), interference: { floorDb: -100, ...interference } });
      const [one, other] = await rowsOf(links, { runs: 1, durationS: 200 });
      // A burst that only grazes a beacon may spare one of them. Apart, they would differ by about √(2·missed).
      assert.ok(one.beaconsMissed > 30, `${one.beaconsMissed} missed`);
      assert.ok(Math.abs(one.beaconsMissed - other.beaconsMissed) <= 3, `${one.beaconsMissed}, ${other.beaconsMissed}`);
    }
  });

  it("hit a preamble and a header as they hit the payload", async () => {
    // An LE frame of ten octets is half header: 80 µs of 160.
    const links = body(
      1,
      { ...URGENT, payloadBytes: 1, bitRateBps: 800 },
      { ...STRONG, transmitter: { preset: "ble-1m" }, interference: wifi(0.2, 0.3) },
    );
    const [row] = await rowsOf(links, { ...ONCE, ...DEAF, durationS: 100 });
    losesShare(row, 1 - 0.8 * Math.exp(-0.16 / 1.2));
  });

  it("trip carrier sense from its threshold on", async () => {
    // At 1 m, 600 kHz of Wi-Fi's 22 MHz bring 14 − 40.2 − 15.6 dBm.
    const links = body(1, { ...URGENT, arrivals: "poisson" }, { ...STRONG, interference: wifi(0.3, 3) });
    const at = async (senseDbm) => (await rowsOf(links, { ...ONCE, senseDbm, durationS: 500 }))[0];
    const [heard, unheard] = [await at(-42), await at(-41.6)];
    const airMs = 1000 * heard.airTimeS;
    losesShare(unheard, 1 - 0.7 * Math.exp(-airMs / 7), "unheard");
    // Only a burst that starts in the turnaround or in the frame is left.
    losesShare(heard, 1 - Math.exp(-(airMs + 0.04) / 7), "heard");
  });

  it("stop CSMA/CA if they never pause, and the row says so", async () => {
    const links = body(1, {}, { pathGain: everywhere(-30), interference: wifi(1, "auto", { distanceMm: 30_000 }) });
    const [[deaf], [row]] = [await rowsOf(links, { ...ONCE, ...DEAF }), await rowsOf(links, { ...ONCE, durationS: 5 })];
    assert.deepEqual([deaf.deliveryRatio, deaf.warning], [1, undefined]);
    assert.deepEqual([row.attempts, row.lostChannel], [0, row.offered]);
    assert.match(row.warning, /never finds the channel free/);
  });
});

describe("two frames at once", () => {
  /** The head's frame is `laterMs` later and `strongerDb` stronger than the chest's. */
  const pair = (preset, strongerDb, laterMs = 0, rest = {}) =>
    body(
      2,
      [
        { ...URGENT, startMs: 0 },
        { ...URGENT, startMs: laterMs, sensors: "head", powerDbm: -10 + strongerDb },
      ],
      { ...STRONG, transmitter: { preset }, ...rest },
    );
  const clash = (links, mac) => rowsOf(links, { ...ONCE, ...DEAF, durationS: 200, ...mac });

  it("leave the receiver to the stronger, whichever is first in the network", async () => {
    for (const strongerDb of [2, -2]) {
      const rows = await clash(pair("802.15.4", strongerDb), { durationS: 50 });
      const [weak, strong] = strongerDb > 0 ? rows : rows.toReversed();
      assert.ok(weak.lostCollision === weak.offered && strong.deliveryRatio > 0.95);
    }
  });

  it("fare alike if they are equal, and never both arrive", async () => {
    const [one, other] = await clash(pair("802.15.4", 0));
    within(one.delivered - other.delivered, 0, Math.sqrt(one.offered));
    assert.ok(one.delivered > one.offered / 3 && one.delivered + other.delivered <= one.offered);
  });

  it("lose the receiver to a later one only during the header, or by 3 dB", async () => {
    // The header of 802.15.4 lasts 0.192 ms, and the frame 1.44 ms.
    const laterArrives = async (strongerDb, laterMs) =>
      (await clash(pair("802.15.4", strongerDb, laterMs), { durationS: 10 })).map(({ delivered }) => delivered > 0);
    assert.deepEqual(await laterArrives(2, 0.1), [false, true]);
    assert.deepEqual(await laterArrives(2, 1.3), [true, false]);
    assert.deepEqual(await laterArrives(4, 1.3), [false, true]);
  });

  // The header of 802.15.6 is spread fourfold, and comes to no harm at this level.
  for (const [preset, headerBits, sirDb] of [
    ["802.15.4", 48, 0.1],
    ["2.4ghz-971.4", 0, 8],
    ["ble-1m", 80, 6],
  ]) {
    it(`of ${preset} harm as a radio like ours does in a single link, at ${sirDb} dB @slow`, async () => {
      const transmitter = { preset, packetBits: headerBits + 8 * 39 };
      const { traffic, ...link } = pair(preset, 0, 0, { transmitter, interference: { kind: "same-radio", sirDb } });
      const trials = 6000;
      const expected = ratesOf(wban.simulate(link), "count", 0, trials).per;
      const [row] = await clash(pair(preset, -sirDb), { durationS: trials / 10 });
      assert.ok(traffic && expected > 0.05 && expected < 0.95, `${expected}`);
      within(lossOf(row), expected, Math.sqrt((2 * expected * (1 - expected)) / trials));
    });
  }

  it("are judged alike with and without the shortcut for a faint one @slow", async () => {
    for (const strongerDb of [-15, -25, -45]) {
      const links = pair("2.4ghz-971.4", strongerDb, 0, { pathGain: everywhere(-83.5) });
      const [[fast], [sent]] = [
        await clash(links, { durationS: 500 }),
        await clash(links, { durationS: 500, method: "count" }),
      ];
      const expected = lossOf(sent);
      assert.ok(expected > 0.05 && expected < 0.9, `${expected}`);
      within(lossOf(fast), expected, Math.sqrt((2 * expected * (1 - expected)) / sent.offered));
    }
  });

  it("do not meet on different bands", async () => {
    const at = (site, band, preset) =>
      body([site], { ...URGENT, startMs: 0 }, { pathGain: { ...everywhere(-60), band }, transmitter: { preset } });
    const lostWith = async (...other) =>
      total(
        await clash([at("chest", "2.4ghz", "2.4ghz-485.7"), at("head", ...other)], { capture: false }),
        "collisions",
      );
    assert.deepEqual([await lostWith("2.4ghz", "2.4ghz-242.9"), await lostWith("900mhz", "900mhz-202.4")], [4000, 0]);
  });
});

describe("a network's doubts", () => {
  const doubtsOf = async (links, mac) =>
    (await rowsOf(links, { runs: 1, durationS: 1, ...mac })).map(({ warning = "" }) => warning);

  it("name levels that follow each link's own signal", async () => {
    assert.match(
      (await doubtsOf(body(1, {}, { noise: { mode: "ebn0", levelDb: 30 } })))[0],
      /^The noise is set as a ratio/,
    );
    assert.match((await doubtsOf(body(1, {}, { interference: { sirDb: 30 } })))[0], /^An interferer is set as a ratio/);
    assert.deepEqual(await doubtsOf(body(1, {}, { interference: wifi(0.01, 1) })), [""]);
  });

  it("name fades that a retry escapes, where a fade of 125 ms loses 1.8%", async () => {
    const at = (fading) => body(1, {}, { pathGain: everywhere(-76), transmitter: { powerDbm: -2 }, fading });
    assert.match((await doubtsOf(at({})))[0], /^Every frame has a fade of its own/);
    assert.deepEqual(await doubtsOf(at({}), { retries: 0 }), [""]);
    const [row] = await rowsOf(at({ timing: "correlated" }), { sampling: "stratified" });
    assert.ok(row.deliveryRatioLow < 0.982 && row.deliveryRatioHigh > 0.982 && row.deliveryRatioHigh < 0.99);
    assert.equal(row.warning, undefined);
  });

  it("name each traffic node that applies to nobody", async () => {
    const [all] = await doubtsOf(body(3, [{}, { application: "spo2" }, { application: "temperature" }]));
    assert.match(all, /^Traffic node 1 \(ECG.* replaces it .* Traffic node 2 \(SpO2\) applies to no sensor/);
    const [, silent] = await doubtsOf(body(2, [{ sensors: "chest" }, { sensors: "left-ear" }]));
    assert.match(silent, /^Traffic node 2 .* has none at left ear\./);
    assert.deepEqual(await doubtsOf(body(2, [{}, { sensors: "head", application: "spo2" }])), ["", ""]);
  });
});
