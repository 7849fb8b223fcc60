/** Statistical assertions, whose tolerances follow from the sample size, and reference functions written for the tests. */
const assert = require("node:assert/strict");

/** A right result strays this many standard errors about once in 150,000 times. */
const Z = 4.5;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;

function covariance(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  return sum(a.map((value, i) => (value - meanA) * (b[i] - meanB))) / (a.length - 1);
}

const deviation = (values) => Math.sqrt(covariance(values, values));
const correlation = (a, b) => covariance(a, b) / deviation(a) / deviation(b);
const dB = (ratio) => 10 * Math.log10(ratio);
const powers = ({ re, im }) => Array.from(re, (value, i) => value ** 2 + im[i] ** 2);

function near(actual, expected, tolerance, what = "value") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what}: ${actual} is not within ${tolerance} of ${expected}`);
}

/** `rounding` is half the last digit of a tabled value. */
const within = (actual, expected, standardError, what, rounding = 0) =>
  near(actual, expected, Z * standardError + rounding, what);

/** For errors that come alone, or in bursts of up to `burst` bits, which multiply the variance by at most that. */
function berNear(row, expected, burst = 1) {
  assert.ok(expected * row.bits > 100, "too few errors to test");
  within(row.ber, expected, Math.sqrt((burst * expected * (1 - expected)) / row.bits), "BER", 5e-4 * expected);
}

function simpson(f, low, high, panels = 2000) {
  const step = (high - low) / panels;
  return (
    (step / 3) *
    sum(Array.from({ length: panels + 1 }, (_, i) => (i % panels === 0 ? 1 : i % 2 ? 4 : 2) * f(low + i * step)))
  );
}

const normalDensity = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
const normalTail = (x) => (x < 0 ? 1 - normalTail(-x) : simpson(normalDensity, x, x + 8, 400));
const normalCdf = (x) => normalTail(-x);

/** For a BER that varies from packet to packet, given the mean of any function of it. */
function fadedBerNear(row, meanOf, burst = 1) {
  const expected = meanOf((ber) => ber);
  const variance = (meanOf((ber) => ber * ber) - expected ** 2) / row.trials + (burst * expected) / row.bits;
  within(row.ber, expected, Math.sqrt(variance), "BER");
  return expected;
}

/** Kolmogorov and Smirnov's test, at a level of 10⁻⁴. */
function followsDistribution(values, cdf, what) {
  const sorted = Float64Array.from(values).sort();
  let distance = 0;
  sorted.forEach((value, i) => (distance = Math.max(distance, Math.abs(cdf(value) - (i + 0.5) / sorted.length))));
  near(distance, 0, 2.23 / Math.sqrt(sorted.length), `Kolmogorov distance of ${what}`);
}

/** The CDF of a density that is known up to a factor, on [0, end]. */
function cdfOf(density, end, steps = 20_000) {
  const table = [0];
  for (let i = 0; i < steps; i++) table.push(table[i] + density(((i + 0.5) * end) / steps));
  return (x) => table[Math.min(steps, Math.round((x / end) * steps))] / table[steps];
}

/** The path to the first number in a value that is not finite, if there is one. */
function nonFiniteIn(value, path = "") {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : path;
  if (ArrayBuffer.isView(value)) return value.every(Number.isFinite) ? undefined : path;
  if (typeof value !== "object" || value === null) return undefined;
  return Object.entries(value)
    .map(([name, inner]) => nonFiniteIn(inner, `${path}.${name}`))
    .find(Boolean);
}

module.exports = {
  Z,
  berNear,
  cdfOf,
  correlation,
  dB,
  deviation,
  fadedBerNear,
  followsDistribution,
  mean,
  near,
  nonFiniteIn,
  normalCdf,
  normalDensity,
  normalTail,
  powers,
  simpson,
  sum,
  within,
};
