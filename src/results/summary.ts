import { counted, daysText, short } from "../base/units";
import type { Row } from "../experiment/rows/row";
import { quantityText } from "./fields";
import { answerOf, boundFor, goalOf, isUnanswered, numberIn } from "./numbers";

/** A status reports the first of these columns that the rows have. */
const TOLD = ["lifetimeDays", "searchValue", "deliveryRatio", "outage", "ber"];

function rateText(row: Row, name: string): string {
  const bound = boundFor(Number(row[name]), numberIn(row, `${name}High`));
  return (bound ? "< " : "") + short(bound ?? Number(row[name]), 2);
}

/** Summarises all the rows of one run for a node's status, in constant memory. */
export class Summary {
  private count = 0;
  private trials = 0;
  private unanswered = 0;
  private unfinished: Row | undefined;
  private latest: Row = {};
  private oneAnswer = true;
  private told: { name: string; least: Row; most: Row } | undefined;

  /** Whether a row was cut short, or a search found no single value. */
  get lacking(): boolean {
    return this.unfinished !== undefined || (this.unanswered > 0 && this.told?.name !== "lifetimeDays");
  }

  get text(): string {
    const { count, latest, told, unfinished } = this;
    const rows = (count > 1 ? `${count} rows, ` : "") + counted(this.trials, "trial");
    const ending = unfinished ? `, ${unfinished.stop}` : "";
    const worst = count > 1 ? "at worst " : "";
    if (told?.name === "lifetimeDays") return worst + daysText(Number(told.least.lifetimeDays));
    if ("searchParam" in latest) return this.oneAnswer ? answerOf(latest) : this.searches();
    if (told?.name === "deliveryRatio") {
      const percent = short(Math.floor(1e4 * Number(told.least.deliveryRatio)) / 100, 4);
      return `${worst}${percent}% delivered${ending}`;
    }
    if (!told) return rows + ending;
    const range = [...new Set([told.least, told.most].map((row) => rateText(row, told.name)))].join(" to ");
    return `${told.name === "ber" ? "BER" : told.name} ${range}, ${rows}${ending}`;
  }

  add(given: Row): this {
    const row = { ...given };
    if (this.count++ > 0 && row.answer !== this.latest.answer) this.oneAnswer = false;
    this.latest = row;
    this.trials += Number(row.trials);
    if (isUnanswered(row)) this.unanswered++;
    if (row.stop === "cancelled" || row.stop === "incomplete") this.unfinished = row;
    const name =
      this.told?.name ?? TOLD.find((one) => (isUnanswered(row) ? one === "lifetimeDays" : true) && one in row);
    const value = name === undefined ? name : numberIn(row, name);
    if (name === undefined || value === undefined) return this;
    const told = (this.told ??= { name, least: row, most: row });
    if (value < Number(told.least[name])) told.least = row;
    if (value > Number(told.most[name])) told.most = row;
    return this;
  }

  private searches(): string {
    const { told, latest, unanswered } = this;
    const ends =
      told && [told.least, told.most].map((row) => quantityText(String(row.searchParam), row.searchValue, 3));
    const lacking = unanswered ? `${counted(unanswered, "row")} with no answer` : "";
    return `${goalOf(latest)}: ${[ends && `answers from ${ends.join(" to ")}`, lacking].filter(Boolean).join("; ")}`;
  }
}
