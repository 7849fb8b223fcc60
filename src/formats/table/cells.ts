import { messageOf, quote } from "../../base/errors";
import { parseQuantity, tidy } from "../../params/quantity";
import type { Unit } from "../../params/units";
import { plainNumber, refuseLine } from "../text";
import { cellName, isComment, type Cell, type Line, type Table } from "./grid";
import type { Column } from "./roles";
import { MULTIPLES, unitNamed } from "./units";
import { nameOf } from "./wording";

/** Numbers with thousands separators: 1.234.567,8 and 1,234,567.8 and 1 234 567,8 (or 1'234'567.8). */
const GROUPED_BY_DOTS = /^[-+\u2212]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;
/** This also takes India's 12,34,567. */
const GROUPED_BY_COMMAS = /^[-+\u2212]?[1-9](\d{0,2}(,\d{3})+|\d?(,\d\d)+,\d{3})(\.\d+)?$/;
const GROUPED_BY_BLANKS = /^[-+\u2212]?[1-9]\d{0,2}(['’\s]\d{3})+([.,]\d+)?$/;

/** Turns "1 234" into 1234, and removes the marks of '12 and ="12" that keep a number as text in a spreadsheet. */
function bare(cell: string): string {
  const text = cell.replace(/^'|^="(.*)"$/, "$1");
  return GROUPED_BY_BLANKS.test(text) ? text.replace(/['’\s]/g, "") : text;
}

/** Some number formats write −8 as (8) or as 8-. */
const signedDigits = (cell: string): string => tidy(cell).replace(/^\((\d.*)\)$|^(\d.*)-$/, "-$1$2");

export const lineOf = ({ number, numbers }: Line, { index }: Column): number => numbers?.[index] ?? number;

type Mark = "comma" | "point";

/** The number without thousands separators, and with a decimal point. */
function withPoint(text: string, decimal: Mark): string {
  if (decimal === "point") return GROUPED_BY_COMMAS.test(text) ? text.replaceAll(",", "") : text;
  return (GROUPED_BY_DOTS.test(text) ? text.replaceAll(".", "") : text).replace(",", ".");
}

/** Reads the numbers in some columns of a table, after finding whether the file has decimal commas or points. */
export class Cells {
  /** In a file that has both decimal marks, the first cell with each. */
  readonly mixed: Readonly<Record<Mark, string>> | undefined;
  /** The decimal mark of the unambiguous cells. It settles an ambiguous one, such as 1,500. */
  private readonly decimal: Mark | undefined;
  private readonly semicolons: boolean;

  constructor({ rows }: Table, columns: readonly Pick<Column, "index">[]) {
    const seen: Partial<Record<Mark, string>> = {};
    rows((line) => {
      for (const { index } of isComment(line) ? [] : columns) {
        const cell = line.cells[index];
        if (typeof cell !== "string" || cell.includes(":")) continue;
        const text = bare(/^\(|-$/.test(cell) ? signedDigits(cell) : cell);
        const comma = /\d,\d+(?![\d.,])/.test(text) && !GROUPED_BY_COMMAS.test(text);
        const point = /\.\d+(?![\d.,])/.test(text) && !GROUPED_BY_DOTS.test(text);
        if (comma !== point) seen[comma ? "comma" : "point"] ??= cellName(line, index);
      }
    });
    const { comma, point } = seen;
    this.mixed = comma && point ? { comma, point } : undefined;
    this.decimal = !comma === !point ? undefined : comma ? "comma" : "point";
    this.semicolons = rows.delimiter === ";";
  }

  /** Whether a cell such as 1,500 could have a thousands separator or a decimal mark, and no other cell tells. */
  isAmbiguous(cell: Cell): boolean {
    if (typeof cell === "number" || this.decimal) return false;
    const text = bare(signedDigits(cell));
    // Where the marks are mixed, 46.467.229 may be a spreadsheet's reading of 46.467229.
    return /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(text) || (Boolean(this.mixed) && /^[-\d]+(\.\d{3})+$/.test(text));
  }

  /** A cell's number, with 99.5% as 0.995; NaN if it has a unit or is no number. Call `isAmbiguous` first. */
  plain(cell: Cell): number {
    if (typeof cell === "number") return cell;
    const signed = bare(signedDigits(cell));
    const text = signed.replace(/^% ?| ?%$/, "");
    const own = /^[^,]*(,[^,.]*|\..*\..*)$/.test(text) ? "comma" : "point";
    const number = plainNumber(withPoint(text, this.decimal ?? own));
    if (text === signed || Number.isNaN(number)) return number;
    // Moving the exponent keeps every digit, where a division by 100 would not.
    const [digits, exponent] = number.toExponential().split("e");
    return Number(`${digits}e${Number(exponent) - 2}`);
  }

  /** A cell's number, converted to `unit`. A cell with no unit of its own is taken to be in `written`. */
  number(line: Line, column: Column, unit?: Unit, written = ""): number {
    const cell = line.cells[column.index];
    let text = String(cell);
    if (typeof cell === "string") {
      text = bare(cell);
      if (this.semicolons && !this.decimal && GROUPED_BY_DOTS.test(text)) {
        refuseLine(
          lineOf(line, column),
          `${quote(text)} is ambiguous: its dot may mark thousands or decimals. Write it without the dot, or with fewer decimals.`,
        );
      }
      if (this.decimal) text = withPoint(text, this.decimal);
    }
    const plain = plainNumber(text);
    if (!Number.isNaN(plain) && (written === "" || written === unit)) return plain;
    const digits = Number.isNaN(plain) ? tidy(text).replace(/(?<=[\d.]) ?[^\d.]{1,12}$/, "") : text;
    const own = Number.isNaN(plain) ? tidy(text).slice(digits.length).trim() : "";
    const named = own ? (unitNamed(own) ?? own) : written;
    const [factor, base] = MULTIPLES.get(named) ?? [1, unit === undefined && named === "deg" ? "" : named];
    try {
      return factor * parseQuantity(nameOf(column), own && base === named ? text : `${digits} ${base}`.trim(), unit);
    } catch (error) {
      return refuseLine(lineOf(line, column), messageOf(error));
    }
  }
}
