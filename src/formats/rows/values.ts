import { quote, WbanError } from "../../base/errors";
import type { Row } from "../../experiment/row";
import type { Field } from "../../params/fields";
import { parseField } from "../../params/parse";
import { Cells } from "../table/cells";
import type { Cell, Table } from "../table/grid";
import { SWEPT_UNDER, type RowColumn } from "./columns";

/**
 * A spreadsheet writes a switch in its own language. Each list ends with the words of other code pages, as they look
 * when they are read as Windows-1252.
 */
const SWITCHES = {
  true: /^(wahr|vrai|verdadero|verdadeiro|vero|waar|sant|sand|sann|tosi|pra[vw]da|igaz|doğru|истина|doðru|èñòèíà)$/i,
  false: /^(falsch|faux|falso|onwaar|falskt?|usann|epätosi|fałsz|nepravda|hamis|yanl[ıi]ş|ложь|fa£sz|yanliþ|ëîæü)$/i,
};

/** Words that the package looks for in a row, so their letter case matters. */
const KEYWORDS = new Map(
  "targetErrors,precision,maxTrials,maxSeconds,cancelled,complete,incomplete,idle,refused,not run,count,fast"
    .split(",")
    .map((word) => [word.toLowerCase(), word]),
);

/** No result is as large as this, but 17 digits that have lost their decimal point are. */
const LARGEST = 1e14;

const DATE =
  /^\d{1,4}[-/.]\d\d?[-/.]\d|^\d\d?[-/. ]+\p{L}{3}|^\p{L}{3,5}[-/. ]+\d+$|^\d+:\d\d|^\d\d?\/\d\d?$|\d[月월]/u;
export const OPEN_AGAIN = "Open the exported file again, and tell the spreadsheet that its decimal mark is a point.";

/** A field's value as a row has it, or undefined if the field does not take it. */
export function settingOf(field: Field, value: Cell): Row[string] | undefined {
  try {
    return parsedSetting("", field, value);
  } catch (error) {
    if (error instanceof WbanError) return undefined;
    throw error;
  }
}

function parsedSetting(place: string, field: Field, value: Cell): Row[string] {
  const word = field.kind === "flag" && Object.entries(SWITCHES).find(([, words]) => words.test(String(value)))?.[0];
  const parsed = parseField(place, field, word || value);
  return typeof parsed === "number" ? parsed : String(parsed);
}

function holdsNumbers(column: RowColumn): boolean {
  if (column.kind === "setting") return column.field.kind === "number";
  if (column.kind === "swept") return column.targets.every(({ field }) => field.kind === "number");
  return column.kind !== "text" && column.kind !== "unknown";
}

/** An apostrophe before a sign keeps a spreadsheet from taking text for a formula. */
const textIn = (cell: Cell): string => String(cell).replace(/^'(?=\s*[=+\-@])/, "");

/** The values in a table of rows, as they were before a spreadsheet wrote them its own way. */
export class Values {
  readonly numbers: Cells;
  private readonly commas: boolean;

  constructor(table: Table, columns: readonly RowColumn[]) {
    this.numbers = new Cells(table, columns.filter(holdsNumbers));
    this.commas = table.rows.delimiter === ",";
  }

  /** `place` names the cell in a refusal. */
  of(cell: Cell, column: RowColumn, place: string): Row[string] {
    if (column.kind === "text") {
      const keyword = ["stop", "method"].includes(column.name) ? KEYWORDS.get(String(cell).toLowerCase()) : undefined;
      return keyword ?? textIn(cell);
    }
    const number = this.numberIn(cell, column, place);
    const value = Number.isNaN(number) ? textIn(cell) : number;
    if (column.kind === "unknown") return value;
    // A gap has its swept value under a name such as `deadlineMs`, where a row has a result.
    if (column.kind === "number" && value === "auto" && SWEPT_UNDER.has(column.name)) return value;
    const swept =
      column.kind === "swept"
        ? column.targets.map(({ field }) => settingOf(field, value)).find((one) => one !== undefined)
        : undefined;
    if (swept !== undefined) return swept;

    const refuse = (problem: string): never => {
      throw new WbanError(`${place} is ${quote(cell)}, ${problem}`);
    };
    if (holdsNumbers(column) && typeof value === "string") {
      if (/^-?\d+(\.\d{3}){2,}$/.test(value)) refuse(`which has lost its decimal point. ${OPEN_AGAIN}`);
      if (DATE.test(value)) refuse(`so a spreadsheet has turned its number into a date. ${OPEN_AGAIN}`);
      if (column.kind !== "setting") refuse("which is not a number. Mend the cell, or delete the row.");
    }
    if (column.kind === "setting") return parsedSetting(place, column.field, value);
    if (column.kind === "count" && !(Number.isInteger(number) && number >= 0))
      refuse("which is not a count. Type a whole number there.");
    if (column.kind !== "count" && Math.abs(number) >= LARGEST)
      refuse(`which has lost its decimal point. ${OPEN_AGAIN}`);
    return value;
  }

  private numberIn(cell: Cell, column: RowColumn, place: string): number {
    // Between commas 2.125 is as this package writes it, but no count has decimals.
    const asWritten = this.commas && column.kind !== "count" && !String(cell).includes(",");
    if (!this.numbers.isAmbiguous(cell) || (asWritten && !this.numbers.mixed)) return this.numbers.plain(cell);
    throw new WbanError(
      `${place} is ${quote(cell)}, and the rest of the file does not tell whether that marks thousands or decimals. Save the sheet as xlsx.`,
    );
  }
}
