const assert = require("node:assert/strict");
const { chain } = require("../support/flows");
const { runtime } = require("../support/runtime");

async function read(powers, powerDbm) {
  const lines = powers.map((power, i) => `${100 * (i + 1)},${[-50, -57, -59, -66][i]},${power}`);
  await runtime.deploy(chain({ import: { powerDbm } }));
  runtime.send({ payload: ["Distance (mm),RSSI (dBm),Tx power (dBm)", ...lines].join("\n") });
  const [{ payload, doubts }] = await runtime.take();
  return { gains: payload.map(({ gainDb }) => gainDb), doubt: doubts.join() };
}

describe("a typed power beside a table's own column", () => {
  it("is used, with a doubt that names both", async () => {
    const { gains, doubt } = await read([-5, -5, -5, -5], 0);
    assert.deepEqual(gains, [-50, -57, -59, -66]);
    assert.match(doubt, /Tx power.* -5.0 dBm, but the typed 0.0 dBm was used.*auto/);
    assert.match((await read([0, 0, 4, ""], 0)).doubt, /0.0 to 4.0 dBm/);
  });

  for (const [what, power] of [
    ["agrees", 0],
    ["holds a beacon's calibration value", -61],
    ["holds words", "high"],
  ]) {
    it(`is no doubt where the column ${what}`, async () =>
      assert.deepEqual(await read(Array(4).fill(power), 0), { gains: [-50, -57, -59, -66], doubt: "" }));
  }
});
