import { counted } from "../../base/units";
import { joined } from "./wording";

const NAMED_LINES = 5;
const MOST_REASONS = 8;

/** The rows that were not read, by reason. */
export class LeftOut {
  count = 0;
  private readonly reasons = new Map<string, { count: number; lines: number[] }>();

  /** `reason` completes "… left out, for". */
  add(line: number, reason: string): void {
    const key = this.reasons.has(reason) || this.reasons.size < MOST_REASONS ? reason : "other such values";
    const rows = this.reasons.get(key) ?? { count: 0, lines: [] };
    this.reasons.set(key, rows);
    if (rows.count++ < NAMED_LINES) rows.lines.push(line);
    this.count++;
  }

  sentences(): string[] {
    return [...this.reasons].map(([reason, { count, lines }]) => {
      const named = joined(
        [...lines.map(String), ...(count > lines.length ? [`${count - lines.length} more`] : [])],
        Infinity,
      );
      return `${counted(count, "row")} ${count === 1 ? "was" : "were"} left out, for ${reason}: line${count === 1 ? "" : "s"} ${named}.`;
    });
  }
}
