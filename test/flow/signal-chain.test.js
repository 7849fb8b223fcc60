const assert = require("node:assert/strict");
const { CONSTELLATIONS } = require("../../dist/src/phy/linear/constellations");
const { SEVEN, chain, node, wire } = require("../support/flows");
const { runtime } = require("../support/runtime");
const { dB, mean, near, powers, sum, within } = require("../support/statistics");

/** A function node that gives the channel paths of its own, as [delay in samples at 1 GHz, re, im]. */
const withPaths = (paths) => ({
  func: `msg.payload.profile = ${JSON.stringify({ delaysNs: paths.map(([t]) => t), re: paths.map(([, re]) => re), im: paths.map(([, , im]) => im) })}; return msg;`,
});

async function through(paths, transmitter = {}, convolution = {}) {
  const steps = {
    transmitter: { sampleRateHz: 1e9, packetBits: 64, ...transmitter },
    function: withPaths(paths),
    convolution,
  };
  await runtime.deploy(wire(chain(steps, node("sent", "junction")), "transmitter", "sent"));
  runtime.send();
  const [[sent], [received]] = [await runtime.take(1, "sent"), await runtime.take()];
  return { sent: sent.payload.signal, ...received.payload };
}

describe("the seven stages", () => {
  it("simulate a sensible UWB link with no dialog opened, and each shows its result", async () => {
    const channel = await runtime.payload(SEVEN);
    assert.deepEqual(
      channel.recipe.map(({ stage }) => stage),
      Object.keys(SEVEN),
    );
    assert.deepEqual(
      [channel.pathGain.band, channel.pathGain.environment, channel.packet.pulse, channel.signal.sampleRateHz],
      ["uwb", "hospital", "impulse", 499.2e6],
    );
    assert.deepEqual([channel.packet.powerDbm, channel.reception.bitErrors], [-14.3, 0]);
    for (const id of Object.keys(SEVEN)) assert.match(runtime.status(id).text, /\d/, id);
  });

  it("choose π/2-DBPSK at the standard's symbol rate on the narrow bands", async () => {
    for (const [band, symbolRateHz] of [
      ["400mhz", 187.5e3],
      ["900mhz", 250e3],
      ["2.4ghz", 600e3],
    ]) {
      const { packet, reception } = await runtime.payload({ ...SEVEN, pathGain: { band } });
      assert.deepEqual(
        [packet.modulation, packet.symbolRateHz, reception.detector, reception.bitErrors],
        ["dbpsk", symbolRateHz, "differential", 0],
      );
    }
  });

  it("carry text and bytes in every modulation, pulse and code, and pass other properties on", async () => {
    await runtime.deploy(
      chain({
        ...SEVEN,
        delayProfile: { meanPaths: 0.001 },
        transmitter: { source: "message", samplesPerSymbol: 6 },
        noise: { mode: "off" },
      }),
    );
    for (const modulation of Object.keys(CONSTELLATIONS)) {
      for (const [pulse, code, spreading, preambleSymbols] of [
        ["impulse", "none", 1, 0],
        ["rrc", "bch-63-51", 3, 7],
        ["rectangular", "bch-63-51", 1, 0],
      ]) {
        const params = { transmitter: { modulation, pulse, code, spreading, preambleSymbols } };
        runtime.send({ payload: "Grüße, 身体 👋", topic: "kept", params });
        runtime.send({ payload: Buffer.of(0, 255, 7), params });
        const [text, bytes] = await runtime.take(2);
        assert.deepEqual(
          [text.payload.reception.text, text.topic, bytes.payload.reception.bytes],
          ["Grüße, 身体 👋", "kept", Buffer.of(0, 255, 7)],
          `${modulation} ${pulse}`,
        );
      }
    }
  });

  it("send the power asked for", async () => {
    for (const [modulation, pulse, spread] of [
      ["bpsk", "impulse", 0],
      ["ppm", "rectangular", 0],
      ["dqpsk", "rrc", 0.01],
      ["ook", "impulse", 1],
      ["16qam", "rectangular", 1.14],
    ]) {
      const { signal, packet } = await runtime.payload({
        transmitter: { modulation, pulse, samplesPerSymbol: 4, powerDbm: "2 mW", packetBits: 40_000 },
      });
      within(
        sum(powers(signal)) / (packet.airTimeS * signal.sampleRateHz),
        2,
        (2 * spread) / Math.sqrt(40_000),
        modulation,
        1e-5,
      );
    }
  });

  it("turn a π/2-DBPSK symbol by a quarter, either way", async () => {
    const {
      signal: { re, im },
      packet,
    } = await runtime.payload({ transmitter: { modulation: "dbpsk", samplesPerSymbol: 1, powerDbm: 0 } });
    packet.bits.forEach((bit, k) => near(im[k + 1] * re[k] - re[k + 1] * im[k], 1 - 2 * bit, 1e-6));
  });
});

