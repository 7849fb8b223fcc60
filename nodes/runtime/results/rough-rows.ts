import type { NodeAPI } from "node-red";
import { wiringOf } from "../deployed";
import type { Message } from "../messages/message";

// A rough row is no result, so it travels on no wire: it goes straight to the plots that its row will reach.

/** What each running plot does with a rough row, by its id. */
export const roughRowListeners = new Map<string, (msg: Message) => void>();

/** Those after a node, with nothing between that could change or stop a row. */
export const roughRowListenersAfter = (RED: NodeAPI, id: string): ((msg: Message) => void)[] =>
  wiringOf(RED)
    .reachedUnchanged(id, ({ type, svg = "off" }) => type === "wban-plot" && svg !== "payload")
    .flatMap((node) => roughRowListeners.get(node.id) ?? []);
