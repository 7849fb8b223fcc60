// Fits the five constants of the path gain model `body` to NICTA's 27 losses, by least squares in dB.
const { fromDb, toDb } = require("../../dist/src/base/units");
const { passageAt } = require("../../dist/src/propagation/body/person");
const { echoesOf, FITTED_HZ, passageGainDb } = require("../../dist/src/propagation/models/body-waves");
const { PATH_GAIN_MODELS } = require("../../dist/src/propagation/models/path-gain-table");
const { MOTIONS } = require("../../dist/src/propagation/motion/postures");

/** NICTA's antennas lay flat on the skin (assumed). The person's height is not known, so it is the default. */
const [CARRIER, HEIGHT_CM] = [{ frequencyHz: FITTED_HZ, polarisation: "tangential" }, 171];
const INSTANTS = 64;

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));

/** Each measured link, with the means over a stride of what the geometry gives. */
const measuredLinks = () =>
  PATH_GAIN_MODELS.measured.rows.map(({ where: { sites, activity: posture }, parameters }) => {
    const [tx, rx] = sites.split("↔");
    const motion = MOTIONS[posture];
    const passages = Array.from({ length: INSTANTS }, (_, i) =>
      passageAt({ tx, rx, posture, heightCm: HEIGHT_CM }, undefined, ((motion.periodS ?? 0) * i) / INSTANTS),
    );
    return {
      sites,
      posture,
      gainDb: -parameters.lossDb.value,
      idealDb: toDb(mean(passages.map((passage) => fromDb(passageGainDb(passage, CARRIER))))),
      sharedView: mean(passages.map(({ sharedView }) => sharedView)),
      activities: motion.activityAt(0),
    };
  });

const errorDb = ({ gainDb, idealDb, sharedView, activities }, constants) =>
  toDb(fromDb(idealDb - constants.antennasLossDb) + echoesOf(sharedView, activities, constants)) - gainDb;

/** Steps one constant at a time while the error falls, in steps of 3.2 dB down to 0.1 dB, from a start far off. */
function fit(links) {
  const cost = (constants) => rms(links.map((link) => errorDb(link, constants)));
  let best = { antennasLossDb: 0, roomDb: -60, walkingEchoesDb: -60, runningEchoesDb: -60 };
  for (let tenths = 32; tenths >= 1;) {
    const neighbours = Object.keys(best).flatMap((name) =>
      [-tenths, tenths].map((step) => ({ ...best, [name]: Math.round(10 * best[name] + step) / 10 })),
    );
    const [better] = neighbours.sort((a, b) => cost(a) - cost(b));
    if (cost(better) < cost(best)) best = better;
    else tenths /= 2;
  }
  return best;
}

/** The shadowing is the error on a pair of sites that the fit has not seen. */
function fitConstants() {
  const links = measuredLinks();
  const constants = fit(links);
  const unseen = [...new Set(links.map(({ sites }) => sites))].flatMap((pair) => {
    const without = fit(links.filter(({ sites }) => sites !== pair));
    return links.filter(({ sites }) => sites === pair).map((link) => errorDb(link, without));
  });
  return {
    constants: { ...constants, sigmaDb: Number(rms(unseen).toFixed(1)) },
    links: links.map((link) => ({ ...link, errorDb: errorDb(link, constants) })),
    errorDb: rms(links.map((link) => errorDb(link, constants))),
    unseenErrorDb: rms(unseen),
  };
}

module.exports = { fitConstants };
