import { type BuildOptions, build } from "esbuild";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn, PACKAGE_ROOT } from "../../src/platform/package";
import { CATALOG } from "../../src/link/registry";
import type { BuiltNode } from "./nodes";

/** The folders of the packages in all bundles so far. */
const bundled = new Set<string>();

/** A bundle's text. The folders of the packages in it are added to `packages`. */
export async function bundle(options: BuildOptions, packages = new Set<string>()): Promise<string> {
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
    if (folder) for (const set of [bundled, packages]) set.add(folder);
  }
  return outputFiles[0].text;
}

/** A script that can stand inside HTML. esbuild has escaped any "</script" already. */
export const forHtml = (script: string): string => script.replaceAll("<!--", "\\x3C!--");

/** Replaces each compiled module of src/vendor by one that holds the packages it uses. */
export async function bundleVendors(): Promise<void> {
  for (const file of filesIn("src/vendor", ".ts")) {
    const code = await bundle({
      entryPoints: [`src/vendor/${file}`],
      platform: "node",
      define: { "process.env.NODE_ENV": '"production"' },
    });
    writeFileSync(join(PACKAGE_ROOT, "dist/src/vendor", file.replace(/ts$/, "js")), code);
  }
}

/** The editor plugin: the form builder, the sidebar and each node's editor.ts. */
export async function bundleEditor(nodes: readonly BuiltNode[]): Promise<void> {
  const entries = nodes.map(({ definition, sourceFolder }) => {
    const file = join(sourceFolder, "editor.ts");
    return `[${JSON.stringify(definition)}, ${existsSync(file) ? `require(${JSON.stringify(file)}).extension` : "{}"}]`;
  });
  const contents = `require("./nodes/editor/main").install(${JSON.stringify(CATALOG)}, [${entries.join(",")}]);`;
  const script = await bundle({ stdin: { contents, resolveDir: PACKAGE_ROOT }, format: "iife" });
  const style = await bundle({ entryPoints: ["nodes/editor/style.css"] });
  const html = `<style>${style}</style>\n<script type="text/javascript">${forHtml(script)}</script>\n`;
  writeFileSync(join(PACKAGE_ROOT, "dist/nodes/editor/plugin.html"), html);
}

/** The licences of some packages, or of all that are bundled. Each distinct text comes once. */
export function licencesOf(packages: ReadonlySet<string> = bundled): string {
  const owners = new Map<string, string[]>();
  for (const folder of [...packages].sort()) {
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
  return parts.join(`\n${"=".repeat(79)}\n\n`);
}
