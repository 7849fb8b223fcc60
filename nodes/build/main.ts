// The steps of the build that follow tsc.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../src/platform/package";
import { markdownHtml } from "../../src/vendor/markdown";
import { bundleEditor, bundleVendors, writeLicences } from "./bundles";
import { htmlOf } from "./html";
import { listNodes } from "./nodes";
import { bundlePage } from "./page";

function compileKernels(): void {
  const compiler = require.resolve("assemblyscript/bin/asc.js");
  const options = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--disableWarning", "112"];
  const files = ["src/dsp/assembly/index.ts", "--outFile", "dist/src/dsp/kernels.wasm"];
  execFileSync(process.execPath, [compiler, ...files, ...options], { cwd: PACKAGE_ROOT, stdio: "inherit" });
}

async function build(): Promise<void> {
  compileKernels();
  await bundleVendors();
  const nodes = listNodes();
  for (const { definition, help, sourceFolder, outputFolder } of nodes) {
    writeFileSync(join(outputFolder, "node.html"), htmlOf(definition, markdownHtml(help)));
    if (!existsSync(join(sourceFolder, "icon.svg"))) continue;
    mkdirSync(join(outputFolder, "icons"), { recursive: true });
    copyFileSync(join(sourceFolder, "icon.svg"), join(outputFolder, "icons", `${definition.type}.svg`));
  }
  await bundleEditor(nodes);
  await bundlePage(nodes);
  writeLicences();
  chmodSync(join(PACKAGE_ROOT, "dist/src/cli/main.js"), 0o755);
}

void build();
