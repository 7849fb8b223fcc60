// A body network on one worker, from the message to the rows, beside the same with every frame sent as a waveform.
const { execFileSync } = require("node:child_process");
const { join } = require("node:path");
const { ROOT } = require("../support/processes");
const { buildRelease } = require("./built");
const { median, table, targets } = require("./report");

const [HOUR_S, COUNTED_S] = [3600, 60];
const SIX = { sites: 6, copies: 1 };
/** Two packets a second each. A schedule gives every sensor a frame in each period, so that must be longer. */
const MANY = { sites: 8, copies: 8, bitRateBps: 480 };
const MANY_PERIOD_MS = 250;

const RELEASE = "e898942";
const ROUNDS = 7;

function measure(network, mac, root = ROOT) {
  const [script, task] = [join(root, "test", "bench", "network-run.js"), JSON.stringify({ ...network, mac })];
  return JSON.parse(execFileSync(process.execPath, [script, task], { encoding: "utf8" }));
}

/** A steady hour of six sensors in release 0.2.0, and in this code with each sampling, in turn. */
function againstRelease() {
  const release = buildRelease(RELEASE);
  const [rows, verdicts] = [[], []];
  for (const access of ["scheduled", "csma"]) {
    const seconds = (more, root) => measure(SIX, { access, durationS: HOUR_S, ...more }, root).seconds;
    const rounds = Array.from({ length: ROUNDS }, () => ({
      then: seconds({}, release),
      runs: seconds({ sampling: "runs" }),
      stratified: seconds({ sampling: "stratified" }),
    }));
    const ratio = (sampling) => median(rounds.map((round) => round.then / round[sampling]));
    rows.push([access, median(rounds.map(({ then }) => then)), ratio("runs"), ratio("stratified")]);
    verdicts.push([`${access}, steady: times as fast as 0.2.0`, ratio("runs"), ">=", 1]);
  }
  table(
    `A steady hour of six sensors: times as fast as 0.2.0, the median of ${ROUNDS} rounds`,
    ["", "0.2.0, s", "one body", "stratified"],
    rows,
  );
  targets("Against 0.2.0", verdicts);
}

const secondsPerPacket = ({ seconds, offered }) => seconds / offered;
const percentDelivered = ({ delivered, offered }) => ((100 * delivered) / offered).toFixed(2);

module.exports = function network() {
  againstRelease();
  const [six, many, verdicts] = [[], [], []];
  for (const walking of [false, true]) {
    for (const access of ["scheduled", "csma"]) {
      const name = `${access}, ${walking ? "walking" : "steady"}`;
      const [hour, tenfold, counted] = [
        { durationS: HOUR_S },
        { durationS: 10 * HOUR_S },
        { durationS: COUNTED_S, method: "count" },
      ].map((mac) => measure({ ...SIX, walking }, { access, ...mac }));
      const [longer, ratio] = [tenfold.seconds / hour.seconds, secondsPerPacket(counted) / secondsPerPacket(hour)];
      six.push([name, hour.seconds, percentDelivered(hour), longer, hour.megabytes, tenfold.megabytes, ratio]);
      verdicts.push(
        [`${name}: an hour, s`, hour.seconds, "<", walking ? 10 : 2],
        [`${name}: time at ten times that`, longer, "<", 12],
        [`${name}: memory at ten times that`, tenfold.megabytes / hour.megabytes, "<", 1.2],
      );

      const crowd = measure({ ...MANY, walking }, { access, durationS: HOUR_S, beaconPeriodMs: MANY_PERIOD_MS });
      many.push([name, crowd.seconds, percentDelivered(crowd), crowd.megabytes]);
    }
  }
  table(
    "An hour of six sensors at ten packets a second each; the waveforms' time is extrapolated",
    ["", "seconds", "% delivered", "ten hours / one", "MB", "MB at ten hours", "waveforms / fast"],
    six,
  );
  table("An hour of 64 sensors at two packets a second each", ["", "seconds", "% delivered", "MB"], many);
  targets("Networks", verdicts);
};
