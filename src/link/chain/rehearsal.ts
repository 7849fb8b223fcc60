import { withinEffort } from "../../base/effort";
import { WbanError } from "../../base/errors";
import { stageNamed, type StageName } from "../registry";
import { simulateNetwork, type ChainSettings } from "./library";

/** A rehearsal (a test run of a chain's settings) is abandoned if it would take longer than this. */
const MOST_NS = 50e6;
/** A rehearsal sends one octet, in place of the packets and of the message, which only a real run knows. */
const ONE_OCTET = { message: "a" };

/**
 * Rehearses a chain, and returns the reason why `stage` refuses its settings, if it does. The stage is not blamed if
 * the chain is incomplete, or if an earlier stage refuses.
 */
export function rehearse(chain: ChainSettings, stage: StageName): string | undefined {
  const transmitter = chain.transmitter && { ...chain.transmitter, packetBits: 8 };
  const before: ChainSettings = { ...chain, transmitter, [stage]: undefined };
  let reached = false;
  try {
    withinEffort(MOST_NS, () => {
      const [channel] = simulateNetwork(before, ONE_OCTET);
      reached = (stageNamed(stage).needs ?? []).every((section) => section in channel);
      if (reached) simulateNetwork({ ...before, [stage]: chain[stage] }, ONE_OCTET);
    });
    return undefined;
  } catch (error) {
    if (error instanceof WbanError) return reached ? error.message : undefined;
    throw error;
  }
}
