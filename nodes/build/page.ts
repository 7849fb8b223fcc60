// Bundles the script of a shared page: our nodes and the bench, over the browser's side of the platform.
import type { Plugin } from "esbuild";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { OUR_NODES } from "../../src/flow/standalone/refusals";
import { PACKAGE_ROOT, packageFile } from "../../src/platform/package";
import { bundle, requireOf } from "./bundles";
import type { BuiltNode } from "./nodes";

const PLATFORM = join(PACKAGE_ROOT, "src", "platform");
const BUNDLED_FILES = ["package.json", "dist/src/dsp/kernels.wasm"];

/** A file of src/platform that has a twin in src/platform/browser is replaced by that twin. */
const browserPlatform: Plugin = {
  name: "browser platform",
  setup: (build) =>
    build.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      // A direct import of a twin is resolved here too. esbuild's output would otherwise depend on which import it met first.
      const within = relative(PLATFORM, resolve(resolveDir, path)).replace(/^browser[\\/]/, "");
      const twin = join(PLATFORM, "browser", `${within}.ts`);
      return !within.startsWith("..") && existsSync(twin) ? { path: twin } : undefined;
    }),
};

/** The bundles of src/vendor are in the package already. A page gets them when it is written. */
const vendorsOutside: Plugin = {
  name: "vendors outside",
  setup: (build) =>
    build.onResolve({ filter: /^\.\.\/(.*\/)?vendor\/\w+$/ }, ({ path }) => ({
      path: `vendor/${basename(path)}`,
      external: true,
    })),
};

export async function bundlePage(nodes: readonly BuiltNode[]): Promise<void> {
  const modules = nodes
    .filter(({ definition }) => OUR_NODES.has(definition.type))
    .map(({ sourceFolder }) => requireOf(join(sourceFolder, "node.ts")));
  const files = Object.fromEntries(BUNDLED_FILES.map((path) => [path, packageFile(path).toString("base64")]));
  const script = await bundle({
    stdin: { contents: `require("./nodes/page/main").start(() => [${modules.join()}]);`, resolveDir: PACKAGE_ROOT },
    format: "iife",
    plugins: [browserPlatform, vendorsOutside],
    inject: [join(PLATFORM, "browser", "buffer.ts")],
    define: { BUNDLED_FILES: JSON.stringify(files) },
  });
  const folder = join(PACKAGE_ROOT, "dist", "page");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "script.js"), script);
  writeFileSync(join(folder, "style.css"), await bundle({ entryPoints: ["nodes/page/style.css"] }));
}
