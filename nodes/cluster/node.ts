import { WbanError } from "../../src/base/errors";
import type { ClusterClient } from "../../src/cluster/client";
import { CLUSTER_FIELDS, addressOf } from "../../src/cluster/connection";
import { defineNode } from "../runtime/wrapper";
import type { ClusterNode } from "./types";
import { passwordProblem } from "./url";

const definition = {
  type: "wban-cluster",
  title: "cluster",
  group: "config",
  fields: CLUSTER_FIELDS,
  secrets: {
    password: {
      label: "Password",
      help: "The password of the Redis server. Node-RED keeps it with its credentials, never in the flow.",
    },
  },
} as const;

export = defineNode(definition, (host) => {
  /** Nothing connects until a run needs it. */
  let client: Promise<ClusterClient> | undefined;

  async function open(): Promise<ClusterClient> {
    const params = host.settings.paramsFor();
    const problem = passwordProblem(params.url);
    if (problem) throw new WbanError(problem);
    const address = addressOf(params, (host.node.credentials as { password?: string } | undefined)?.password);
    return (await import("../../src/cluster/client.js")).ClusterClient.open(address, params.waitS, host.warnOnce);
  }

  const executor: ClusterNode["executor"] = async (onTrouble) => (await (client ??= open())).executor(onTrouble);
  Object.assign(host.node, { executor });

  return { close: async () => (await client?.catch(() => undefined))?.close() };
});
