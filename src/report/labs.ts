// The labs in a folder: the package's examples, or a lecturer's own flows.
import type { SavedNode } from "../flow/wiring";
import { joinPath, namesIn, readBytes } from "../platform/files";
import { PACKAGE_ROOT } from "../platform/package";
import { flowInFile } from "./flow-text";

export const OUR_LABS: string = joinPath(PACKAGE_ROOT, "examples");

export interface Lab {
  /** The name of its file, without the extension. */
  readonly name: string;
  flow(): SavedNode[];
}

/** A tab that has no name gets the given one. */
export const withTabNames = (flow: readonly SavedNode[], name: string): SavedNode[] =>
  flow.map((node) => (node.type === "tab" && !node.label ? { ...node, label: name } : node));

export const labsIn = (folder: string): Lab[] =>
  namesIn(folder, ".json").map((file) => {
    const name = file.slice(0, -".json".length);
    return { name, flow: () => withTabNames(flowInFile(() => readBytes(joinPath(folder, file)), file).flow, name) };
  });
