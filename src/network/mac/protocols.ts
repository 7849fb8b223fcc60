import type { Network } from "../description";
import { ieee802156 } from "./ieee-802-15-6/protocol";
import type { Protocol } from "./protocol";

/** The MAC protocols. Each has a folder beside this file, and its fields are listed in fields.ts. */
const PROTOCOLS = { "802.15.6": ieee802156 };

export const protocolOf = ({ mac }: Pick<Network, "mac" | "recipes">): Protocol => PROTOCOLS["802.15.6"](mac);
