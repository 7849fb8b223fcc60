import { spend } from "../base/effort";
import { MAX_POINTS } from "../base/even-sample";
import type { Point } from "./chart";

/** At most `limit` items, evenly spread. */
export function thinned<Item>(items: readonly Item[], limit = MAX_POINTS): readonly Item[] {
  if (items.length <= limit) return items;
  return Array.from({ length: limit }, (_, i) => items[Math.round((i * (items.length - 1)) / (limit - 1))]);
}

/** Decimates a line to at most MAX_POINTS points. Each stretch keeps its minimum and maximum, so no peak is lost. */
export function minMaxLine(count: number, x: (index: number) => number, y: (index: number) => number): Point[] {
  spend(30 * count);
  const stretch = count <= MAX_POINTS ? 1 : Math.ceil((2 * count) / MAX_POINTS);
  const points: Point[] = [];
  for (let start = 0; start < count; start += stretch) {
    let [lowest, highest, low, high] = [start, start, Infinity, -Infinity];
    for (let i = start; i < Math.min(count, start + stretch); i++) {
      const value = y(i);
      if (value < low) [lowest, low] = [i, value];
      if (value > high) [highest, high] = [i, value];
    }
    for (const i of new Set([Math.min(lowest, highest), Math.max(lowest, highest)])) points.push([x(i), y(i)]);
  }
  return points;
}
