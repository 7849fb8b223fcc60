import { WbanError } from "../../../src/base/errors";
import type { OnTrouble } from "../../../src/cluster/client";
import type { Executor } from "../../../src/experiment/run/batch";
import { ThreadPool } from "../../../src/platform/threads";
import type { ClusterNode } from "../../cluster/types";
import type { Host } from "../wrapper";

/** Where one node's batches run: on its cluster if it has one, and otherwise on threads. */
export class Executors {
  private pool: ThreadPool | undefined;
  private workers: number | "auto" | undefined;

  constructor(
    private readonly host: Pick<Host, "RED" | "config">,
    private readonly onTrouble: OnTrouble,
  ) {}

  async get(workers: number | "auto"): Promise<Executor> {
    const { RED, config } = this.host;
    if (typeof config.cluster === "string" && config.cluster !== "") {
      const cluster = RED.nodes.getNode(config.cluster) as Partial<ClusterNode> | null;
      if (cluster?.executor) return cluster.executor(this.onTrouble);
      throw new WbanError(
        "cluster: the chosen cluster is missing or disabled. Choose another, or none, in this node's dialog.",
      );
    }
    if (this.pool && workers === this.workers) return this.pool;
    const old = this.pool;
    const pool = (this.pool = ThreadPool.acquire(workers));
    this.workers = workers;
    await old?.release();
    return pool;
  }

  async close(): Promise<void> {
    await this.pool?.release();
  }
}

/** The dialog field in which a node chooses its cluster. */
export const CLUSTER_REFERENCE = {
  cluster: {
    type: "wban-cluster",
    label: "Cluster",
    help: "Sends the work to other machines. If you choose none, the work runs on this machine.",
  },
} as const;
