// A unit after the last of several numbers, as in "60, 80, 100 cm".
import { WbanError } from "../base/errors";
import type { NumberField } from "./fields";
import { parseField } from "./parse";

/** The last unit in a number or a range, or "" if it has none. */
export const unitIn = (typed: string): string => [...typed.matchAll(/\d ?([a-zµμ%/]+) ?(?=:|$)/g)].at(-1)?.[1] ?? "";

/** The values in the field's unit, unless the field refuses one. */
function readAll(field: NumberField, typed: readonly (string | number)[]): number[] | undefined {
  try {
    return typed.map((value) => parseField("", field, value) as number);
  } catch (error) {
    if (error instanceof WbanError) return undefined;
    throw error;
  }
}

const inOrder = (values: readonly number[]): boolean =>
  [1, -1].some((sign) => values.every((value, i) => i === 0 || sign * (value - values[i - 1]) > 0));

/** The size of the last value that is not zero, over that of `next`. */
const fallTo = (next: number, values: readonly number[]): number =>
  Math.abs((values.findLast((value) => value !== 0) ?? next) / next);

/** Typed numbers that fall by more than this factor have changed their unit, as in "100, 200, 10 m". */
const STEEP_FALL = 5;

/**
 * Bare numbers take the unit of the number after them, `next`. They keep the field's own unit only where that reads
 * better, as in "200, 500, 1 m": the values are then in order, and the shared unit would make them jump.
 */
export function withSharedUnit(
  field: NumberField,
  bare: readonly (string | number)[],
  next: string | number,
  unit: string,
): readonly (string | number)[] {
  const shared = bare.map((number) => `${number} ${unit}`);
  const [asOwn, asShared, [last] = []] = [bare, shared, [next]].map((typed) => readAll(field, typed));
  if (!asShared || last === undefined) return bare;
  // Levels in dBm have no ratios to compare.
  if (!asOwn || !inOrder([...asOwn, last]) || field.unit === "dBm") return shared;
  const [ownFall, sharedFall] = [fallTo(last, asOwn), fallTo(last, asShared)];
  return sharedFall > STEEP_FALL || Math.abs(Math.log(ownFall)) < Math.abs(Math.log(sharedFall)) ? bare : shared;
}
