import { withinEffort } from "../../base/effort";
import { WbanError } from "../../base/errors";
import { stageNamed, type StageName } from "../registry";
import { simulateNetwork, type ChainSettings } from "./library";

/** A rehearsal that would take longer is given up. */
const MOST_NS = 50e6;
/** One octet stands for the packets and for any message, which is known only in a run. */
const ONE_OCTET = { message: "a" };

/**
 * Why a stage would refuse its settings after the others of a chain, if it would. A chain that is not yet complete, or
 * that is refused earlier, is no fault of this stage.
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