describe("convolution", () => {
  it("is the identity with no channel, and adds no delay for one path", async () => {
    const [sent, passed] = [
      await runtime.payload({ transmitter: {} }),
      await runtime.payload({ transmitter: {}, convolution: {} }),
    ];
    assert.deepEqual(powers(passed.signal), powers(sent.signal));
    assert.equal(passed.taps.delaySamples, 0);
  });

  it("keeps the first and the last samples", async () => {
    const { sent, signal, taps } = await through(
      [
        [0, 1, 0],
        [7, 0, 0.5],
      ],
      { pulse: "rectangular" },
    );
    assert.deepEqual([signal.length, taps.delaySamples], [sent.length + 7, 0]);
    assert.deepEqual([signal.re[0], signal.im.at(-1)], [sent.re[0], sent.re.at(-1) / 2]);
  });

  for (const delay of [0.5, 0.1, 3.5, 40.75]) {
    it(`keeps the energy of a path ${delay} samples late, and puts it there`, async () => {
      const impulses = await through([[delay, 1, 0]]);
      near(sum(powers(impulses.signal)) / sum(powers(impulses.sent)), 1, 1e-5);

      const { sent, signal, taps } = await through([[delay, 1, 0]], { pulse: "rrc" });
      const centre = (samples) => sum(powers(samples).map((power, n) => n * power)) / sum(powers(samples));
      near(sum(powers(signal)) / sum(powers(sent)), 1, 1e-3);
      near(centre(signal) - centre(sent) - taps.delaySamples, delay, 1e-3);
    });
  }

  it("rounds delays when asked", async () => {
    assert.deepEqual(
      [
        ...(
          await through(
            [
              [0, 1, 0],
              [2.4, 0.5, 0],
            ],
            {},
            { interpolation: "nearest" },
          )
        ).taps.re,
      ],
      [1, 0, 0.5],
    );
  });

  it("makes 10 dB more loss cost exactly 10 dB", async () => {
    const at = (interceptDb) =>
      runtime.payload({ ...SEVEN, pathGain: { model: "custom", interceptDb }, noise: { mode: "off" } });
    near(dB(sum(powers((await at(-30)).signal)) / sum(powers((await at(-40)).signal))), 10, 1e-4);
    const thermal = (interceptDb) => runtime.payload({ ...SEVEN, pathGain: { model: "custom", interceptDb } });
    near((await thermal(-30)).noise.ebN0Db - (await thermal(-40)).noise.ebN0Db, 10, 1e-4);
  });
});

describe("noise", () => {
  const KT_MW = 1.380649e-23 * 290 * 1000;
  for (const [noise, varianceMw] of [
    [{ mode: "thermal", noiseFigureDb: 70 }, KT_MW * 1e7 * 1e6],
    [{ mode: "snr", levelDb: 10 }, 1e-6 / 10],
    [{ mode: "esn0", levelDb: 10 }, (1e-6 * 8) / 10],
    [{ mode: "ebn0", levelDb: 10 }, (1e-6 * 8) / 2 / 10],
  ]) {
    it(`measured is the noise asked for, half in I and half in Q: ${noise.mode}`, async () => {
      const transmitter = {
        modulation: "qpsk",
        samplesPerSymbol: 8,
        sampleRateHz: 1e6,
        powerDbm: -60,
        packetBits: 50_000,
      };
      const [clean, noisy] = [await runtime.payload({ transmitter }), await runtime.payload({ transmitter, noise })];
      for (const part of ["re", "im"]) {
        const squares = Array.from(noisy.signal[part], (value, n) => (value - clean.signal[part][n]) ** 2);
        within(mean(squares) / varianceMw, 0.5, Math.sqrt(0.5 / squares.length), part);
      }
      near(noisy.noise.snrDb, dB(1e-6 / varianceMw), 1e-9);
    });
  }
});

describe("repeatability", () => {
  it("repeats a seed and a trial to the last bit, and gives each click the next trial", async () => {
    await runtime.deploy(chain(SEVEN));
    for (const msg of [{}, {}, { trial: 1 }, { seed: 0, trial: 1 }, { seed: "0", trial: 1 }, {}]) runtime.send(msg);
    const [first, second, pinned, zero, zeroAgain, third] = (await runtime.take(6)).map(({ payload }) => payload);
    assert.deepEqual([first.trial, second.trial, third.trial, zero.seed], [0, 1, 2, 0]);
    assert.deepEqual(pinned, second);
    assert.deepEqual(zeroAgain, zero);
    assert.equal(new Set([first, second, zero].map(({ signal }) => signal.re[100])).size, 3);
  });

  it("gives two branches the same channel and noise, and shares their samples", async () => {
    const others = [
      node("noise2", "noise", {}, ["rake"]),
      node("rake", "receiver", { detector: "rake" }, ["out2"]),
      node("out2", "junction"),
      node("fork", "junction"),
    ];
    await runtime.deploy(wire(wire(chain(SEVEN, ...others), "convolution", "noise2"), "receiver", "fork"));
    runtime.send();
    const [[one], [other], [fork]] = [
      await runtime.take(),
      await runtime.take(1, "out2"),
      await runtime.take(1, "fork"),
    ];
    assert.deepEqual([other.payload.signal, other.payload.profile], [one.payload.signal, one.payload.profile]);
    assert.notEqual(fork.payload, one.payload);
    for (const section of ["signal", "packet", "taps", "reception"])
      assert.equal(fork.payload[section], one.payload[section], `${section} was cloned`);
    assert.ok(
      Object.isFrozen(one.payload.signal) &&
        JSON.stringify(one.payload).length < 6000 &&
        String(one.payload.signal).length < 400,
    );
  });

  it("leaves the others' draws alone when a stage is added", async () => {
    const [without, withFading] = [
      await runtime.payload(SEVEN),
      await runtime.payload({ topology: {}, pathGain: {}, delayProfile: {}, fading: {}, ...SEVEN }),
    ];
    assert.deepEqual(
      [withFading.pathGain, withFading.profile, withFading.packet],
      [without.pathGain, without.profile, without.packet],
    );
  });
});
