/** Two studies of networks, which the benchmark runs in full and the tests in part. */
const { between, oneOf } = require("./links");
const { SITES, body, everywhere, poweredRowsOf } = require("./networks");
const { fc } = require("./properties");
const { deviation, mean, sum } = require("./statistics");

const WITH_INTERVALS = [
  "deliveryRatio",
  "onTimeRatio",
  "throughputBps",
  "latencyMsMean",
  "latencyMsP50",
  "latencyMsP95",
  "latencyMsP99",
  "meanCurrentUa",
  "lifetimeDays",
];

const STRONG = { pathGain: everywhere(-60) };

/** Networks in which something rare decides a figure, as the settings of their links and of their mac node. */
const RARE_CASES = {
  "Two ECGs under CSMA/CA with no retries": [body(2, {}, STRONG), { access: "csma", retries: 0 }],
  "Two sensors hidden from each other": [body(2, {}, STRONG), { access: "csma", senseDbm: -50, retries: 1 }],
  "Shadowing of 6 dB at −72 dB": [body(1, {}, { pathGain: everywhere(-72, 6) }), {}],
  "Fading of 2 s in runs of 2 s": [
    body(1, {}, { pathGain: everywhere(-72), fading: { timing: "correlated", coherenceMs: 2000 } }),
    { durationS: 2 },
  ],
  "One scheduled ECG": [body(1, {}, STRONG), {}],
};

/** The first sensor's figures over very many plain runs, in which nothing is stratified. */
const limitOf = async ([links, mac], runs) => (await poweredRowsOf(links, { ...mac, runs }, { seed: 0 }))[0];

/** For each column, the share of seeds whose interval holds the limit, and its median half-width over that limit. */
async function coverage([links, mac], limit, sampling, seeds) {
  const rows = [];
  for (let seed = 1; seed <= seeds; seed++) rows.push((await poweredRowsOf(links, { ...mac, sampling }, { seed }))[0]);
  return Object.fromEntries(
    WITH_INTERVALS.map((column) => {
      const ends = rows.map((row) => [row[`${column}Low`], row[`${column}High`]]);
      const widths = ends.map(([low, high]) => (high - low) / 2 / limit[column]).sort((a, b) => a - b);
      const held = ends.filter(([low, high]) => low <= limit[column] && limit[column] <= high).length / seeds;
      return [column, { held, width: widths[seeds >> 1] }];
    }),
  );
}

const traffics = fc.record({
  arrivals: oneOf("periodic", "periodic", "poisson", "poisson", "saturated"),
  payloadBytes: oneOf(10, 30, 100),
  bitRateBps: oneOf(160, 2400, 10_000, 40_000),
  priority: oneOf(0, 4, 7),
  deadlineMs: oneOf(50, 300),
});

/** Random networks, each with the duration of its short runs. They have no shadowing, which a long run has one draw of. */
const networks = fc.record({
  sensors: fc.shuffledSubarray(SITES, { minLength: 1, maxLength: 3 }),
  traffic: fc.tuple(traffics, traffics),
  link: fc.record({
    topology: fc.record({ posture: oneOf("standing", "standing", "walking") }),
    pathGain: oneOf({ shadowing: false }),
    fading: oneOf(undefined, undefined, { timing: "correlated" }),
    transmitter: fc.record({ preset: oneOf("2.4ghz-971.4", "2.4ghz-485.7"), powerDbm: between(-36, -15) }),
    interference: oneOf(undefined, undefined, undefined, {
      kind: "wifi",
      mode: "distance",
      dutyCycle: 0.05,
      burstMs: 20,
    }),
  }),
  mac: fc.record({
    access: oneOf("scheduled", "csma", "aloha"),
    beaconPeriodMs: oneOf(0, 40, 100, 100, 500),
    wakeEvery: oneOf(1, 1, 1, 4),
    retries: oneOf(0, 3),
    queuePackets: oneOf(4, 32),
    relay: oneOf("none", "none", "none", "left-thigh"),
    sampling: oneOf("runs", "stratified"),
  }),
  shortS: oneOf(0.13, 1, 2.5, 5),
});

const STEADY_FIGURES = ["deliveryRatio", "throughputBps", "latencyMsMean", "txShare", "meanCurrentUa"];
const TOO_SHORT = /too short|grows with the run's duration/;

/**
 * For each sensor and figure of a network: how far short runs lie from long ones. A long run is one piece that starts
 * with empty queues. Each side is the mean of some seeds, whose scatter gives the standard error. Undefined if the network is refused.
 */
async function shortAgainstLong({ sensors, traffic: [usual, other], link, mac, shortS }, longS, seeds) {
  const links = body(sensors, [usual, { ...other, sensors: sensors[0] }], link);
  async function rowsAt(settings, firstSeed, count) {
    const all = [];
    for (let seed = firstSeed; seed < firstSeed + count; seed++)
      all.push(await poweredRowsOf(links, { ...mac, ...settings }, { seed }));
    return all;
  }
  const short = await rowsAt({ durationS: shortS, runs: 10 }, 1, seeds).catch((error) => {
    if (!/does not fit|no beacons to keep/.test(error.message)) throw error;
  });
  if (!short) return undefined;
  const long = await rowsAt({ durationS: longS, runs: 1, sampling: "runs" }, 1 + seeds, 2 * seeds);
  return short[0].flatMap((_, sensor) =>
    STEADY_FIGURES.flatMap((column) => {
      const [a, b] = [short, long].map((all) => all.map((rows) => rows[sensor][column]));
      if (![...a, ...b].every(Number.isFinite) || mean(b) === 0) return [];
      const doubted = short.filter((rows) => TOO_SHORT.test(rows[sensor].warning ?? "")).length > seeds / 2;
      const scatter = Math.hypot(deviation(a) / Math.sqrt(a.length), deviation(b) / Math.sqrt(b.length)) / mean(b);
      // Seeds that all missed a rare loss or retry agree, so the error is at least that of one packet.
      const error = Math.max(scatter, 1 / sum(short.map((rows) => rows[sensor].offered)));
      return { sensor, column, doubted, off: mean(a) / mean(b) - 1, error };
    }),
  );
}

module.exports = { RARE_CASES, STEADY_FIGURES, WITH_INTERVALS, coverage, limitOf, networks, shortAgainstLong };
