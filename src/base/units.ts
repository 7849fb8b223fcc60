export const NEPERS_PER_DB = Math.LN10 / 10;

// Math.exp and Math.log give the same bits in every Node.js release; Math.pow does not.
export const fromDb = (decibels: number): number => Math.exp(decibels * NEPERS_PER_DB);
export const toDb = (ratio: number): number => Math.log(ratio) / NEPERS_PER_DB;

/** The level reported for a power of exactly zero, because JSON cannot carry −Infinity. */
export const SILENCE_DB = -400;
export const toFiniteDb = (ratio: number): number => Math.max(toDb(ratio), SILENCE_DB);

/** A number as people read it: `digits` significant figures, with an exponent only when it is very large or small. */
export function short(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-2 || size >= 1e7)) return Number(value.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** Rounds a minimum up to three figures, so that a user who types the value from a refusal's advice is above it. */
export function roundedUp(least: number): number {
  const nearest = Number(least.toPrecision(3));
  const lastPlace = 10 ** (Math.floor(Math.log10(Math.abs(least))) - 2);
  return nearest >= least ? nearest : Number((nearest + lastPlace).toPrecision(3));
}

/** 2.4e9 and "Hz" give "2.4 GHz". */
export function withPrefix(value: number, unit: string, digits = 4): string {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(value) || 1) / 3)));
  return `${short(value / 1000 ** step, digits)} ${["", "k", "M", "G"][step]}${unit}`;
}

/** A level to a tenth of a dB, and never "-0.0". */
export const tenths = (decibels: number): string => decibels.toFixed(1).replace(/^-(0\.0)$/, "$1");

/** "1 point", "2 points" */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** "a, b or c" */
export const eitherOf = (words: readonly string[]): string =>
  [words.slice(0, -1).join(", "), words.at(-1)].filter(Boolean).join(" or ");

/** A delay to a hundredth of a nanosecond. Below that lies the rounding noise of its sums. */
export const nanoseconds = (delayNs: number): string => `${short(Number(delayNs.toFixed(2)))} ns`;

/** "14 hours", "230 days" or "2.5 years". */
export function daysText(days: number): string {
  if (days < 2) return `${short(24 * days, 2)} hours`.replace(/^1 hours/, "1 hour");
  return days < 730 ? `${short(days)} days` : `${short(days / 365.25)} years`;
}

export const axisLabel = (label: string, unit: string): string => (unit ? `${label} (${unit})` : label);
