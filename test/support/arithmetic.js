/** What a network at 971.4 kb/s should give, worked out without the product. */

/** At 971.4 kb/s: 90 + 4·31 symbols at 600 k, then two bits a symbol, with the MAC's 9 octets and 12 bits for each 51. */
function airMs(octets) {
  const bits = 8 * (octets + 9);
  return (214 + (bits + 12 * Math.ceil(bits / 51)) / 2) / 600;
}
const [SIFS_MS, CSMA_SLOT_MS] = [0.075, 0.145];
const exchangeMs = (octets) => airMs(octets) + airMs(0) + 2 * SIFS_MS;
const errorOf = (row, name) => (row[`${name}High`] - row[`${name}Low`]) / 3.92;
/** A CR2032 has 235 mAh, and loses 1% of that a year. */
const coinCellDays = (currentUa) => 235_000 / (currentUa + 2350 / 8766) / 24;

module.exports = { CSMA_SLOT_MS, SIFS_MS, airMs, coinCellDays, errorOf, exchangeMs };
