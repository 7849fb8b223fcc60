/** `npm run table`: counts the errors of the waveforms that have no formula, and writes src/phy/gfsk/counts.ts. */
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { COUNTED_BITS, FIRST_LEVEL_DB } = require("../../dist/src/phy/counted");

const LINKS = {
  gfsk: ["ble-1m", "auto"],
  "gfsk-coded": ["ble-coded-s2", "auto"],
  "gfsk-patterns": ["ble-coded-s8", "auto"],
  oqpsk: ["802.15.4", "auto"],
  "oqpsk-coherent": ["802.15.4", "matched"],
};
/** A level is counted to about 0.5%, and a list ends where that has grown to 6%. */
const RULE = {
  targetErrors: 40_000,
  maxTrials: 1_000_000,
  maxSeconds: 0,
  workers: Number(process.env.WBAN_WORKERS ?? 2),
};
const LEAST_ERRORS = 300;

async function countsOf([preset, detector], packetBits) {
  const counts = [];
  for (let levelDb = FIRST_LEVEL_DB; ; levelDb++) {
    const link = { transmitter: { preset, packetBits }, noise: { mode: "ebn0", levelDb }, receiver: { detector } };
    const seed = 1_000_000 + 100 * packetBits + levelDb;
    const { row } = await wban.monteCarlo(wban.simulate(link, { seed }), RULE);
    if (row.packetErrors < LEAST_ERRORS) return counts;
    counts.push([row.packets, row.packetErrors, row.bitErrors]);
    // The next level would have too few.
    if (row.packetErrors < 3 * LEAST_ERRORS) return counts;
  }
}

async function main() {
  const table = {};
  for (const [name, link] of Object.entries(LINKS)) {
    table[name] = [];
    for (const bits of COUNTED_BITS) table[name].push(await countsOf(link, bits));
    console.log(name, table[name].map(({ length }) => `to ${FIRST_LEVEL_DB + length - 1} dB`).join(", "));
  }
  const entries = Object.entries(table).map(
    ([name, lists]) => `  "${name}": [\n${lists.map((list) => `    ${JSON.stringify(list)},\n`).join("")}  ],\n`,
  );
  const text = `// Written by \`npm run table\`, from the waveform. Write it again after any change to these modulators or detectors.

/** For each receiver, packet length and Eb/N0 of ./counted.ts: the packets sent, those lost, and their wrong bits. */
// prettier-ignore
export const COUNTS = {
${entries.join("")}};
`;
  writeFileSync(process.argv[2] ?? join(__dirname, "../../src/phy/gfsk/counts.ts"), text);
}

void main();
