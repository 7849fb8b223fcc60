const { SEVEN, awgn, shadowed } = require("../support/flows");

const cm3 = { model: "cm3" };
const impulses = { modulation: "bpsk", pulse: "impulse", samplesPerSymbol: 16, sampleRateHz: 499.2e6 };
const multipath = (delayProfile, interpolation) => ({
  delayProfile,
  transmitter: impulses,
  convolution: { interpolation },
  noise: { mode: "ebn0", levelDb: 8, reference: "packet" },
  receiver: { detector: "matched" },
});
const preset = (name, band, levelDb) => ({
  ...SEVEN,
  pathGain: { band },
  transmitter: { preset: name },
  noise: { mode: "ebn0", levelDb },
});

/** Each workload's chain, its trials, the column that must agree with the peers, and the trials that each peer runs. */
module.exports = {
  narrowband: {
    steps: shadowed("2.4ghz", 8),
    trials: 300_000,
    check: "ber",
    peers: { numpy: 32_000, "it++": 20_000, gnuradio: 15_000 },
  },
  uwb: {
    steps: multipath(cm3, "nearest"),
    trials: 20_000,
    check: "ber",
    peers: { numpy: 2500, "it++": 600, gnuradio: 1000 },
  },
  channels: { steps: { delayProfile: cm3 }, trials: 800_000, check: "rmsDelaySpreadNsMean", peers: { numpy: 300_000 } },
  defaults: { steps: SEVEN, trials: 4000, check: "ber" },
  uncoded: { steps: awgn(5), trials: 300_000, check: "ber" },
  coded: { steps: awgn(5, { code: "bch-63-51" }), trials: 200_000, check: "ber" },
  cm4: { steps: multipath({ model: "cm4" }, "sinc"), trials: 6000, check: "ber" },
  "2.4ghz-121.4": { steps: preset("2.4ghz-121.4", "2.4ghz", 8), trials: 6000, check: "ber" },
  "uwb-energy-394.8": { steps: preset("uwb-energy-394.8", "uwb", 22), trials: 800, check: "ber" },
};
