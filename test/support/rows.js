/** A row without the one column that a clock sets. */
function timeless(row) {
  return { ...row, seconds: undefined };
}

const COUNTS = ["trials", "bits", "bitErrors", "packetErrors", "ber", "berLow", "berHigh", "per", "perLow", "perHigh"];
const countsOf = (row) => Object.fromEntries(COUNTS.map((name) => [name, row[name]]));

module.exports = { countsOf, timeless };
