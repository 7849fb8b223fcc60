import { type Experiment, replayChannel } from "../../link/chain/recipe";
import type { Channel } from "../../link/channel/types";

const NO_FLOATS = new Float32Array(0);
const NO_BITS = new Uint8Array(0);

/** A channel's outline: a copy without samples, bits and files, which still shows its stages and their sizes. */
export function outlineOf(channel: Channel): Channel {
  const { signal, packet, reception, recipe } = channel;
  const emptied = {
    decidedBits: NO_BITS,
    decisionsRe: NO_FLOATS,
    decisionsIm: NO_FLOATS,
    text: undefined,
    bytes: undefined,
  };
  return {
    ...channel,
    message: undefined,
    recipe: recipe.map(({ version, stage, params }) => ({ version, stage, params })),
    signal: signal && { ...signal, re: NO_FLOATS, im: NO_FLOATS },
    packet: packet && { ...packet, bits: NO_BITS },
    reception: reception && { ...reception, ...emptied },
  };
}

/** The outline of an experiment's first trial, from which a run is planned. */
export const sampleOf = (experiment: Experiment): Channel => outlineOf(replayChannel(experiment, 0));
