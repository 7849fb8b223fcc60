const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../..");
const { SEVEN, awgn, fixedTrials } = require("../support/flows");
const { ROOT, runToEnd, scratch } = require("../support/processes");

describe("the library", () => {
  it("loads no Node-RED, no worker pool, no charting and no cluster", async () => {
    const script = `require(${JSON.stringify(ROOT)}).simulate(${JSON.stringify(SEVEN)}); console.log(Object.keys(require.cache).join())`;
    const { out } = await runToEnd(process.execPath, ["-e", script]);
    assert.match(out, /seedrandom/);
    assert.doesNotMatch(out, /node_modules.(@?node-red|piscina|bullmq|ioredis)|vendor.echarts/);
  });

  it("gives the same from its stage functions as from simulate, and leaves its input alone", () => {
    const before = wban.pathGain(wban.topology("hi", { distanceMm: "50 cm", seed: 7 }));
    const copy = structuredClone(before);
    const channel = wban.receiver(
      wban.noise(wban.convolution(wban.transmitter(wban.delayProfile(before), { source: "message" }))),
    );
    assert.deepEqual(before, copy);
    assert.equal(channel.reception.text, "hi");
    assert.deepEqual(
      channel,
      wban.simulate(
        { ...SEVEN, topology: { distanceMm: 500, seed: 7 }, transmitter: { source: "message" } },
        { message: "hi" },
      ),
    );
  });

  it("runs Monte Carlo on threads, to the counts of a plain loop", async () => {
    const { row } = await wban.monteCarlo(wban.simulate(awgn(4)), fixedTrials(50));
    const errors = Array.from({ length: 50 }, (_, trial) => wban.simulate(awgn(4), { trial }).reception.bitErrors);
    assert.equal(
      row.bitErrors,
      errors.reduce((sum, count) => sum + count),
    );
  });

  it("stays right when a channel is copied", () => {
    const channel = wban.simulate({ ...SEVEN, noise: undefined, receiver: undefined });
    assert.deepEqual(
      wban.receiver(wban.noise(structuredClone(channel))).reception,
      wban.receiver(wban.noise(channel)).reception,
    );
  });

  it("takes a program's own profile as multipath, though it names no model", () => {
    const profile = { delaysNs: [0, 5], re: [0.8, 0.6], im: [0, 0] };
    assert.match(wban.fading({ ...wban.topology(), profile }).doubts.join(), /paths already fade against each other/);
  });

  it("has types that catch a wrong name", async () => {
    const file = join(scratch(), "use.ts");
    const lines = [
      `import { simulate } from ${JSON.stringify(join(ROOT, "dist/src"))};`,
      "simulate({ noise: { levelDb: 6 } }).noise?.ebN0Db?.toFixed();",
      "simulate({ noise: { level: 6 } });",
      // Both names are unions, so a comparison with any other text is an error.
      'simulate({}).packet?.modulation === "gfsk" && simulate({}).traffic?.application === "ecg";',
      'simulate({}).packet?.modulation === "none";',
      'simulate({}).traffic?.application === "none";',
    ];
    writeFileSync(file, lines.join("\n"));
    const options = [
      "--ignoreConfig",
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--types",
      "node",
      "--typeRoots",
      join(ROOT, "node_modules/@types"),
    ];
    const { out } = await runToEnd(process.execPath, [require.resolve("typescript/bin/tsc"), ...options, file]);
    assert.deepEqual(out.match(/\(\d+,/g), ["(3,", "(5,", "(6,"], out);
  });
});
