/** The path gain models against NICTA's losses. */
const wban = require("../../dist/src");
const { MOTIONS } = require("../../dist/src/propagation/motion/postures");
const { dB, mean } = require("./statistics");

const POSTURES = ["standing", "walking", "running"];
/** The losses in dB at 2.36 GHz in those postures, as IEEE 802.15-08-0780 gives them. */
const LOSSES = [
  ["chest", "right-hip", 65.3, 59.1, 55.9],
  ["right-wrist", "right-hip", 44.5, 47.3, 36.3],
  ["left-wrist", "right-hip", 74.7, 59.8, 52.5],
  ["right-ankle", "right-hip", 60.9, 53.9, 55.0],
  ["left-ankle", "right-hip", 70.7, 58.5, 59.0],
  ["back", "right-hip", 75.3, 67.4, 68.5],
  ["right-wrist", "chest", 70.5, 64.9, 57.4],
  ["right-ankle", "chest", 66.3, 62.4, 63.3],
  ["back", "chest", 73.0, 72.0, 71.7],
];

/** A model's mean power over a stride, at 2.4 GHz unless `pathGain` says otherwise. */
function meanGainDb(topology, pathGain, instants = 32) {
  const { periodS } = MOTIONS[topology.posture ?? "standing"];
  const timesS = periodS ? Array.from({ length: instants }, (_, i) => (periodS * i) / instants) : [0];
  const at = (timeS) =>
    wban.simulate({ topology: { mode: "sites", ...topology, timeS }, pathGain: { band: "2.4ghz", ...pathGain } });
  return dB(mean(timesS.map((timeS) => 10 ** (at(timeS).pathGain.meanDb / 10))));
}

const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));

/** The RMS error in dB for each posture, and then for all 27 losses. */
function errorsOf(pathGain) {
  const errors = POSTURES.map((posture, i) =>
    LOSSES.map(([tx, rx, ...lossesDb]) => meanGainDb({ tx, rx, posture }, pathGain) + lossesDb[i]),
  );
  return [...errors.map(rms), rms(errors.flat())];
}

module.exports = { LOSSES, POSTURES, errorsOf, meanGainDb };
