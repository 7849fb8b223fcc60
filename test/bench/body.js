// The path gain `body`: its error beside the other models', what it costs a network, and the time to load a motion.
const { execFileSync } = require("node:child_process");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { fitConstants } = require("../fit/constants");
const { errorsOf, POSTURES } = require("../support/nicta");
const { deviation } = require("../support/statistics");
const { measureNetwork } = require("./ours");
const { median, table, targets } = require("./report");

const ROUNDS = 5;
const NETWORKS = {
  "an hour of six sensors": [{ sites: 6, copies: 1 }, { durationS: 3600 }],
  "ten seconds of 64": [
    { sites: 8, copies: 8, bitRateBps: 480 },
    { durationS: 10, beaconPeriodMs: 250 },
  ],
};

function errors() {
  const rows = ["nict-2008", "cm3a", "cm3b", "free-space", "body"].map((model) => [model, ...errorsOf({ model })]);
  table("RMS error against NICTA's losses, dB", ["", ...POSTURES, "all 27"], rows);
  return [
    ["error on the 27 losses, dB", rows.at(-1).at(-1), "<", 5.5],
    ["the same with each pair left out of the fit, dB", fitConstants().unseenErrorDb, "<", 6.5],
  ];
}

function variation() {
  const sites = ["chest", "left-wrist", "left-upper-arm", "left-thigh", "left-ankle"];
  const deviationDb = (tx, posture) =>
    deviation(
      Array.from({ length: 4000 }, (_, trial) => {
        const link = { topology: { mode: "sites", tx, rx: "waist", posture }, fading: { model: "body" } };
        const { pathGain, fading } = wban.simulate({ ...link, pathGain: { model: "body" } }, { trial });
        return pathGain.meanDb + fading.gainDb;
      }),
    );
  const rows = ["standing", "sitting", "walking", "running"].map((posture) => [
    posture,
    ...sites.map((tx) => deviationDb(tx, posture)),
  ]);
  table("Standard deviation of the level from a hub on the waist, dB", ["", ...sites], rows);
}

function networks() {
  const rows = Object.entries(NETWORKS).flatMap(([name, [network, mac]]) =>
    ["scheduled", "csma"].map((access) => {
      const secondsOf = (walking) => measureNetwork({ ...network, walking }, { ...mac, access }).seconds;
      const rounds = Array.from({ length: ROUNDS }, () => [secondsOf(false), secondsOf("body")]);
      const [steady, walking] = [0, 1].map((i) => median(rounds.map((round) => round[i])));
      return [`${name}, ${access}`, steady, walking, walking / steady];
    }),
  );
  table(`Seconds on one worker, median of ${ROUNDS}`, ["", "steady", "walking with body", "ratio"], rows);
  return rows.map(([name, , , ratio]) => [`${name}: walking over steady`, ratio, "<", 2.5]);
}

function motions() {
  const [short, long] = [6, 60].map((minutes) =>
    JSON.parse(execFileSync(process.execPath, [join(__dirname, "motion-run.js"), minutes], { encoding: "utf8" })),
  );
  const rows = Object.entries({ "six minutes": short, "an hour": long }).map(([name, one]) => [
    name,
    ...Object.values(one),
  ]);
  table("Loading a motion of 120 frames a second", ["", "file, MB", "seconds", "added MB"], rows);
  return [
    ["motion: time at ten times the length", long.seconds / short.seconds, "<", 12],
    ["motion: memory at ten times the length", long.megabytes / short.megabytes, "<", 12],
  ];
}

module.exports = function body() {
  const verdicts = errors();
  variation();
  targets("The body", [...verdicts, ...networks(), ...motions()]);
};
