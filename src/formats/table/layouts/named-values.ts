import { commonest } from "../../../base/lists";
import { choicesIn } from "../chosen";
import { clockSeconds } from "../clock";
import {
  filledWidth,
  isComment,
  isData,
  looksNumeric,
  rowsAfter,
  topOf,
  type Grid,
  type Line,
  type Table,
} from "../grid";
import { groupOf, ROLES, ROW_NUMBER } from "../roles";
import { guessColumn, guessColumns } from "../titles";

// A log whose lines name their values, as in "t_ms=500, rssi=-67" or "12:00:01 RSSI: -67 dBm". Each name is a column.

const LONGEST_LINE = 2000;
const MOST_NAMES = 200;

const UNITS = [...new Set(Object.values(ROLES).flatMap(({ units }) => units)), "µs", "%"].join("|");
/** A name of up to three words, perhaps with a unit in brackets: "t_ms" or "Tx power (dBm)". */
const NAME = String.raw`(?<![\p{L}\d_])(\p{L}[\p{L}\d_.]{0,39}(?: \p{L}[\p{L}_]{0,19}){0,2}(?: ?[([][^()[\]]{1,10}[)\]])?)`;
const ENDS = String.raw`(?=$|[\s,;|&)\]}>"'])(?!["']? ?[=:])`;
/** A value: text in quotes; a time or a MAC address; a word or number, perhaps with a unit; or nothing. */
const VALUES = [
  String.raw`["'][^"']{0,80}["']${ENDS}`,
  String.raw`(?:\d{4}-\d\d-\d\d[ t])?[\da-f]{1,2}(?::[\da-f]{2}){1,7}(?:[.,]\d+)?(?:z|[+-]\d\d:?\d\d)?${ENDS}`,
  String.raw`(?:[^\s,;|&=:()[\]{}>"']|,(?=\d)){1,80}${ENDS}(?: (?:${UNITS})${ENDS}(?! ?[([][^()[\]]{1,10}[)\]] ?[=:]))?`,
  String.raw`(?=$|[,;|&)\]}])`,
];
const PAIR = new RegExp(String.raw`${NAME} ?["']? ?[=:] ?(${VALUES.join("|")})`, "giu");

interface Entry {
  /** A time stamp and other numbers that stand before the first name. */
  readonly leading: readonly string[];
  readonly values: ReadonlyMap<string, string>;
}

/** Strips the words of a log message from a name: "INFO rssi" gives "rssi", "got t" gives "t". "Tx power" stays. */
function nameIn(phrase: string): string {
  const name = phrase.replace(/^(?:(?![TR]X )[A-Z]{2,} (?=\p{L}))+/u, "");
  const last = name.replace(/^.* (?=\p{L})/u, "");
  return last !== name && guessColumn(name, 0).rank < -1 && guessColumn(last, 0).rank > -2 ? last : name;
}

