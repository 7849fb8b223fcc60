import type { Node } from "node-red";
import type { OnTrouble } from "../../src/cluster/client";
import type { Executor } from "../../src/experiment/run/batch";

export interface ClusterNode extends Node {
  /** `onTrouble` is told why batches are waiting: there is no Redis server, or no worker. */
  executor(onTrouble: OnTrouble): Promise<Executor>;
}
