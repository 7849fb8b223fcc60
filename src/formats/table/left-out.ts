import { counted } from "../../base/units";
import { joined } from "./wording";

const NAMED_LINES = 5;
const MOST_REASONS = 8;

/** What people and programs write for a value that is not there. */
export const NO_VALUE =
  /^(|[-–—?x*]+|n\.?[/.]?[apd]\.?|#n\/a|[-+]?(nan|inf|infinity|∞)|null|none|nil|lost|miss(ing|ed)?|timeout|no (signal|data|packet))$/i;

/** The rows that were not read, by reason. */
export class LeftOut {
  count = 0;
  /** How many of the rows may have been readings. */
  readings = 0;
  private readonly reasons = new Map<string, { count: number; lines: number[] }>();

  /** `noun` is "value" where a row has several readings, since each is then left out by itself. */
  constructor(private readonly noun = "row") {}

  /** `reason` completes the sentence "3 rows were left out, for …". */
  add(line: number, reason: string): void {
    this.addAside(line, reason);
    this.readings++;
  }

  /** Like `add`, for a row that was never a reading, such as a comment. */
  addAside(line: number, reason: string): void {
    const key = this.reasons.has(reason) || this.reasons.size < MOST_REASONS ? reason : "other such values";
    const rows = this.reasons.get(key) ?? { count: 0, lines: [] };
    this.reasons.set(key, rows);
    if (rows.count++ < NAMED_LINES) rows.lines.push(line);
    this.count++;
  }

  sentences(): string[] {
    return [...this.reasons].map(([reason, { count, lines }]) => {
      const more = count > lines.length ? [`${count - lines.length} more`] : [];
      const named = joined([...lines.map(String), ...more], Infinity);
      return `${counted(count, this.noun)} ${count === 1 ? "was" : "were"} left out, for ${reason}: line${count === 1 ? "" : "s"} ${named}.`;
    });
  }
}
