import { messageOf, quote } from "../../base/errors";
import { parseQuantity, tidy } from "../../params/quantity";
import type { Unit } from "../../params/units";
import { plainNumber, refuseLine } from "../text";
import { isComment, type Line, type Table } from "./grid";
import type { Column } from "./roles";
import { MULTIPLES, unitNamed } from "./units";
import { nameOf } from "./wording";

const GROUPED_BY_DOTS = /^[-+\u2212]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;
const GROUPED_BY_COMMAS = /^[-+\u2212]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;

export const lineOf = ({ number, numbers }: Line, { index }: Column): number => numbers?.[index] ?? number;

/** The numbers in some columns of a table, as the file's writer meant them. */
export class Cells {
  /** What the cells that can be read only one way say about those that could be read in two, such as 1,500. */
  private readonly decimal: "comma" | "point" | undefined;
  private readonly semicolons: boolean;

  constructor({ rows }: Table, columns: readonly Column[]) {
    const seen = { comma: false, point: false };
    rows((line) => {
      for (const { index } of isComment(line) ? [] : columns) {
        const cell = line.cells[index];
        if (typeof cell !== "string" || cell.includes(":")) continue;
        const comma = /\d,\d+(?![\d.,])/.test(cell) && !GROUPED_BY_COMMAS.test(cell);
        const point = /\.\d+(?![\d.,])/.test(cell) && !GROUPED_BY_DOTS.test(cell);
        if (comma !== point) seen[comma ? "comma" : "point"] = true;
      }
    });
    this.decimal = seen.comma === seen.point ? undefined : seen.comma ? "comma" : "point";
    this.semicolons = rows.delimiter === ";";
  }

  /** A cell's number in `unit`. A bare number is in `written`, which for some columns must be known. */
  number(line: Line, column: Column, unit?: Unit, written = ""): number {
    const cell = line.cells[column.index];
    let text = String(cell);
    if (typeof cell === "string") {
      if (this.semicolons && !this.decimal && GROUPED_BY_DOTS.test(text)) {
        refuseLine(
          lineOf(line, column),
          `${quote(text)} is ambiguous: its dot may mark thousands or decimals. Write it without the dot, or with fewer decimals.`,
        );
      }
      if (this.decimal === "comma" && GROUPED_BY_DOTS.test(text)) text = text.replaceAll(".", "");
      if (this.decimal === "comma") text = text.replace(",", ".");
      if (this.decimal === "point" && GROUPED_BY_COMMAS.test(text)) text = text.replaceAll(",", "");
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
