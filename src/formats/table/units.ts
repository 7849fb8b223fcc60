import { tidy } from "../../params/quantity";
import { ROLES } from "./roles";

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^millimet(er|re)s?$/, "mm"],
  [/^centimet(er|re)s?$/, "cm"],
  [/^met(er|re)s?$/, "m"],
  [/^inch(es)?$/, "in"],
  [/^(feet|foot)$/, "ft"],
  [/^(secs?|seconds?)$/, "s"],
  [/^(msec|millis|milliseconds?)$/, "ms"],
  [/^([µμ]s|usec|micros|microseconds?)$/, "us"],
  [/^(nsec|nanoseconds?)$/, "ns"],
  [/^minutes?$/, "min"],
  [/^hours?$/, "h"],
  [/^hertz$/, "Hz"],
  [/^(degrees?|°)$/, "deg"],
  [/^(rads|radians?)$/, "rad"],
  [/^[µμ]w$/, "uW"],
  [/^(lin|u)$/, "linear"],
];

const BY_LOWER_CASE = new Map<string, string>(
  Object.values(ROLES).flatMap(({ units }) => units.map((unit) => [unit.toLowerCase(), unit] as const)),
);

/** The unit that a word names, in the spelling of `ROLES`: "metres" gives "m". */
export function unitNamed(word: string): string | undefined {
  const bare = tidy(word);
  return BY_LOWER_CASE.get(bare) ?? SPELLINGS.find(([spelling]) => spelling.test(bare))?.[1];
}

/** Units that fields do not accept, each as a multiple of a unit that they do. */
export const MULTIPLES = new Map<string, readonly [number, string]>([
  ["km", [1000, "m"]],
  ["in", [25.4, "mm"]],
  ["ft", [304.8, "mm"]],
  ["min", [60, "s"]],
  ["h", [3600, "s"]],
  ["day", [86_400, "s"]],
]);
