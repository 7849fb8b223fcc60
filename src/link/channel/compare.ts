import { spend } from "../../base/effort";
import { isList, isRecord, keysOf } from "../../base/objects";
import { SECTION_NODES } from "./sections";
import type { Sections } from "./types";
import { sameBytes } from "../../platform/bytes";

function differenceAt(path: string, a: unknown, b: unknown, tolerance: number): string | undefined {
  if (isList(a) && isList(b)) {
    if (a.length !== b.length) return path;
    spend(5 * a.length);
    // Typed arrays are compared as bytes, which is ten times as fast as the loop.
    if (ArrayBuffer.isView(a) && sameBytes(a, b)) return undefined;
    for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && differenceAt(path, a[i], b[i], tolerance)) return path;
    return undefined;
  }
  if (isRecord(a) && isRecord(b)) {
    for (const name of Object.keys(a)) {
      const found = differenceAt(`${path}.${name}`, a[name], b[name], tolerance);
      if (found) return found;
    }
    return undefined;
  }
  const close = typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= tolerance * Math.abs(a);
  return a === b || close ? undefined : path;
}

/**
 * The first value in which `given` departs from `expected`, such as "pathGain.gainDb". Notes that another node has
 * added inside a section do not count, since no stage reads them.
 */
export function firstDifference(expected: Sections, given: Sections, tolerance = 0): string | undefined {
  for (const name of keysOf(SECTION_NODES)) {
    const found = differenceAt(name, expected[name], given[name], tolerance);
    if (found) return found;
  }
  return undefined;
}
