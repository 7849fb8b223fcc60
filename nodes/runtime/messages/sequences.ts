// msg.parts, as Node-RED's split and join nodes keep it: a stack, with the innermost sequence on top.
import type { NodeAPI } from "node-red";
import { isCount, isRecord, mapValues, snapshot } from "../../../src/base/objects";
import type { Channel } from "../../../src/link/channel/types";
import { gridIndex } from "../../../src/experiment/sweep/grid";
import { sequencesOf } from "../../../src/flow/holders";
import { type Message, own, without } from "./message";
import { isSweepable } from "../../../src/link/channel/recipe-steps";

/** A message's position in a sequence. In a stream, the count may be missing until the last message. */
export interface Parts {
  id: string;
  index: number;
  count?: number;
  /** The outer sequence, in which this whole sequence counts as one message. */
  parts?: unknown;
  [other: string]: unknown;
}

export const asParts = (value: unknown): Parts | undefined =>
  isRecord(value) && value.id !== undefined && isCount(value.index) ? (value as Parts) : undefined;

const OURS = "wban-";

export const newSequenceId = (RED: NodeAPI): string => OURS + RED.util.generateId();

/** The stack that remains when this package's own sequences are taken off its top. */
export function beyondOurs(parts: unknown): Parts | undefined {
  const top = asParts(parts);
  return top && String(top.id).startsWith(OURS) ? beyondOurs(top.parts) : top;
}

/** Each message gets a stack of its own, since core nodes change theirs in place. */
export const partsOf = (id: string, index: number, count: number, outer?: unknown): Parts => ({
  id,
  type: "array",
  index,
  count,
  len: 1,
  ...(outer === undefined ? {} : { parts: snapshot(outer) }),
});

/** A copy of the message with other `parts`, or with none. */
export const withParts = (msg: Message, parts: unknown): Message =>
  parts === undefined ? without(msg, "parts") : { ...msg, parts };

/** Sets `parts` on one of several messages made from one input. Only the last keeps the input's `complete`. */
export function placeIn(msg: Message, parts: Parts, last: boolean): void {
  msg.parts = parts;
  if (!last) delete msg.complete;
}

/** Whether the message is still one of those that its sweep sent, or a piece of one. */
export function inSweep(msg: Message): boolean {
  const id = own(msg, "sweep")?.id;
  return id !== undefined && sequencesOf({ parts: msg.parts }).includes(id);
}

/** Removes the sweep's properties. A joined list has those of its last message, which do not suit the whole list. */
export function withoutSweep(msg: Message): Message {
  const sweep = own(msg, "sweep");
  if (!sweep) return msg;
  const swept = Object.keys(sweep.values);
  const rest = without(msg, "trial", "sweep", "network");
  if (!isRecord(msg.params)) return rest;
  const others = (stage: string, fields: unknown): unknown =>
    isRecord(fields)
      ? Object.fromEntries(Object.entries(fields).filter(([name]) => !swept.includes(`${stage}.${name}`)))
      : fields;
  return { ...rest, params: mapValues(msg.params, (fields, stage) => others(stage, fields)) };
}

/** After a join and a split, every channel has the last channel's msg.sweep. Rebuilds the right one from the recipe. */
export function restoreSweep(msg: Message, channel: Channel): void {
  const sweep = own(msg, "sweep");
  if (!sweep || asParts(msg.parts)?.id === sweep.id) return;
  const { point, instant, trial, recipe } = channel;
  const network = own(msg, "network");
  const { sensors, rx, tx } = recipe.find(({ stage }) => stage === "topology")?.params ?? {};
  const link = Array.isArray(sensors) ? sensors.filter((site) => site !== rx).indexOf(tx) : -1;
  if (network && link >= 0) msg.network = { ...network, index: link };
  const repeat = sweep.repeat + trial - Number(msg.trial);
  const index = gridIndex(sweep.sizes, channel);
  if (index === sweep.index && repeat === sweep.repeat) return;
  if (!(isCount(index) && index < sweep.points && isCount(repeat) && repeat < sweep.trials)) return;
  const values = mapValues(sweep.values, (value, param) => {
    const [stage, name] = param.split(".");
    return (recipe.findLast((step) => isSweepable(step, stage))?.params[name] ?? value) as typeof value;
  });
  Object.assign(msg, { trial, sweep: { ...sweep, values, point, instant, index, repeat } });
}
