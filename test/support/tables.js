/** The models' values as their sources print them, typed apart from src/models so that a slip there shows. */

/** band, a, b, σN, mean at 300 mm */
const NICT = [
  ["400mhz", -19.5, 18.4, 6.7, -29.9],
  ["600mhz", -19.8, 9.2, 5.4, -39.85],
  ["900mhz", -23.3, 20.7, 4.1, -37.02],
  ["2.4ghz", -8.6, -20.3, 2.0, -41.6],
  ["uwb", -8.42, -31.8, 2.8, -52.66],
];

/** settings, γ0, Γ, σS, mean gap, mean L, and the mean delay and RMS spread of 400,000 draws in NumPy, with their rounding */
const PROFILES = [
  [{ model: "nict-2008", environment: "hospital" }, -8.08, 155.7, 4.94, 5.17, 15.6, [27.7, 24.2, 0.05]],
  [{ model: "nict-2008", environment: "anechoic" }, -0.48, 8.88, 2.87, 6.82, 1.5, [0.95, 1.49, 0.005]],
  [{ model: "cm3" }, -4.6, 59.7, 5.02, 1.85, 38.1, [26.7, 19.5, 0.05]],
];

module.exports = { NICT, PROFILES };
