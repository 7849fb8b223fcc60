/** Body networks, on this thread. */
const wban = require("../../dist/src");
const { runNetworkBatch } = require("../../dist/src/network/run/batch");
const { MAC_RUN_FIELDS, networkOf, runNetworkExperiment } = require("../../dist/src/network/run/experiment");
const { parseSettings } = require("../../dist/src/params/parse");

const SITES = ["chest", "head", "left-wrist", "right-wrist", "left-ankle", "right-ankle", "back", "waist"];
const HERE = { capacity: 1, run: async (batch) => runNetworkBatch(batch) };

/** The settings of a network of these sensors, or of the first so many, round a hub on the hip. Its links are strong. */
const body = (sensors, traffic = {}, { topology, pathGain, transmitter, ...rest } = {}) => ({
  topology: { mode: "network", sensors: Array.isArray(sensors) ? sensors : SITES.slice(0, sensors), ...topology },
  pathGain: { band: "2.4ghz", ...pathGain },
  ...(rest.fading && { fading: rest.fading }),
  transmitter: { preset: "2.4ghz-971.4", packetBits: 8, ...transmitter },
  convolution: {},
  ...(rest.interference && { interference: rest.interference }),
  noise: rest.noise ?? {},
  receiver: rest.receiver ?? {},
  traffic,
});

/** What `mac` gives, without its threads. A list of settings gives one network of all their links. */
function resultsOf(settings, mac = {}, options = {}) {
  const params = parseSettings("mac", MAC_RUN_FIELDS, mac);
  const links = [settings].flat().flatMap((one) => wban.simulateNetwork(one, options));
  return runNetworkExperiment(networkOf(links, params), params, HERE, {});
}

const rowsOf = async (...args) => (await resultsOf(...args)).map(({ row }) => row);
const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

/** A path gain that is the same between any two sites. */
const everywhere = (interceptDb, sigmaDb = 0) => ({ model: "custom", slopeDb: 0, interceptDb, sigmaDb });

/** The rows with the default battery's columns. */
const poweredRowsOf = async (...args) => (await resultsOf(...args)).map((result) => wban.battery(result).row);

module.exports = { SITES, body, everywhere, poweredRowsOf, resultsOf, rowsOf, total };
