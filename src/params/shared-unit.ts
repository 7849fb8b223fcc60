// A unit after the last of several numbers, as in "60, 80, 100 cm".
import { WbanError } from "../base/errors";
import type { NumberField } from "./fields";
import { parseField } from "./parse";

/** The last unit in a number or a range, or "" if it has none. */
export const unitIn = (typed: string): string => [...typed.matchAll(/\d ?([a-zµμ%/]+) ?(?=:|$)/g)].at(-1)?.[1] ?? "";

/** The values in the field's unit, or undefined if the field refuses any of them. */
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

/** The ratio of the last non-zero value to `next`, without its sign. */
const fallTo = (next: number, values: readonly number[]): number =>
  Math.abs((values.findLast((value) => value !== 0) ?? next) / next);

/** If the typed numbers fall by more than this factor, the user has changed unit, as in "100, 200, 10 m". */
const STEEP_FALL = 5;

/**
 * Numbers with no unit take the unit of the number that follows them, `next`. The exception is a list such as "200,
 * 500, 1 m", which is in order in the field's own unit and would jump in the shared unit.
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
  // A ratio of two levels in dBm means nothing, so dBm skips the comparison below.
  if (!asOwn || !inOrder([...asOwn, last]) || field.unit === "dBm") return shared;
  const [ownFall, sharedFall] = [fallTo(last, asOwn), fallTo(last, asShared)];
  return sharedFall > STEEP_FALL || Math.abs(Math.log(ownFall)) < Math.abs(Math.log(sharedFall)) ? bare : shared;
}
