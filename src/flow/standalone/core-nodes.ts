// The few of Node-RED's own nodes that a lab needs for its wiring.
import { WbanError } from "../../base/errors";
import { isRecord } from "../../base/objects";
import type { SavedNode } from "../wiring";
import { getterOf, pathOf, setAt, type Msg } from "./properties";
import { switchNode } from "./switch";

/** Gives the message for each output of a node. */
export type Handler = (msg: Msg) => readonly (Msg | null)[];

/** The properties that an inject node sets, each with its saved value and type. */
export function injectedBy({ props, payload, payloadType, topic }: SavedNode): Msg[] {
  const listed: unknown[] = Array.isArray(props) ? props : [{ p: "payload" }, { p: "topic" }];
  const ownFields: Msg = { payload: { v: payload, vt: payloadType }, topic: { v: topic } };
  return listed
    .filter(isRecord)
    .filter(({ p }) => p)
    .map((one) => ("v" in one ? one : { ...one, ...(ownFields[String(one.p)] as object) }));
}

/** Its timers are ignored, as they are by `wban run`. */
function injectNode(saved: SavedNode): Handler {
  const properties = injectedBy(saved).map(({ p, v, vt }) => [pathOf(p), getterOf(v, vt ?? "str")] as const);
  return (msg) => {
    for (const [path, valueFor] of properties) setAt(msg, path, valueFor(msg));
    return [msg];
  };
}

const passOn = (): Handler => (msg) => [msg];
const sink = (): Handler => () => [];

/** Each function makes a node's handler from its settings, or throws the reason why it cannot. */
export const CORE_NODES: ReadonlyMap<string, (saved: SavedNode) => Handler> = new Map([
  ["inject", injectNode],
  ["switch", switchNode],
  ["junction", passOn],
  ["link in", passOn],
  [
    "link out",
    ({ mode }) => {
      if (mode === "return") throw new WbanError("it returns to a link call node");
      return passOn();
    },
  ],
  ["comment", sink],
  ["debug", sink],
]);
