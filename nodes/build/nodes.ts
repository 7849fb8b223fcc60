import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../../src/platform/package";
import type { Definition } from "../runtime/definition";
import type { NodeModule } from "../runtime/wrapper";

export interface BuiltNode {
  readonly definition: Definition;
  readonly sourceFolder: string;
  readonly outputFolder: string;
  readonly help: string;
}

/** The nodes that package.json lists, as tsc has compiled them. */
export function listNodes(): BuiltNode[] {
  const load = createRequire(join(PACKAGE_ROOT, "package.json"));
  const manifest = load("./package.json") as { "node-red": { nodes: Record<string, string> } };
  return Object.values(manifest["node-red"].nodes).map((file) => {
    const sourceFolder = join(PACKAGE_ROOT, "nodes", basename(dirname(file)));
    return {
      definition: (load(`./${file}`) as NodeModule).definition,
      sourceFolder,
      outputFolder: join(PACKAGE_ROOT, dirname(file)),
      help: readFileSync(join(sourceFolder, "help.md"), "utf8").replaceAll("\r\n", "\n"),
    };
  });
}
