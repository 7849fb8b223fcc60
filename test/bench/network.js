// A body network on one worker, from the message to the rows, beside the same with every frame sent as a waveform.
const { measureNetwork } = require("./ours");
const { table, targets } = require("./report");

const [HOUR_S, COUNTED_S] = [3600, 60];
const SIX = { sites: 6, copies: 1 };
/** Two packets a second each. A schedule gives every sensor a frame in each period, so that must be longer. */
const MANY = { sites: 8, copies: 8, bitRateBps: 480 };
const MANY_PERIOD_MS = 250;

const secondsPerPacket = ({ seconds, offered }) => seconds / offered;
const percentDelivered = ({ delivered, offered }) => ((100 * delivered) / offered).toFixed(2);

module.exports = function network() {
  const [six, many, verdicts] = [[], [], []];
  for (const walking of [false, true]) {
    for (const access of ["scheduled", "csma"]) {
      const name = `${access}, ${walking ? "walking" : "steady"}`;
      const [hour, tenfold, counted] = [
        { durationS: HOUR_S },
        { durationS: 10 * HOUR_S },
        { durationS: COUNTED_S, method: "count" },
      ].map((mac) => measureNetwork({ ...SIX, walking }, { access, ...mac }));
      const [longer, ratio] = [tenfold.seconds / hour.seconds, secondsPerPacket(counted) / secondsPerPacket(hour)];
      six.push([name, hour.seconds, percentDelivered(hour), longer, hour.megabytes, tenfold.megabytes, ratio]);
      verdicts.push(
        [`${name}: an hour, s`, hour.seconds, "<", walking ? 10 : 2],
        [`${name}: time at ten times that`, longer, "<", 12],
        [`${name}: memory at ten times that`, tenfold.megabytes / hour.megabytes, "<", 1.2],
      );

      const crowd = measureNetwork({ ...MANY, walking }, { access, durationS: HOUR_S, beaconPeriodMs: MANY_PERIOD_MS });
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
