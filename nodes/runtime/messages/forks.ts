// Node-RED copies a message for every wire after the first, and blocks meanwhile: two seconds for 750,000 rows.
// This file makes such copies in short time slices, and hands them to Node-RED through its onSend hook.
import type { Node, NodeAPI, NodeMessage } from "node-red";
import { isPlain, isRecord, snapshot } from "../../../src/base/objects";
import { inSlices } from "../../../src/platform/clock";
import { hooksOf } from "../hooks";
import type { Message } from "./message";
import type { Pausable } from "../../../src/base/effort";

const LONG = 10_000;
const HOOK = "onSend.wbanFork";

const isLong = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > LONG;

/** Whether a payload is a long table, or a channel with a long list. */
export const hasLongList = (payload: unknown): boolean =>
  isLong(payload) ||
  (isRecord(payload) && [payload.response, payload.profile].some((section) => isRecord(section) && isLong(section.re)));

function* copyOf(value: unknown, depth: number): Pausable<unknown> {
  if (isLong(value)) {
    yield;
    if (typeof value.at(0) === "number") return value.slice();
    const copy = new Array<unknown>(value.length);
    for (let i = 0; i < value.length; i++) {
      copy[i] = snapshot(value[i]);
      if (i % 1024 === 0) yield;
    }
    return copy;
  }
  if (depth === 0 || !isPlain(value)) return snapshot(value);
  const copy = { ...value };
  for (const name of Object.keys(copy)) copy[name] = yield* copyOf(copy[name], depth - 1);
  return copy;
}

/** A deep copy of a message with a long list. */
export async function copyInSlices(RED: NodeAPI, msg: Message, signal?: AbortSignal): Promise<Message> {
  const rest = RED.util.cloneMessage({ ...msg, payload: undefined } as NodeMessage);
  return { ...rest, payload: await inSlices(copyOf(msg.payload, 2), signal) };
}

/** Sends a message. A long message that goes to several wires is copied first; any other is sent at once. */
export function sendForked(
  RED: NodeAPI,
  node: Node,
  msg: Message,
  send: (msg: Message) => void,
  signal: AbortSignal,
): void | Promise<void> {
  const wires = (node as { wires?: unknown[][] }).wires?.[0]?.length ?? 0;
  const hooks = wires > 1 && hasLongList(msg.payload) && hooksOf(RED);
  if (!hooks) return send(msg);
  return (async () => {
    const copies: Message[] = [];
    while (copies.length < wires - 1) copies.push(await copyInSlices(RED, msg, signal));
    hooks.add(HOOK, (events: { msg: Message; cloneMessage: boolean }[]) => {
      for (const event of events) {
        if (event.msg !== msg || !event.cloneMessage || copies.length === 0) continue;
        Object.assign(event, { msg: Object.assign(copies.pop() ?? {}, { _msgid: msg._msgid }), cloneMessage: false });
      }
    });
    try {
      send(msg);
    } finally {
      hooks.remove(HOOK);
    }
  })();
}
