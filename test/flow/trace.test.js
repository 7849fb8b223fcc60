const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { workbook } = require("../support/files");
const { axis } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { near, within } = require("../support/statistics");

const logOf = (rows, header = "Time (s),Gain (dB)") => [header, ...rows].join("\n");
const GAINS = [-60, -50, -70, -55];
const SHORT = logOf(GAINS.map((gainDb, i) => [i / 4, gainDb]));
const MEAN_DB = 10 * Math.log10(GAINS.reduce((sum, gainDb) => sum + 10 ** (gainDb / 10), 0) / 4);
const dropped = (text) => ({ file: { name: "log.csv", base64: Buffer.from(text).toString("base64") } });

/** A log of the fading stage's own draws, rounded to a whole dB as a radio's are. */
const drawn = (count, fading, stepS = 1) =>
  logOf(
    Array.from({ length: count }, (_, i) => {
      const { gainDb } = wban.simulate({ topology: { timeS: i * stepS }, fading }, { instant: i }).fading;
      return [i * stepS, Math.round(gainDb - 60)];
    }),
  );

describe("a level against time", () => {
  for (const [name, header, times, settings] of [
    ["milliseconds", "millis", [0, 500, 1000]],
    ["a computer's clock", "timestamp", [1700000000000, 1700000000500, 1700000001000]],
    [
      "dates with their zones",
      "Time",
      ["2024-02-29T23:59:59.5Z", "2024-03-01 01:00:00+01:00", "2024-03-01T00:00:00.500"],
    ],
    ["times of day past midnight", "Time", ["31/01/2024 11:59:59.5 PM", "01/02/2024 12:00:00 AM", "0:00:00.5"]],
    ["stamps of a whole second", "Time", ["10:00:00", "10:00:00", "10:00:01"]],
    ["a packet counter", "Paket", [0, 25, 50], { columns: "Paket=time 20 ms" }],
    ["no time at all", "Note", ["a", "b", "c"], { columns: "row=time 0.5 s" }],
  ]) {
    it(`is read with ${name}`, async () => {
      const rows = times.map((time, i) => [time, GAINS[i] + 4]);
      for (const file of [logOf(rows, `${header},RSSI`), workbook({ Log: [[header, "RSSI"], ...rows] })])
        assert.deepEqual((await wban.importFile(file, { powerDbm: 4, ...settings })).trace, {
          timesS: [0, 0.5, 1],
          gainsDb: GAINS.slice(0, 3),
        });
    });
  }

  it("is in doubt with lost packets, a pause, a step back, or several senders", async () => {
    const steady = Array.from({ length: 30 }, (_, i) => [i, -60, "hip"]);
    for (const [row, doubt] of [
      [[30, "NP", "hip"], /lost packets/],
      [[900, -60, "hip"], /pauses for 871 s before line 32/],
      [[3.5, -60, "hip"], /goes back at line 32/],
      [[30, -60, "wrist"], /mixes several links/],
    ])
      assert.match((await wban.importFile(logOf([...steady, row], "t (s),Gain,Node"))).doubts.join(), doubt);
  });

  it("has the fades and the coherence time of the process that made it", async () => {
    const fading = { timing: "correlated", coherenceMs: 100 };
    const { trace } = (await wban.importFile(drawn(10_000, fading, 0.01))).channels[0];
    const theory = wban.simulate({ fading }).fading;
    // Rounding moves the threshold by up to half a dB, which is 6% of the rate; the count is about Poisson.
    near(trace.levelCrossingRateHz / theory.levelCrossingRateHz, 1, 0.06 + 4.5 / Math.sqrt(trace.fades));
    // 100 s hold some 500 independent stretches.
    near(trace.coherenceMs / 100, 1, 4.5 / Math.sqrt(500));
    assert.equal(trace.distribution, "rayleigh");
  });

  for (const [fading, parameter, truth, error] of [
    // The standard errors of 4,000 readings, from each law's information.
    [{ model: "rice", kFactorDb: 6 }, 0, 6, 0.14],
    [{ model: "nakagami", nakagamiM: 3 }, 0, 3, 0.065],
    [{ model: "log-normal", logSigma: 0.5 }, 1, 0.5, 0.006],
  ]) {
    it(`is given its distribution: ${fading.model}`, async () => {
      const fit = wban.fit((await wban.importFile(drawn(4000, fading))).channels);
      assert.equal(fit.distribution, fading.model);
      within(fit.parameters[parameter], truth, error);
      assert.deepEqual((await wban.importFile(wban.toJson(fit))).fit, fit);
    });
  }

  it("plots with its figures, and its fit drives a fading node", async () => {
    const log = drawn(2000, { model: "rice", kFactorDb: 6 });
    const payload = await runtime.payload({ import: {} }, { payload: log });
    assert.match(wban.chartOf([{ payload }]).subtitle, /^Mean -(59.9|60.\d) dB; fades .*; Rice, K = /);
    assert.equal(wban.chartOf([{ payload: wban.fit([payload]) }]).title, "Fitted fading");
    const { fading } = await runtime.payload({ import: {}, fit: {}, fading: {} }, { payload: log, complete: true });
    assert.deepEqual([fading.model, fading.parameters], ["rice", payload.trace.parameters]);
  });

  it("replays reading by reading, and starts again at its end", async () => {
    const sweep = { axes: [axis("topology.timeS", "0:0.125:1.25")] };
    const steps = { sweep, topology: {}, import: dropped(SHORT), fading: { model: "trace", timing: "correlated" } };
    const channels = await runtime.payloads(steps, 11);
    channels.forEach(({ pathGain, fading }, i) =>
      near(pathGain.gainDb + fading.gainDb, GAINS[Math.floor(i / 2) % 4], 1e-9),
    );
    near(channels[0].pathGain.gainDb, MEAN_DB, 1e-9);
  });

  it("gives the mean of its readings' error rates, on workers, under any path gain", async () => {
    const start = (await wban.importFile(SHORT)).channels[0];
    const ber = GAINS.reduce((sum, gainDb) => sum + Math.exp(-(10 ** ((gainDb - MEAN_DB + 8) / 10))) / 2, 0) / 4;
    for (const before of [start, wban.pathGain(wban.topology(start), { shadowing: false })]) {
      const sent = wban.transmitter(wban.fading(before, { model: "trace" }), {
        modulation: "dbpsk",
        packetBits: 64,
        samplesPerSymbol: 1,
      });
      const channel = wban.receiver(wban.noise(wban.convolution(sent), { mode: "ebn0", levelDb: 8 }));
      const { row } = await wban.monteCarlo(channel, { maxTrials: 4000, targetErrors: 1e9, workers: 2 });
      near(row.berTheory, ber, 1e-3 * ber);
      // A packet's share of errors lies from 0 to about a half, so its deviation is under a quarter.
      within(row.ber, ber, 0.25 / Math.sqrt(4000));
    }
  });

  it("is asked for by the fading node, and missed where no node replays it", async () => {
    assert.throws(() => wban.simulate({ fading: { model: "trace" } }), /needs a measured level against time/);
    const { doubts } = wban.convolution(wban.transmitter((await wban.importFile(SHORT)).channels[0]));
    assert.match(doubts.join(), /trace has no effect/);
  });
});
