const assert = require("node:assert/strict");
const { runToEnd } = require("../support/processes");

describe("full queues on a small heap", () => {
  it("are refused by the queue's field, and run with the length that is proposed @slow", async () => {
    const script = `
      const wban = require(${JSON.stringify(require.resolve("../../dist/src"))});
      const { body } = require(${JSON.stringify(require.resolve("../support/networks"))});
      const links = wban.simulateNetwork(
        body(8, { bitRateBps: 30000, payloadBytes: 1 }, { transmitter: { preset: "2.4ghz-121.4" } }),
      );
      const mac = { access: "csma", beaconPeriodMs: 0, runs: 1, durationS: 30, workers: 1 };
      wban.mac(links, { ...mac, queuePackets: 100000 }).catch(async ({ message }) => {
        const [, queuePackets] = /queuePackets to (\\d+)/.exec(message);
        console.log(message, (await wban.mac(links, { ...mac, queuePackets })).length);
      });`;
    const { out } = await runToEnd(process.execPath, ["--max-old-space-size=40", "-e", script]);
    assert.match(out, /^A worker thread ran out of memory\. Full queues .* 8\n$/);
  });
});
