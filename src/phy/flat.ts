/** The probability that a bit is wrong, and the probability that a packet is lost. */
export type ErrorRates = readonly [ber: number, per: number];

/** A packet's error probabilities when the signal has `gain` times its power. */
export type ErrorsByGain = (gain: number) => ErrorRates;

/** A radio's error rates on a flat channel with white noise, where symbols do not overlap. */
export interface FlatLink {
  /** The BER and PER at the Eb/N0 that the detector gathers. */
  at(ebN0Db: number): ErrorRates;
  /** The BER and the hazard, −ln(1 − PER). The hazards of the parts of a packet add up. */
  rates(ebN0Db: number): readonly number[];
  /** The factors by which clustered errors change the BER and the hazard, against independent ones at this rate. */
  clustering(rawBer: number): readonly number[];
}

/** Outside this range of Eb/N0, the error rates are constant. */
const [LOWEST_DB, HIGHEST_DB] = [-70, 70];

export function linkOver(table: FlatLink["rates"], clustering: FlatLink["clustering"] = () => [1, 1]): FlatLink {
  const rates = (ebN0Db: number): readonly number[] => table(Math.max(LOWEST_DB, Math.min(HIGHEST_DB, ebN0Db)));
  return {
    at(ebN0Db) {
      const [ber, hazard] = rates(ebN0Db);
      return [ber, -Math.expm1(-hazard)];
    },
    rates,
    clustering,
  };
}
