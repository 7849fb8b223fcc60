import { snapshot } from "../base/objects";
import type { Envelope } from "../experiment/rows/messages";
import { isGapRow, type Row } from "../experiment/rows/row";
import { rowsCsv } from "../formats/csv";
import { allMissing, gapSentences, type Missing } from "../results/gaps";
import { fileRows, RunTable } from "../results/table";
import type { Options } from "./options";
import { tableOf } from "./table";

/** The nodes send this event when a run has a new gap, or a new row. Only the event of a row has `beside`. */
export interface RunEvent {
  readonly run: Missing;
  readonly beside?: Envelope;
  /** The id of the row that this row extends. */
  readonly madeFrom?: number;
  /** The position in the flow of the node that made the row. */
  readonly maker?: number;
}

/** The rows and gaps of one click. */
export class ClickResults {
  private readonly rows: { maker: number; beside: Envelope }[] = [];
  /** The indices of the rows that have no battery figures yet, by row id. */
  private readonly withoutBattery = new Map<unknown, number>();
  private readonly runs = new Set<Missing>();

  get missing(): Missing {
    return allMissing([...this.runs]);
  }

  /** A row with battery figures replaces the row that it was made from. */
  add({ run, beside, madeFrom, maker = 0 }: RunEvent): void {
    if (!beside) return void this.runs.add(run);
    const place = (madeFrom === undefined ? undefined : this.withoutBattery.get(madeFrom)) ?? this.rows.length;
    this.withoutBattery.delete(madeFrom);
    if (!("lifetimeDays" in (beside.payload as Row))) this.withoutBattery.set(beside.rowStamp?.id, place);
    const kept = snapshot({ ...beside, distributions: undefined, activity: undefined });
    this.rows[place] = { maker: this.rows.at(place)?.maker ?? maker, beside: kept };
  }

  /** The rows are sorted by the node that made them, so that their order does not depend on which node was faster. */
  table(): RunTable {
    const table = new RunTable();
    for (const { beside } of this.rows.toSorted((a, b) => a.maker - b.maker)) table.add(beside.payload as Row, beside);
    return table;
  }
}

/**
 * The text for stdout (undefined if there is nothing to print), and a sentence for each cause of gaps. The rows of
 * several clicks get the column `run`. JSON leaves out the gaps, because the programs that read it expect only rows.
 */
export function resultsText(
  clicks: readonly ClickResults[],
  { json, csv }: Options,
): { text?: string; gaps: string[] } {
  const made = clicks
    .map((click) => ({ table: click.table(), missing: click.missing }))
    .filter(({ table, missing }) => table.size > 0 || missing.gaps.length > 0);
  const lines = made.flatMap(({ table, missing }, i) =>
    fileRows(table.lines(missing)).map((row) => (made.length > 1 ? { ...row, run: `Run ${i + 1}` } : row)),
  );
  const rows = lines.filter((row) => !isGapRow(row));
  // An error outside a sweep has already been printed in full.
  const gaps = gapSentences(made.flatMap(({ table, missing }) => table.gaps(missing).filter(({ sweep }) => sweep)));
  if (json) return { text: `${JSON.stringify(rows, null, 2)}\n`, gaps };
  return { text: rows.length === 0 ? undefined : csv ? rowsCsv(lines) : tableOf(rows), gaps };
}
