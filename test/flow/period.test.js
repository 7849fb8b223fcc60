const assert = require("node:assert/strict");
const { axis } = require("../support/flows");
const { body } = require("../support/networks");
const { runtime } = require("../support/runtime");

describe("traffic with a period", () => {
  const network = { ...body(1, { payloadBytes: "20 bytes" }), mac: { durationS: "4 s", runs: 1 } };

  it("follows a sweep", async () => {
    const rows = await runtime.payloads({ sweep: { axes: [axis("traffic.periodS", "500 ms, 2 s")] }, ...network }, 2);
    assert.deepEqual(
      rows.map(({ periodS, offered }) => [periodS, offered]),
      [
        [0.5, 8],
        [2, 2],
      ],
    );
  });

  it("follows a control", async () => {
    const row = await runtime.payload({ control: { param: "traffic.periodS", value: "250 ms" }, ...network });
    assert.equal(row.offered, 16);
  });
});
