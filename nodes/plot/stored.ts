import type { DrawnRun } from "../../src/charts/held";
import { NodePool, type Flow, type Start } from "../../src/flow/script";
import type { SavedNode } from "../../src/flow/wiring";

/** A drawn run, with the data needed to repeat it. Files from release 2 have neither `starts` nor `caveats`. */
export interface KeptRun<Nodes = Flow> extends DrawnRun {
  readonly starts?: readonly Start<Nodes>[];
  /** The reasons why repeating the run may give another result. */
  readonly caveats?: readonly string[];
}

export interface Kept<Nodes = Flow> {
  latest?: KeptRun<Nodes>;
  /** The checksum of the settings that the latest run started from. */
  fingerprint?: string;
  held: KeptRun<Nodes>[];
}

/** The stored form. Each node is stored once in `nodes`, and the flows of the runs refer to it by index. */
export type Stored = Kept<readonly number[]> & { readonly nodes?: SavedNode[] };

function converted<From, To>(kept: Kept<From>, convert: (start: Start<From>) => Start<To>): Kept<To> {
  const each = (run: KeptRun<From>): KeptRun<To> => ({ ...run, starts: run.starts?.map(convert) });
  return { fingerprint: kept.fingerprint, held: kept.held.map(each), latest: kept.latest && each(kept.latest) };
}

export function packed(kept: Kept): Stored {
  const pool = new NodePool();
  return { ...converted(kept, pool.pack), nodes: pool.nodes };
}

export const unpacked = (stored: Stored): Kept => converted(stored, new NodePool(stored.nodes).unpack);
