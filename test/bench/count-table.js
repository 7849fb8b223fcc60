/** `npm run table`: counts the errors of the waveforms that have no formula, and writes each family's counts.ts. */
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { COUNTED_BITS, FIRST_LEVEL_DB } = require("../../dist/src/phy/counted");

/** For each family's folder: the preset and the detector of each receiver. */
const FAMILIES = {
  gfsk: { gfsk: ["ble-1m"], "gfsk-coded": ["ble-coded-s2"], "gfsk-patterns": ["ble-coded-s8"] },
  oqpsk: { oqpsk: ["802.15.4"], "oqpsk-coherent": ["802.15.4", "matched"] },
};
/** A level is counted to about 0.5%, and a list ends where that has grown to 6%. */
const RULE = {
  targetErrors: 40_000,
  maxTrials: 1_000_000,
  maxSeconds: 0,
  workers: Number(process.env.WBAN_WORKERS ?? 2),
};
const LEAST_ERRORS = 300;

async function countsOf([preset, detector = "auto"], packetBits) {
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

const HEAD = `// Written by \`npm run table\`. Write it again after any change to this family's modulator or detector.
// prettier-ignore
export const COUNTS = {\n`;

/** The arguments name the families to count. With none, all are counted. */
async function main(named) {
  for (const family of named.length ? named : Object.keys(FAMILIES)) {
    let text = HEAD;
    for (const [name, link] of Object.entries(FAMILIES[family])) {
      const lists = [];
      for (const bits of COUNTED_BITS) lists.push(await countsOf(link, bits));
      console.log(name, lists.map(({ length }) => `to ${FIRST_LEVEL_DB + length - 1} dB`).join(", "));
      text += `  "${name}": [\n${lists.map((list) => `    ${JSON.stringify(list)},\n`).join("")}  ],\n`;
    }
    writeFileSync(join(__dirname, `../../src/phy/${family}/counts.ts`), `${text}};\n`);
  }
}

void main(process.argv.slice(2));
