// The type of a Node-RED message, and safe ways to read it: any node of a flow may have changed its properties.
import { sentencesIn } from "../../../src/base/notes";
import { isCount, isRecord } from "../../../src/base/objects";
import { SWEEP_FIELDS } from "../../../src/experiment/sweep/grid";
import type { Envelope } from "../../../src/experiment/rows/messages";
import { RUN, CLICK } from "../../../src/flow/script";

export interface Message extends Envelope {
  params?: unknown;
  seed?: unknown;
  trial?: unknown;
  parts?: unknown;
  [RUN]?: unknown;
  [CLICK]?: unknown;
  [other: string]: unknown;
}

export const isReset = (msg: Message): boolean => msg.reset !== undefined && msg.reset !== false;

/** For each property that this package sets, a check that it still has the form that it was given. */
const WELL_FORMED: Readonly<Record<string, (value: Record<string, unknown>) => boolean>> = {
  sweep: ({ id, values, sizes, point, instant, index, points, repeat, trials }) =>
    typeof id === "string" &&
    isRecord(values) &&
    isRecord(sizes) &&
    [point, instant, index, points, repeat, trials].every(isCount) &&
    Number(trials) <= SWEEP_FIELDS.trials.max,
  branch: ({ route, names }) =>
    typeof route === "number" && Array.isArray(names) && names.every((name) => typeof name === "string"),
  network: ({ index, count }) => isCount(index) && isCount(count),
};

/** One of our properties, or undefined where the flow uses that name for something of its own. */
export function own<Name extends "sweep" | "branch" | "network">(msg: Message, name: Name): Envelope[Name] {
  const value: unknown = msg[name];
  return isRecord(value) && WELL_FORMED[name](value) ? msg[name] : undefined;
}

/** The properties of a message that the simulator reads, without any malformed sweep, branch or network. */
export function envelopeOf(msg: Message): Envelope {
  const { _msgid, payload, topic, recipe, version, distributions, warnings } = msg;
  const doubts = msg.doubts && sentencesIn(msg.doubts);
  const rowStamp = isRecord(msg.rowStamp) ? msg.rowStamp : undefined;
  const activity = isRecord(msg.activity) ? msg.activity : undefined;
  const marks = { sweep: own(msg, "sweep"), branch: own(msg, "branch"), network: own(msg, "network") };
  return { _msgid, payload, topic, recipe, version, distributions, activity, warnings, doubts, rowStamp, ...marks };
}

/** A copy with some properties deleted. Setting them to undefined is not enough: core nodes would still see them. */
export function without(msg: Message, ...names: string[]): Message {
  const copy = { ...msg };
  for (const name of names) delete copy[name];
  return copy;
}

/** Text or bytes, even from a function node's sandbox, where `instanceof` fails. Undefined for anything else. */
export function bytesIn(value: unknown): string | Uint8Array | undefined {
  if (typeof value === "string") return value;
  return ArrayBuffer.isView(value) ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : undefined;
}

/** msg.params with one more field set, leaving the original alone. */
export function withParam(params: unknown, stage: string, name: string, value: unknown): Record<string, unknown> {
  const all = isRecord(params) ? params : {};
  return { ...all, [stage]: { ...(isRecord(all[stage]) ? all[stage] : {}), [name]: value } };
}
