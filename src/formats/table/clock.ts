import { withMonthAsNumber } from "./months";

/** A time stamp such as 2025-03-04T10:15:00.5+01:00, 04/03/2025 10:15 PM or 10:15:00,123. */
const CLOCK =
  /^(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)[t _]|\d\d?[-/.]\d\d?[-/.]\d{2,4}[t ])?(\d\d?):(\d\d)(?::(\d\d))?(?:[.,:](\d+))? ?([ap]m)? ?(?:z|utc|([+-]\d\d):?(\d\d)?)?$/i;

export const DAY_S = 86_400;

/** The unit in which this number would be a Unix time between 2001 and 2096, if there is one. */
export const epochUnit = (count: number): string | undefined =>
  ["s", "ms", "us", "ns"].find((_, step) => count >= 1e9 * 1000 ** step && count < 4e9 * 1000 ** step);

/**
 * A time stamp in seconds, or undefined if the text is not one. Its date is used only if the year comes first or the
 * month has a name, since 01/02/2024 has two meanings.
 */
export function clockSeconds(text: string): number | undefined {
  const match = CLOCK.exec(text) ?? CLOCK.exec((text.length < 80 && withMonthAsNumber(text)) || "");
  if (!match) return undefined;
  const [, year, month, day, first, second, third, fraction, half, zoneHours, zoneMinutes] = match;
  // A spreadsheet writes minutes and seconds as 15:30.5, so two fields with a fraction have no hours.
  const [hours, minutes, seconds] = (fraction && !third ? [0, first, second] : [first, second, third ?? 0]).map(Number);
  const date = year ? Date.UTC(Number(year), Number(month) - 1, Number(day)) / 1000 : 0;
  const zone = zoneHours ? 3600 * Number(zoneHours) + 60 * Number(zoneHours[0] + (zoneMinutes ?? "0")) : 0;
  const hour = half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  return date - zone + 3600 * hour + 60 * minutes + seconds + Number(`0.${fraction ?? 0}`);
}
