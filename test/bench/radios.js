// Bluetooth LE against GNU Radio's own GFSK blocks, and the speed of the wearables' other radios.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { pythonWith, scratch } = require("../support/processes");
const { measure } = require("./ours");
const { runPeer } = require("./peers");
const { RADIOS } = require("./radio-workloads");
const { median, table, targets } = require("./report");

const ROUNDS = 3;
const PEER_PACKETS = 4000;
const SEEDS = [1, 2, 3, 4, 5];
/** The demodulator's first bit comes before our first symbol, and its filters still hold the last ones when the file ends. */
const [LEAD_BITS, HELD_BITS] = [1, 3];
/** With no preamble, its clock recovery may need the first bits. The preamble of LE 1M would give it this many. */
const RUN_IN_BITS = 8;

/** What GNU Radio makes of one exported packet. */
function recovered(peer, seed) {
  const channel = wban.simulate({ transmitter: { preset: "ble-1m" } }, { seed });
  const path = join(scratch(), "le-1m.sigmf");
  writeFileSync(path, wban.toSigmf(channel));
  const found = runPeer(peer, "recover", path).bits.slice(LEAD_BITS);
  const sent = [...channel.packet.bits].slice(0, -HELD_BITS);
  const wrong = sent.flatMap((bit, i) => (bit === found[i] ? [] : [i]));
  const late = wrong.filter((i) => i >= RUN_IN_BITS).length;
  return { compared: sent.length, early: wrong.length - late, late };
}

function recovery(peer) {
  const packets = SEEDS.map((seed) => recovered(peer, seed));
  table(
    "Our LE 1M waveform, exported as SigMF, in GNU Radio's demodulator",
    ["", "bits compared", `wrong in the first ${RUN_IN_BITS}`, "wrong after them", ""],
    packets.map(({ compared, early, late }, i) => [
      `seed ${SEEDS[i]}`,
      compared,
      early,
      late,
      late ? "DISAGREE" : "agree",
    ]),
  );
  if (packets.some(({ late }) => late)) process.exitCode = 1;
}

/** All take turns, so that a slow spell of the machine falls on each alike. */
async function race(peer) {
  const rates = {};
  const note = (name, { perSecond }) => (rates[name] ??= []).push(perSecond);
  for (let round = 0; round < ROUNDS; round++) {
    if (peer) note("GNU Radio, LE 1M", runPeer(peer, "count", PEER_PACKETS));
    for (const preset of Object.keys(RADIOS)) note(preset, await measure(preset));
  }
  const medians = Object.entries(rates).map(([name, rounds]) => [name, median(rounds)]);
  table(`Packets a second, the median of ${ROUNDS} rounds`, ["", "rate"], medians);
  const rate = Object.fromEntries(medians);
  targets("Radios", [["LE 1M: one worker / GNU Radio", rate["ble-1m"] / rate["GNU Radio, LE 1M"], ">=", 1]]);
}

module.exports = async function radios() {
  const python = pythonWith("gnuradio.digital");
  const peer = python && { command: [python, join(__dirname, "peers", "gnuradio_gfsk.py")] };
  if (peer) recovery(peer);
  else console.log("GNU Radio is missing.");
  await race(peer);
};
