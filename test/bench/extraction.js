const { fit, simulate } = require("../..");
const { mean } = require("../support/statistics");
const { table } = require("./report");

const NAMES = ["meanPaths", "meanGapNs", "decayNs", "riceFactorDb", "sigmaDb"];

/** The bias of a profile fit on extracted paths: the same channels, fitted from their true and their measured paths. */
module.exports = function extraction() {
  const rows = ["nict-2008", "cm3"].flatMap((model) => {
    const channels = Array.from({ length: 500 }, (_, trial) =>
      simulate({ delayProfile: { model }, analyzer: {} }, { trial }),
    );
    return Object.entries({ true: "profile", measured: "analysis" }).map(([use, section]) => {
      const fitted = fit(channels, { use });
      return [
        `${model}, ${use}`,
        ...NAMES.map((name) => fitted[name]),
        mean(channels.map((channel) => channel[section].rmsDelaySpreadNs)),
      ];
    });
  });
  table("Profile fits to 500 channels", ["", ...NAMES, "RMS spread ns"], rows);
};
