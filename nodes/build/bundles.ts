import { type BuildOptions, build } from "esbuild";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { filesIn, PACKAGE_ROOT } from "../../src/platform/package";
import { CATALOG } from "../../src/link/registry";
import { inlineScript } from "../../src/report/page-script";
import type { BuiltNode } from "./nodes";

const bundled = new Set<string>();

export async function bundle(options: BuildOptions): Promise<string> {
  const common = {
    absWorkingDir: PACKAGE_ROOT,
    bundle: true,
    minify: true,
    legalComments: "none",
    target: "es2022",
  } as const;
  const { outputFiles, metafile } = await build({ ...options, ...common, metafile: true, write: false });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^(?!\(disabled\)).*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder) bundled.add(folder);
  }
  return outputFiles[0].text;
}

/** The code that loads a source file. The minifier's names depend on its letters, so it must not hold the checkout's path. */
export const requireOf = (file: string): string => `require("./${relative(PACKAGE_ROOT, file).replaceAll(sep, "/")}")`;

/** Replaces each compiled module of src/vendor by one that holds the packages it uses. */
export async function bundleVendors(): Promise<void> {
  for (const file of filesIn("src/vendor", ".ts")) {
    const code = await bundle({
      entryPoints: [`src/vendor/${file}`],
      platform: "node",
      alias: {
        "@stdlib/assert-has-generator-support": "./nodes/build/stand-ins/has-generators.ts",
        debug: "./nodes/build/stand-ins/debug.ts",
      },
      define: { "process.env.NODE_ENV": '"production"' },
    });
    writeFileSync(join(PACKAGE_ROOT, "dist/src/vendor", file.replace(/ts$/, "js")), code);
  }
}

/** The editor plugin: the form builder, the sidebar and each node's editor.ts. */
export async function bundleEditor(nodes: readonly BuiltNode[]): Promise<void> {
  const entries = nodes.map(({ definition, sourceFolder }) => {
    const file = join(sourceFolder, "editor.ts");
    return `[${JSON.stringify(definition)}, ${existsSync(file) ? `${requireOf(file)}.extension` : "{}"}]`;
  });
  const contents = `require("./nodes/editor/main").install(${JSON.stringify(CATALOG)}, [${entries.join(",")}]);`;
  const script = await bundle({ stdin: { contents, resolveDir: PACKAGE_ROOT }, format: "iife" });
  const style = await bundle({ entryPoints: ["nodes/editor/style.css"] });
  const html = `<style>${style}</style>\n<script type="text/javascript">${inlineScript(script)}</script>\n`;
  writeFileSync(join(PACKAGE_ROOT, "dist/nodes/editor/plugin.html"), html);
}

/** Writes the licences of all bundled packages, each distinct text once. */
export function writeLicences(): void {
  const owners = new Map<string, string[]>();
  for (const folder of [...bundled].sort()) {
    const own = readdirSync(join(PACKAGE_ROOT, folder)).filter((file) =>
      /^(licen[cs]e|notice)([.-][\w.]+)?$/i.test(file),
    );
    // ECharts keeps the licence of the code that it took from d3 in such a folder.
    const nested = existsSync(join(PACKAGE_ROOT, folder, "licenses")) ? filesIn(join(folder, "licenses"), "") : [];
    const files = [...own, ...nested.map((file) => join("licenses", file))];
    const texts = files.map((file) => readFileSync(join(PACKAGE_ROOT, folder, file), "utf8"));
    const readme = (): string =>
      readFileSync(join(PACKAGE_ROOT, folder, "README.md"), "utf8").replace(/^[^]*#+ licen[cs]e/i, "");
    for (const text of texts.length ? texts : [readme()])
      owners.set(text, [...(owners.get(text) ?? []), folder.replace(/^.*node_modules\//, "")]);
  }
  const parts = [...owners].map(([text, names]) => `${names.join(", ")}\n\n${text.trim()}\n`);
  writeFileSync(join(PACKAGE_ROOT, "dist/THIRD-PARTY-LICENSES.txt"), parts.join(`\n${"=".repeat(79)}\n\n`));
}
