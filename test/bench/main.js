// `npm run bench`, or `npm run bench -- speed` for one part. It fails only if the peers' or the release's results disagree with ours.
const { availableParallelism, cpus } = require("node:os");

const PARTS = [
  "speed",
  "radios",
  "release",
  "fast",
  "network",
  "protocols",
  "body",
  "accuracy",
  "bursts",
  "intervals",
  "durations",
  "scaling",
  "stalls",
  "cluster",
  "editor",
  "page",
  "extraction",
];

async function main(wanted) {
  const unknown = wanted.filter((part) => !PARTS.includes(part));
  if (unknown.length) throw new Error(`${unknown} is not a part of the benchmark. Choose from ${PARTS.join(", ")}.`);
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.version}`);
  for (const part of wanted.length ? wanted : PARTS) await require(`./${part}`)();
}

main(process.argv.slice(2));
