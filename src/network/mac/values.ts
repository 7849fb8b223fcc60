// The constants that all MAC protocols share.
import { assumed } from "../../propagation/models/provenance";

export const SHARED_VALUES = assumed({
  retries: 3,
  queuePackets: 32,
  senseDbm: -85,
  leastSleepUs: 1000,
  takeoverDb: 3,
});
/** The most sensors and relays that one hub serves. Random draws are keyed by this number, so it must not change. */
export const MOST_SENDERS = 64;
/** A packet's priority runs from 0 to this. */
export const TOP_PRIORITY = 7;
