import type { Catalog } from "../../src/params/catalog";
import { inPlainWords } from "../../src/params/words";
import type { Definition } from "../runtime/definition";
import { RED } from "./red";

/**
 * Replaces field names by their labels in the debug sidebar. The runtime cannot do this: the same text goes to catch
 * nodes and the log, where programs need the names. Node-RED 4.0 never calls this hook.
 */
export function wordDebugMessages(catalog: Catalog, definitions: readonly Definition[]): void {
  RED.hooks.add("debugPreProcessMessage", ({ message }) => {
    const definition = definitions.find(({ type }) => type === message.type);
    if (definition && typeof message.msg === "string" && message.format?.startsWith("string"))
      message.msg = inPlainWords(message.msg, catalog, definition.fields);
  });
}
