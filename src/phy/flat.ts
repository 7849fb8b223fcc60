/** The chance that a bit is wrong, and that a packet is. */
export type ErrorRates = readonly [ber: number, per: number];

/** A packet's error probabilities when the signal has `gain` times its power. */
export type ErrorsByGain = (gain: number) => ErrorRates;

/** The errors of a radio whose symbols do not overlap. */
export interface FlatLink {
  /** At the Eb/N0 that its detector gathers. */
  at(ebN0Db: number): ErrorRates;
  /** The same as a BER and a hazard, which is −ln of the chance that a packet arrives. */
  rates(ebN0Db: number): readonly number[];
  /** Its BER, and its packets' hazard, over what independent errors at this rate would give. */
  clustering(rawBer: number): readonly number[];
}

/** Beyond these the errors no longer change. */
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
