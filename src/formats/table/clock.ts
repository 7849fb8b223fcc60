const CLOCK =
  /^(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)[t _]|\d\d?[-/.]\d\d?[-/.]\d{2,4}[t ])?(\d\d?):(\d\d)(?::(\d\d))?(?:[.,:](\d+))? ?([ap]m)? ?(?:z|utc|([+-]\d\d):?(\d\d)?)?$/i;

export const DAY_S = 86_400;

/**
 * A time of day in seconds, or undefined if the text is none. A date counts only where its year comes first, since
 * 01/02/2024 has two meanings.
 */
export function clockSeconds(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, year, month, day, first, second, third, fraction, half, zoneHours, zoneMinutes] = match;
  // A spreadsheet shows a time with a fraction as minutes and seconds.
  const [hours, minutes, seconds] = (fraction && !third ? [0, first, second] : [first, second, third ?? 0]).map(Number);
  const date = year ? Date.UTC(Number(year), Number(month) - 1, Number(day)) / 1000 : 0;
  const zone = zoneHours ? 3600 * Number(zoneHours) + 60 * Number(zoneHours[0] + (zoneMinutes ?? "0")) : 0;
  const hour = half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  return date - zone + 3600 * hour + 60 * minutes + seconds + Number(`0.${fraction ?? 0}`);
}
