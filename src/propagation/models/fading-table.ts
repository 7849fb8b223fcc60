import { marked } from "./provenance";

/** Distributions of the amplitude divided by its median, measured on a person in everyday activity at 2.36 GHz. */
export const EVERYDAY_FADING = marked("second-hand", "hanlen", {
  logMean: -0.034,
  logSigma: 0.802,
  shape: 1.535,
  scale: 0.902,
});

/** The time in ms for the correlation to fall to 0.7, by activity and by the limb that wears the sensor. */
export const COHERENCE_MS = marked("second-hand", "hanlen", {
  "home-wrist": 125,
  "home-ankle": 145,
  "office-wrist": 1110,
  "office-ankle": 955,
  "driving-wrist": 755,
  "driving-ankle": 3820,
});

/**
 * The coherence time in ms of the room's echoes near 2.4 GHz. Smith et al. measured 20 to 70 ms for a person who walks
 * or runs. That the walk has the longer time is assumed. A still person has the time of a wrist in an office.
 */
export const BODY_COHERENCE_MS = {
  still: COHERENCE_MS["office-wrist"],
  ...marked("assumed", "smith", { walking: 70, running: 20 }),
};

/** cm3b: K in dB = interceptDb − perDbOfLoss·PL + N(0, sigmaDb). */
export const CM3B_RICE = marked("second-hand", "galvanic", { interceptDb: 30.6, perDbOfLoss: 0.43, sigmaDb: 3.4 });

export const FADING_LABELS = {
  rayleigh: "Rayleigh",
  rice: "Rice",
  nakagami: "Nakagami",
  "log-normal": "Log-normal",
  gamma: "Gamma",
} as const;

/** The fields of the fading node that hold each distribution's parameters. */
export const FADING_PARAMETERS = {
  rayleigh: [],
  rice: ["kFactorDb"],
  nakagami: ["nakagamiM"],
  "log-normal": ["logMean", "logSigma"],
  gamma: ["shape", "scale"],
} as const;
