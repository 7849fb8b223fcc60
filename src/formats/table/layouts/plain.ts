import { commonest, extent } from "../../../base/lists";
import { counted } from "../../../base/units";
import { filledWidth, isComment, isData, looksNumeric, numberCount, rowsAfter, textOfLine } from "../grid";
import type { Grid, Line, Table } from "../grid";
import { hasKindsOfWidth } from "../records";
import { isHeader, withParameterRow, withUnitRow } from "../titles";
import { titlesIn } from "./blocks";

interface Header {
  readonly titles: string[];
  /** The indices of its first and last line in `top`. A row of units or of dashes may follow the titles. */
  readonly first: number;
  readonly last: number;
}

function headerAt(top: readonly Line[], first: number): Header {
  const own = titlesIn(top[first]);
  const withUnits = first + 1 < top.length ? withUnitRow(own, titlesIn(top[first + 1])) : undefined;
  const last = first + (withUnits ? 1 : 0);
  const ruled = last + 1 < top.length && /^[#%]?[-=_,: ]{4,}$/.test(textOfLine(top[last + 1]));
  const titles = withParameterRow(withUnits ?? own, first > 0 ? titlesIn(top[first - 1]) : []);
  // An analyzer's header in a comment, such as "! Freq S21", may have one title for a trace's two values.
  const short =
    top[first].cells[0].toString().startsWith("!") &&
    last + 1 < top.length &&
    filledWidth(top[last + 1]) === titles.length + 1;
  return { titles: short ? [...titles, ""] : titles, first, last: last + (ruled ? 1 : 0) };
}

const wordsOf = ({ cells }: Line): string => cells.filter((cell) => !looksNumeric(cell)).join();

/** The last row of known titles before the first row of numbers. An analyzer's list of markers is skipped. */
function knownHeader(top: readonly Line[]): Header | undefined {
  let found: Header | undefined;
  for (let i = 0; i < top.length; i++) {
    if (found && isData(top[i]) && (numberCount(top[i]) === filledWidth(top[i]) || !isHeader(titlesIn(top[i])))) break;
    if (numberCount(top[i]) === filledWidth(top[i])) continue;
    // Lines such as "time 0.1 rssi -61" repeat their words, so they are data.
    if (isData(top[i]) && [top[i - 1], top[i + 1]].some((other?: Line) => other && wordsOf(other) === wordsOf(top[i])))
      continue;
    const header = headerAt(top, i);
    if (!isHeader(header.titles) || /^markers?\b/i.test(header.titles[0])) continue;
    found = header;
    i = header.last;
  }
  return found;
}

/** A header of unknown titles: the first row of words with far more rows of numbers under it than above it. */
function anyHeader(top: readonly Line[], width: number): Header | undefined {
  const holdsData = (line: Line): boolean => numberCount(line) >= width && !isComment(line);
  let above = 0;
  for (let i = 0; i < top.length; i++) {
    if (holdsData(top[i])) above++;
    if (numberCount(top[i]) > 0 || filledWidth(top[i]) < width) continue;
    const header = headerAt(top, i);
    const next = top.slice(header.last + 1, header.last + 4 + 3 * above);
    const run = next.findIndex((line) => numberCount(line) === 0);
    const wide = next.every((line) => filledWidth(line) <= header.titles.length) || !isComment(top[i]);
    if (wide && next.some(holdsData) && (run < 0 ? next.length : run) > 3 * above) return header;
  }
  return undefined;
}

const wordCount = (line: Line): number => filledWidth(line) - numberCount(line);

/** Whether a header of the wrong width is really a line of the log, like "Phone,model A" or "frame 0, index 70". */
function isLogLine({ titles, last }: Header, understood: boolean, top: readonly Line[], { delimiter }: Grid): boolean {
  const rows = top.slice(last + 1).filter(isData);
  const width = commonest(rows.map(filledWidth)) ?? titles.length;
  if (rows.length === 0 || (understood && width > titles.length)) return false;
  const counts = /[ (=:]\d+( ok| ?:|\)|$)/i.test(titles[0]) || looksNumeric(titles.at(1) ?? "");
  // Decimal commas in a comma-separated file also give more cells than titles.
  if (width > titles.length)
    return (
      delimiter !== "," ||
      hasKindsOfWidth(rows) ||
      rows.every((line) => wordCount(line) > 0 && filledWidth(line) !== titles.length + 1)
    );
  return rows.every(({ cells }) => cells.length < titles.length) && counts;
}

/** A table with no header, from the row `start`. Short records may come before the readings, or among them. */
function headless(grid: Grid, top: readonly Line[], start: number): Table {
  const lines = top.slice(start).filter((line) => numberCount(line) > 0 && !isComment(line));
  const usual = commonest(lines.map(filledWidth)) ?? 0;
  const whole = lines.find((line) => filledWidth(line) === usual) ?? lines[0];
  const kinds = hasKindsOfWidth(lines);
  const settles =
    lines.length - lines.indexOf(whole) > 4 &&
    lines.slice(lines.indexOf(whole)).every((line) => filledWidth(line) === usual);
  // Decimal commas in a comma-separated file also make some rows wider than others.
  const decimals =
    !settles &&
    grid.delimiter === "," &&
    wordCount(whole) === wordCount(lines[0]) &&
    whole.cells.slice(1).some((cell) => /^\d+$/.test(String(cell))) &&
    usual <= 2 * filledWidth(lines[0]);
  // A row that ends in empty cells does not count as a short record.
  const first = !kinds && !decimals && lines[0].cells.length < usual ? whole : lines[0];
  const width = kinds
    ? extent(lines.map(filledWidth))[1]
    : Math.max(filledWidth(first), Math.min(usual, first.cells.length));
  const passed = lines.indexOf(first);
  return {
    layout: "table",
    titles: new Array<string>(width).fill(""),
    rows: rowsAfter(grid, first.number - 1),
    preamble: top.slice(0, top.indexOf(first)).map(textOfLine),
    doubt: passed
      ? `Before the readings, ${counted(passed, "short row")} ${passed > 1 ? "were" : "was"} left out, from line ${lines[0].number}.`
      : undefined,
  };
}

/** Any other table: perhaps some lines of text, perhaps a header, and rows to the end of the file. */
export function plainTable(grid: Grid, top: readonly Line[]): Table | undefined {
  // A log may have only one number in a line, its level.
  const width =
    top.some(isData) || top.filter((line) => numberCount(line) > 0).length < Math.max(2, top.length / 2) ? 2 : 1;
  const start = top.findIndex((line) => numberCount(line) >= width && !isComment(line));
  const [known, other] = [knownHeader(top), anyHeader(top, width)];
  // Known words among an instrument's settings are not the header, if more text and another header follow them.
  const header = known && !(other && other.first > known.last + 2 && start > known.last) ? known : other;
  if (!header && start < 0) return undefined;
  if (!header || isLogLine(header, header === known, top, grid)) return headless(grid, top, start);
  const above = top.slice(0, header.first);
  const passed = header === known ? [] : above.filter(isData);
  return {
    layout: "table",
    titles: header.titles,
    rows: rowsAfter(grid, top[header.last].number),
    preamble: above.map(textOfLine),
    doubt: passed.length
      ? `${counted(passed.length, "row")} of numbers above the header were left out, from line ${passed[0].number}.`
      : undefined,
  };
}
