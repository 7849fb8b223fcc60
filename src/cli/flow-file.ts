import { readFileSync } from "node:fs";
import { quote, WbanError } from "../base/errors";
import { sentencesIn } from "../base/notes";
import { isRecord } from "../base/objects";
import { ORIGIN_FIELDS } from "../link/channel/origin";
import { CLUSTER_FIELDS } from "../cluster/connection";
import { SWEEP_FIELDS } from "../experiment/sweep/grid";
import { MONTE_CARLO_FIELDS } from "../experiment/run/experiment";
import { cleanName } from "../flow/student";
import { findTarget } from "../params/catalog";
import { RUNNERS, typeOfName } from "../params/names";
import { parseField } from "../params/parse";
import { SET_BY_COMMAND } from "../params/unused";
import { flowInFile, type FlowFile } from "../report/flow-text";
import { CATALOG } from "../link/registry";
import { redisAddress, DEFAULT_WAIT_S, type Options } from "./options";
import { MAC_RUN_FIELDS } from "../network/run/experiment";

export interface FlowNode {
  id: string;
  type: string;
  z?: string;
  [property: string]: unknown;
}

const SETTABLE = {
  ...CATALOG,
  monteCarlo: { title: "monte carlo", fields: MONTE_CARLO_FIELDS },
  mac: { title: "mac", fields: MAC_RUN_FIELDS },
  sweep: { title: "sweep", fields: SWEEP_FIELDS },
};

const CLUSTER_ID = "wban-command-line-cluster";

/** Reads a flow. If the file is a report, the script of its runs is read too. */
export const readFlow = (path: string): FlowFile & { flow: FlowNode[] } => flowInFile(() => readFileSync(path), path);

function applySetting(flow: FlowNode[], setting: string): void {
  const [param, ...rest] = setting.split("=");
  if (rest.length === 0) throw new WbanError(`--set: ${quote(setting)} has no value. Write it as noise.levelDb=6.`);
  const target = findTarget(SETTABLE, "--set", param);
  const value = parseField(target.param, target.field, rest.join("="));
  const nodes = flow.filter(({ type }) => type === typeOfName(target.stage));
  if (nodes.length === 0)
    throw new WbanError(`--set: the flow has no ${SETTABLE[target.stage as "sweep"].title} node for ${target.param}.`);
  for (const node of nodes)
    Object.assign(node, {
      [target.name]: value,
      [SET_BY_COMMAND]: [...sentencesIn(node[SET_BY_COMMAND]), target.name],
    });
  // A sweep or a control of the same field would override the node's value, so they are given the value too.
  for (const node of flow) {
    if (node.type === "wban-control" && node.param === target.param) node.value = String(value);
    if (node.type !== "wban-sweep" || !Array.isArray(node.axes)) continue;
    for (const axis of node.axes) if (isRecord(axis) && axis.param === target.param) axis.values = [value];
  }
}

/** Changes a flow as the options ask. Inject nodes lose their timers, because the command fires each of them once. */
export function prepareFlow(
  flow: FlowNode[],
  options: Options,
): { seed?: number; credentials: Record<string, unknown> } {
  for (const setting of options.set ?? []) applySetting(flow, setting);
  const workers =
    options.workers === undefined ? undefined : parseField("--workers", MONTE_CARLO_FIELDS.workers, options.workers);
  if (options.student !== undefined && options.seed !== undefined)
    throw new WbanError("--student and --seed both set the seed. Give one.");
  for (const node of flow) {
    if (node.type === "tab" && options.student !== undefined) node.student = cleanName(options.student);
    if (node.type === "inject") Object.assign(node, { once: false, repeat: "", crontab: "" });
    if (RUNNERS.includes(node.type))
      Object.assign(node, { workers: workers ?? node.workers, cluster: options.redis ? CLUSTER_ID : "" });
  }
  const seed =
    options.seed === undefined ? undefined : (parseField("--seed", ORIGIN_FIELDS.seed, options.seed) as number);
  if (options.redis === undefined) return { seed, credentials: {} };

  const { password } = redisAddress(options);
  const url = Object.assign(new URL(options.redis), { password: "" }).href;
  const waitS = parseField("--wait", { ...CLUSTER_FIELDS.waitS, min: 1 }, options.wait ?? DEFAULT_WAIT_S);
  const cluster = { id: CLUSTER_ID, type: "wban-cluster", url, caFile: options["redis-ca"], waitS };
  Object.assign(flow.find(({ id }) => id === CLUSTER_ID) ?? flow[flow.push(cluster) - 1], cluster);
  return { seed, credentials: { [CLUSTER_ID]: { password } } };
}
