import { counted, daysText, short } from "../base/units";
import type { Row } from "../experiment/rows/row";
import { quantityText } from "./fields";
import { answerOf, boundFor, goalOf, isUnanswered, numberIn } from "./numbers";

/** A status reports the first of these columns that the rows have. */
const HEADLINES = ["lifetimeDays", "searchValue", "deliveryRatio", "outage", "ber"];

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
  private headline: { name: string; least: Row; most: Row } | undefined;

  /** Whether a row was cut short, or a search found no single value. */
  get lacking(): boolean {
    return this.unfinished !== undefined || (this.unanswered > 0 && this.headline?.name !== "lifetimeDays");
  }

  get text(): string {
    const { count, latest, headline, unfinished } = this;
    const rows = (count > 1 ? `${count} rows, ` : "") + counted(this.trials, "trial");
    const ending = unfinished ? `, ${unfinished.stop}` : "";
    const worst = count > 1 ? "at worst " : "";
    if (headline?.name === "lifetimeDays") return worst + daysText(Number(headline.least.lifetimeDays));
    if ("searchParam" in latest) return this.oneAnswer ? answerOf(latest) : this.searches();
    if (headline?.name === "deliveryRatio") {
      const percent = short(Math.floor(1e4 * Number(headline.least.deliveryRatio)) / 100, 4);
      return `${worst}${percent}% delivered${ending}`;
    }
    if (!headline) return rows + ending;
    const range = [...new Set([headline.least, headline.most].map((row) => rateText(row, headline.name)))].join(" to ");
    return `${headline.name === "ber" ? "BER" : headline.name} ${range}, ${rows}${ending}`;
  }

  add(given: Row): this {
    const row = { ...given };
    if (this.count++ > 0 && row.answer !== this.latest.answer) this.oneAnswer = false;
    this.latest = row;
    this.trials += Number(row.trials);
    if (isUnanswered(row)) this.unanswered++;
    if (row.stop === "cancelled" || row.stop === "incomplete") this.unfinished = row;
    const name =
      this.headline?.name ?? HEADLINES.find((one) => (one === "lifetimeDays" || !isUnanswered(row)) && one in row);
    const value = name === undefined ? name : numberIn(row, name);
    if (name === undefined || value === undefined) return this;
    const headline = (this.headline ??= { name, least: row, most: row });
    if (value < Number(headline.least[name])) headline.least = row;
    if (value > Number(headline.most[name])) headline.most = row;
    return this;
  }

  private searches(): string {
    const { headline, latest, unanswered } = this;
    const ends =
      headline &&
      [headline.least, headline.most].map((row) => quantityText(String(row.searchParam), row.searchValue, 3));
    const lacking = unanswered ? `${counted(unanswered, "row")} with no answer` : "";
    return `${goalOf(latest)}: ${[ends && `answers from ${ends.join(" to ")}`, lacking].filter(Boolean).join("; ")}`;
  }
}
