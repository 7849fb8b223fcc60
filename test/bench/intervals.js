// How often a network's intervals hold, where a rare phase, body or fade decides its figures.
const { RARE_CASES, WITH_INTERVALS, coverage, limitOf } = require("../support/network-studies");
const { table, targets } = require("./report");

const SEEDS = 200;
const LIMIT_RUNS = 30_000;

module.exports = async function intervals() {
  const [held, widths, verdicts] = [[], [], []];
  for (const [name, network] of Object.entries(RARE_CASES)) {
    const limit = await limitOf(network, LIMIT_RUNS);
    for (const sampling of ["runs", "stratified"]) {
      const found = Object.values(await coverage(network, limit, sampling, SEEDS));
      held.push([name, sampling, ...found.map((one) => 100 * one.held)]);
      widths.push([name, sampling, ...found.map((one) => 100 * one.width)]);
      verdicts.push([`${name}, ${sampling}: least, %`, 100 * Math.min(...found.map((one) => one.held)), ">=", 93]);
    }
  }
  table(`The intervals that held, of ${SEEDS} seeds, in %`, ["", "sampling", ...WITH_INTERVALS], held);
  table("Their median half-widths, in % of the figure", ["", "sampling", ...WITH_INTERVALS], widths);
  targets("Intervals of networks", verdicts);
};
