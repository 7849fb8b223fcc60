const fc = require("fast-check");

/** Seeded, so that a failure repeats. WBAN_FUZZ multiplies the runs, as the soak does. */
const holds = (property, runs = 300) =>
  fc.assert(property, {
    seed: 2008,
    endOnFailure: true,
    includeErrorInReport: true,
    numRuns: runs * Number(process.env.WBAN_FUZZ ?? 1),
  });

module.exports = { fc, holds };
