/** Spreadsheets and loggers name a month in their user's language. No name here stands for two months. */
const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv"];

let months: Map<string, number> | undefined;

function namesOfMonths(): Map<string, number> {
  const names = new Map([["mrz", 3]]);
  for (const language of LANGUAGES)
    for (const month of ["long", "short"] as const) {
      const format = new Intl.DateTimeFormat(language, { month, timeZone: "UTC" });
      for (let i = 0; i < 12; i++) names.set(format.format(Date.UTC(2001, i)).toLowerCase().replace(".", ""), i + 1);
    }
  return names;
}

const TIME = /(?<!\d)\d\d?:\d\d(?::\d\d)?(?:[.,:]\d+)?(?: ?[ap]m\b)?(?: ?(?:gmt|utc)?[+-]\d\d:?\d\d| ?utc| ?gmt)?/;

/**
 * Rewrites "4 Mar 2025 10:15", "March 4, 2025 10:15" or "Tue Mar 4 10:15:00 2025" as "2025-3-4 10:15". Other text gives
 * undefined. A date with no year, as in a system log, is taken to lie in a year of 365 days.
 */
export function withMonthAsNumber(given: string): string | undefined {
  if (!given.includes(":") || !/\p{L}{3}/u.test(given)) return undefined;
  const text = given.toLowerCase().replace(/(?<=\d{4}):(?=\d\d:)|\([^()]*\)$/g, " ");
  const time = TIME.exec(text)?.[0];
  const date = text.replace(time ?? "", " ");
  const [words, numbers] = [date.match(/\p{L}+/gu) ?? [], date.match(/\d+/g) ?? []];
  if (!time || words.length > 4 || numbers.length < 1 || numbers.length > 2) return undefined;
  const known = (months ??= namesOfMonths());
  // Take the last match: a weekday comes before the month, and the Spanish "mar" (Tuesday) is also a month.
  const month = words.map((word) => known.get(word)).findLast(Boolean);
  const [day = "", year = "2001"] = numbers[0]?.length === 4 ? [numbers.at(1), numbers[0]] : numbers;
  if (!month || !(Number(day) >= 1 && Number(day) <= 31)) return undefined;
  return `${year.length === 2 ? "20" : ""}${year}-${month}-${day} ${time.replace(/gmt|utc/, "").trim()}`;
}
