import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chartSvg } from "../charts/draw/picture";
import { freeFileName } from "./output";
import type { LiveNode } from "./runtime";

/** Writes each plot's picture, named after its node, and returns the paths. */
export function writePlots(nodes: readonly LiveNode[], folder: string): string[] {
  mkdirSync(folder, { recursive: true });
  const paths: string[] = [];
  const taken = new Set<string>();
  for (const node of nodes) {
    const chart = node.chart?.();
    if (!chart) continue;
    const path = join(folder, freeFileName(node.name || chart.title, "plot", ".svg", taken));
    writeFileSync(path, chartSvg(chart));
    paths.push(path);
  }
  return paths;
}