function leadingIn(text: string): string[] {
  const words = text.split(/[\s;|()[\]"]+|,(?!\d{3}\b)|:(?!\d)/).filter(Boolean);
  for (let count = Math.min(words.length, 7); count > 0; count--) {
    const stamp = words.slice(0, count).join(" ");
    if (/(\d|[ap]m|z)$/i.test(stamp) && clockSeconds(stamp) !== undefined)
      return [stamp, ...words.slice(count).filter(looksNumeric)];
  }
  return words.filter(looksNumeric);
}

function entryIn(line: Line, delimiter = " "): Entry {
  const text = isComment(line) ? "" : line.cells.join(delimiter).slice(0, LONGEST_LINE).replace(/\s+/g, " ");
  const pairs = /[=:]/.test(text) ? [...text.matchAll(PAIR)] : [];
  const values = new Map<string, string>();
  for (const [, phrase, value] of pairs) {
    const title = nameIn(phrase);
    let name = title;
    for (let count = 2; values.has(name); count++) name = `${title} ${count}`;
    values.set(name, value.replace(/^["'] ?| ?["']$/g, ""));
  }
  return { leading: pairs.length ? leadingIn(text.slice(0, pairs[0].index)) : [], values };
}

/** The table of a log of named values, if lines with the same names outnumber the rows of bare numbers. */
export function namedValues(grid: Grid, top: readonly Line[], delimited: Table | undefined): Table | undefined {
  const entries = top.map((line) => entryIn(line, grid.delimiter));
  const namesIn = ({ values }: Entry): string =>
    [...values.values()].some(looksNumeric) ? [...values.keys()].join("\n") : "";
  const lists = entries.map(namesIn).filter(Boolean);
  // Lines of other values, such as a temperature, may be more frequent than the readings.
  const withLevel = lists.filter((names) => /rssi|loss|gain/i.test(names));
  const usual = commonest(withLevel.length > 1 ? withLevel : lists);
  const alike = entries.filter((entry) => namesIn(entry) === usual);
  if (alike.length < 2 || (delimited && hasOwnHeader(delimited))) return undefined;
  const isBare = (line: Line, i: number): boolean =>
    /^[-+\u2212]?[\d.]+(?![\d.]*[-/:])/.test(String(line.cells[0])) &&
    (entries[i].values.size === 0 || entries[i].leading.length > alike[0].leading.length);
  if (alike.length <= top.filter(isBare).length) return undefined;

  const start = entries.findIndex(({ values }) => [...alike[0].values.keys()].every((name) => values.has(name)));
  const names = [...new Set([alike[0], ...entries.slice(start)].flatMap(({ values }) => [...values.keys()]))];
  names.length = Math.min(names.length, MOST_NAMES);
  const lead = alike[0].leading.map((cell) => (clockSeconds(cell) === undefined ? "" : "Time stamp"));
  const rows: Grid = (visit, limit) =>
    rowsAfter(grid, top[start].number - 1)((line) => {
      const { leading, values } = entryIn(line, grid.delimiter);
      const cells = [...lead.map((_, i) => leading[i] ?? ""), ...names.map((name) => values.get(name) ?? "")];
      visit({ number: line.number, cells: names.some((name) => values.has(name)) ? cells : ["#"] });
    }, limit);
  const preamble = top.slice(0, start).map(({ cells }) => cells.join(" "));
  const table: NamedTable = { layout: "named values", titles: [...lead, ...names], rows, preamble, delimited };
  return table;
}

interface NamedTable extends Table {
  /** The same file as plain columns, in which a name and its value may be two cells. */
  readonly delimited?: Table;
}

/** Whether plain columns have a header. Such a table is no log, even with a note such as "ch=37" in each row. */
function hasOwnHeader({ titles, rows }: Table): boolean {
  const top = topOf(rows, 20).filter(isData);
  const fits = top.length > 0 && top.every((line) => filledWidth(line) <= titles.length);
  return fits && titles.some(Boolean) && !titles.some((title) => /[=:]/.test(title));
}

/** Uses the plain columns if the setting numbers those, as "2=time s, 4=rssi" does for "t: 0 rssi: -66". */
export function withNumberedColumns(table: NamedTable, setting: string): Table {
  const { delimited, titles } = table;
  const numbered = setting.split(/[,;\n]/).every((entry) => /^\s*(\d+|row)\s*=|^[^=]*$/i.test(entry));
  if (!delimited || !numbered) return table;
  const named = guessColumns(titles);
  const places = guessColumns(Array.from({ length: Math.max(titles.length, delimited.titles.length) }, () => ""));
  const chosen = [...choicesIn(setting, places)].filter(([i, { role }]) => i !== ROW_NUMBER && role !== "ignore");
  const agrees = chosen.every(([i, { role }]) => groupOf(named.at(i)?.role ?? "") === groupOf(role));
  const fits = topOf(delimited.rows, 20).some(({ cells }) => chosen.every(([i]) => looksNumeric(cells[i] ?? "")));
  return fits && !agrees ? delimited : table;
}
