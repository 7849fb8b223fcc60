// These stand apart from workloads.js, all of which the `release` part also runs on 0.1.0.
const workload = (preset, levelDb, trials) => ({
  steps: {
    topology: {},
    pathGain: { band: "2.4ghz" },
    transmitter: { preset, samplesPerSymbol: 4 },
    convolution: {},
    noise: { mode: "ebn0", levelDb },
    receiver: {},
  },
  trials,
  check: "ber",
});

/** The longest packet of each wearable's radio, over a flat channel with shadowing. */
const RADIOS = {
  "ble-1m": workload("ble-1m", 12, 20_000),
  "ble-2m": workload("ble-2m", 12, 20_000),
  "ble-coded-s2": workload("ble-coded-s2", 9, 8000),
  "ble-coded-s8": workload("ble-coded-s8", 9, 3000),
  "802.15.4": workload("802.15.4", 6, 5000),
};

module.exports = { RADIOS };
