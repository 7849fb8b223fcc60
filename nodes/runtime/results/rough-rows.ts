// A rough row is the quick first result that a plot shows while the exact row is being worked out. It is not a
// final result, so it travels on no wire: it goes straight to the plots that the exact row will reach.
import type { NodeAPI } from "node-red";
import { wiringOf } from "../deployed";
import type { Message } from "../messages/message";

/** Each running plot's handler for rough rows, by the plot's id. */
export const roughRowListeners = new Map<string, (msg: Message) => void>();

/** The handlers of the plots after a node, if nothing in between could change or stop a row. */
export const roughRowListenersAfter = (RED: NodeAPI, id: string): ((msg: Message) => void)[] =>
  wiringOf(RED)
    .reachedUnchanged(id, ({ type, svg = "off" }) => type === "wban-plot" && svg !== "payload")
    .flatMap((node) => roughRowListeners.get(node.id) ?? []);
