import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { WbanError } from "../base/errors";
import { PACKAGE_ROOT } from "../platform/package";

/** Finds Node-RED, which users install separately: beside this package, in the working folder, or globally. */
export function findNodeRed(): string {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => {
    const command = join(folder, "node-red");
    return existsSync(command) ? [dirname(realpathSync(command))] : [];
  });
  const global = join(dirname(process.execPath), "..", "lib");
  for (const folder of [process.env.NODE_RED_HOME, PACKAGE_ROOT, process.cwd(), ...onPath, global]) {
    try {
      if (folder) return dirname(createRequire(join(folder, "index.js")).resolve("node-red/package.json"));
    } catch {
      continue;
    }
  }
  throw new WbanError('Node-RED was not found. Run "npm install node-red", or set NODE_RED_HOME to its folder.');
}
