const assert = require("node:assert/strict");
const { SEVEN, chain } = require("../support/flows");
const { runtime, until } = require("../support/runtime");

describe("bad input", () => {
  it("reaches the catch node and the status, and the next message works", async () => {
    await runtime.deploy(chain(SEVEN));
    for (const [params, id, message] of [
      [{ topology: { distanceMm: "1,500" } }, "topology", /^distanceMm: "1,500" is ambiguous/],
      [{ topology: { distanceMm: 0 } }, "topology", /^distanceMm: 0 is out of range/],
      [{ topology: { mode: "sites", tx: "right hip" } }, "topology", /distance of 0/],
      [{ pathGain: { band: "5 GHz" } }, "pathGain", /^band: "5 GHz" is not one of the choices/],
      [{ pathGain: { bnad: "uwb" } }, "pathGain", /"bnad" is an unknown name\. Did you mean band\?/],
      [{ pathgain: {} }, "topology", /Did you mean pathGain\?/],
      ["fast", "topology", /^msg\.params: "fast" is not a set of names/],
      [{ noise: { levelDb: NaN } }, "noise", /^levelDb: NaN is not a level/],
      [{ noise: { levelDb: "" } }, "noise", /^levelDb: "" is not a level/],
      [{ transmitter: { source: "message" } }, "transmitter", /needs text or a Buffer/],
      [{ transmitter: { modulation: "ppm", samplesPerSymbol: 3 } }, "transmitter", /Type an even number/],
      [{ receiver: { detector: "energy" } }, "receiver", /"energy" cannot receive BPSK\. Choose auto, matched/],
    ]) {
      runtime.send({ params });
      assert.match(await runtime.error(), message);
      assert.equal(runtime.status(id).fill, "red");
      runtime.send();
      await runtime.take();
      assert.equal(runtime.status(id).fill, "green");
    }
  });

  it("in a dialog shows at deploy, and fails each message until it is overridden", async () => {
    await runtime.deploy(chain({ topology: { distanceMm: "30 kg" } }));
    await until(() => /30 kg/.test(runtime.status("topology").text));
    runtime.send();
    assert.match(await runtime.error(), /is not a length/);
    runtime.send({ params: { topology: { distanceMm: "30 cm" } } });
    assert.equal((await runtime.take())[0].payload.link.distanceMm, 300);
  });

  it("in the environment is read by the same parser", async () => {
    Object.assign(process.env, { WBAN_FAR: " 0,3 M ", WBAN_BAND: "2.4 GHz" });
    const { link, pathGain } = await runtime.payload({
      topology: { distanceMm: "${WBAN_FAR}" },
      pathGain: { band: "${WBAN_BAND}" },
    });
    assert.deepEqual([link.distanceMm, pathGain.band], [300, "2.4ghz"]);
    assert.match(
      await runtime.refusal({ topology: { distanceMm: "${WBAN_UNSET}" } }),
      /distanceMm: .*WBAN_UNSET.* is not set/,
    );
  });

  for (const [stages, message] of [
    [["pathGain"], /Add a topology node before it/],
    [["topology", "convolution"], /Add a transmitter node before it/],
    [["receiver"], /Add a transmitter node before it/],
    [["topology", "pathGain", "transmitter", "noise"], /Add a convolution node before the noise node/],
    [["delayProfile", "transmitter", "receiver"], /Add a convolution node before the receiver node/],
    [["transmitter", "noise", "convolution"], /convolution node comes too late\. Move it before the noise node/],
    [["topology", "delayProfile", "pathGain"], /Move it before the delay profile node/],
    [["transmitter", "noise", "noise"], /noise node would run twice/],
  ]) {
    it(`in the order ${stages.join(", ")} says which node to add or move`, async () => {
      assert.match(await runtime.refusal(stages.map((stage, i) => [stage, { id: `node${i}` }])), message);
    });
  }

  for (const [steps, message] of [
    [{ transmitter: { packetBits: 2 ** 25, samplesPerSymbol: 65_536 } }, /the limit is 2\^25/],
    [{ transmitter: { packetBits: 2 ** 19 + 1 } }, /33554496 samples; the limit is 2\^25/],
    [{ delayProfile: { meanPaths: 100_001 } }, /meanPaths: 100001 is out of range/],
    [
      { delayProfile: { meanGapNs: 1e6 }, transmitter: { packetBits: 1 }, convolution: {} },
      /delay profile spans \d+ samples; the limit/,
    ],
  ]) {
    it(`past a limit is refused before any allocation: ${JSON.stringify(steps)}`, async () => {
      const before = process.memoryUsage().external;
      assert.match(await runtime.refusal(steps), message);
      assert.ok(process.memoryUsage().external - before < 2 ** 22);
    });
  }

  for (const [func, message] of [
    ["msg.payload.pathGain.gainDb = NaN", /payload\.pathGain\.gainDb: NaN is not a finite number/],
    ["msg.payload.profile.re.pop()", /payload\.profile\.re: \d+ is not the length of the others/],
    ["msg.payload.signal.re[5] = NaN", /not finite/],
    ["msg.payload.pathGain.gainDb = -900", /beyond the ±250 dBm/],
  ]) {
    it(`from a function node is caught: ${func}`, async () => {
      const { convolution, noise, receiver, ...before } = SEVEN;
      assert.match(
        await runtime.refusal({ ...before, function: { func: `${func}; return msg;` }, convolution, noise, receiver }),
        message,
      );
    });
  }

  it("warns of an override that has no effect", async () => {
    const { warnings } = await runtime.payload({ transmitter: {}, noise: {} }, { params: { noise: { levelDb: 3 } } });
    assert.match(warnings[0], /noise\.levelDb was set but not used: it applies only when mode is ebn0/);
  });
});
