import type { Catalog } from "../../src/params/catalog";
import { inPlainWords } from "../../src/params/words";
import type { Definition } from "../runtime/definition";
import { RED } from "./red";

/**
 * Node-RED gives one text to catch nodes, its log and the debug sidebar, and programs need the fields' names in it. So
 * the labels go in here, as the sidebar takes the message. Node-RED 4.0 never calls this hook.
 */
export function wordDebugMessages(catalog: Catalog, definitions: readonly Definition[]): void {
  RED.hooks.add("debugPreProcessMessage", ({ message }) => {
    const definition = definitions.find(({ type }) => type === message.type);
    if (definition && typeof message.msg === "string" && message.format?.startsWith("string"))
      message.msg = inPlainWords(message.msg, catalog, definition.fields);
  });
}
