import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chartSvg } from "../charts/draw/picture";
import type { LiveNode } from "./runtime";

/** Windows treats these file names as devices, whatever the extension. */
const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)\d)$/;

/** Writes each plot's picture, named after its node, and returns the paths. */
export function writePlots(nodes: readonly LiveNode[], folder: string): string[] {
  mkdirSync(folder, { recursive: true });
  const paths: string[] = [];
  for (const node of nodes) {
    const chart = node.chart?.();
    if (!chart) continue;
    const stem =
      (node.name || chart.title)
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, "-")
        .slice(0, 60)
        .replace(/^-|-$/g, "")
        .replace(WINDOWS_DEVICE, "$&-plot") || "plot";
    let path = join(folder, `${stem}.svg`);
    for (let copy = 2; paths.includes(path); copy++) path = join(folder, `${stem}-${copy}.svg`);
    writeFileSync(path, chartSvg(chart));
    paths.push(path);
  }
  return paths;
}
