import type { DrawnRun } from "../../src/charts/held";
import { NodePool, type Flow, type Start } from "../../src/flow/script";
import type { SavedNode } from "../../src/flow/wiring";

/** A drawn run, with what it takes to draw it again. Release 2 stored neither of the two. */
export interface KeptRun<Nodes = Flow> extends DrawnRun {
  readonly starts?: readonly Start<Nodes>[];
  /** Why it may not come out the same again. */
  readonly caveats?: readonly string[];
}

export interface Kept<Nodes = Flow> {
  latest?: KeptRun<Nodes>;
  /** Of the settings that the latest run started from. */
  fingerprint?: string;
  held: KeptRun<Nodes>[];
}

/** In its file, the flows of a plot's runs share their nodes. */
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
