// SHIM: import MODULATIONS from ./families, and ask `pairedErrors` in place of the kind.
import { mapValues } from "../base/objects";
import { MODULATIONS as ALL } from "./families";
export const MODULATIONS = mapValues(ALL, (one) => ({ ...one, kind: String(one.pairedErrors && "differential") }));
