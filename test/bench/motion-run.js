// Reads a motion of so many minutes in a process of its own, so that its memory is its own. Prints JSON.
const wban = require("../../dist/src");
const { bvhOf, repeated, strolling } = require("../support/bvh");

async function main() {
  const second = bvhOf(strolling, { frames: 120, rateHz: 120 });
  await wban.importFile(repeated(second, 10));
  const before = process.memoryUsage().rss;
  const file = Buffer.from(repeated(second, 60 * Number(process.argv[2])));
  const started = performance.now();
  await wban.importFile(file);
  const seconds = (performance.now() - started) / 1000;
  const megabytes = (1024 * process.resourceUsage().maxRSS - before) / 2 ** 20;
  console.log(JSON.stringify({ fileMegabytes: file.length / 2 ** 20, seconds, megabytes }));
}

main();
