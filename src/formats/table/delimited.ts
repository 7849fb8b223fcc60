import { parse, type ParseStepResult, type Parser } from "papaparse";
import { reportShare } from "../../base/effort";
import { rowsCandidate } from "../rows/header";
import { linesOf, refuseLine } from "../text";
import { bestTable, candidateOf, type Candidate } from "./find";
import { filledWidth, type Grid, type Line, type Table } from "./grid";

const PREVIEW_CHARACTERS = 2 ** 18;
const TAIL_CHARACTERS = 2 ** 12;

function delimitedGrid(text: string, delimiter: string): Grid {
  const grid: Grid = (visit, limit = Infinity) => {
    let [number, rows] = [1, 0];
    const step = ({ data, errors, meta }: ParseStepResult<string[]>, parser: Parser): void => {
      if (errors.length > 0 && limit === Infinity)
        refuseLine(number, "a quotation mark is not closed, or stands inside a value. Mend the line.");
      visit({ number, cells: data.map((cell) => cell.trim()) });
      for (const cell of data) if (cell.includes("\n")) number += cell.split("\n").length - 1;
      if (++number % 4096 === 0) reportShare("reading", meta.cursor / text.length);
      if (++rows >= limit) parser.abort();
    };
    const part = limit === Infinity ? text : text.slice(0, text.indexOf("\n", PREVIEW_CHARACTERS) + 1 || undefined);
    parse<string[]>(part, { delimiter, newline: "\n", fastMode: false, step });
  };
  return Object.assign(grid, { delimiter });
}

/** Columns separated by spaces. "Gain (dB)" stays one title, and so does "Path loss" between double spaces. */
function spacedGrid(text: string): Grid {
  return (visit, limit = Infinity) => {
    for (const [number, raw] of linesOf(text)) {
      if (number > limit) return;
      const line = raw.trim().replace(/^([#%!]) +/, "$1");
      const wide = /^\D/.test(line) && /[a-z)\]"] {2}/i.test(line);
      const quoted = line.includes('"') ? line.match(/#?"[^"]*"|\S+/g) : null;
      visit({ number, cells: quoted ?? line.split(wide ? /\s{2,}/ : /\s+(?![\s([])/) });
    }
  };
}

/** The comma is tried after the other delimiters, because in "1,5;2,5" it is a decimal mark. */
const gridsOf = (text: string): Grid[] => [
  ...["\t", ";", "|", ","].map((delimiter) => delimitedGrid(text, delimiter)),
  spacedGrid(text),
];

/** Splits lines at commas again. A spreadsheet that expects semicolons saves each line of a CSV as one cell. */
function splitAtCommas(grid: Grid): Grid {
  function split(line: Line): Line {
    if (!String(line.cells[0]).includes(",") || (grid.delimiter === "," && filledWidth(line) > 1)) return line;
    const whole = line.cells.slice(0, filledWidth(line)).join("; ");
    const [cells = []] = parse<string[]>(whole, { delimiter: ",", newline: "\r" }).data;
    return { ...line, cells: cells.map((cell) => cell.trim()) };
  }
  const lines: Grid = (visit, limit) => grid((line) => visit(split(line)), limit);
  return Object.assign(lines, { delimiter: "," });
}

/** The rows of results in a grid, whether they are in separate columns or all in the first. */
export const resultsIn = (grid: Grid): Candidate | undefined =>
  (grid.delimiter === "," ? undefined : rowsCandidate(grid)) ?? rowsCandidate(splitAtCommas(grid));

/** Finds the table in a text. The best delimiter gives a known layout, or else a header, or else most numbers. */
export function tableInText(given: string): Table {
  const mayHaveRows = /trials/i.test(given.slice(0, PREVIEW_CHARACTERS));
  // The comma is tried first here: with any other delimiter, a line with commas looks like one cell.
  for (const mark of mayHaveRows ? [",", ";", "\t", "|"] : []) {
    const results = resultsIn(delimitedGrid(given, mark));
    if (results) return bestTable([results]);
  }
  // A PNA writes "A,1"(REAL), with the quotes around a part of the title.
  const text = given.includes('"(') ? given.replace(/"([^"\n]{1,40})"(\(\w+\))/g, '"$1$2"') : given;
  const tails = gridsOf(text.slice(-TAIL_CHARACTERS));
  return bestTable(gridsOf(text).map((grid, i) => candidateOf(grid, tails[i])));
}
