import { snapshot } from "../base/objects";
import type { Envelope } from "../experiment/rows/messages";
import { isGapRow, type Row } from "../experiment/rows/row";
import { rowsCsv } from "../formats/csv";
import { allLosses, gapSentences, type Losses } from "../results/gaps";
import { fileRows, RunTable } from "../results/table";
import type { Options } from "./options";
import { tableOf } from "./table";

/** What the nodes tell of a run: that it has a new gap, or with `beside` a new row. */
export interface RunEvent {
  readonly run: Losses;
  readonly beside?: Envelope;
  /** The id of the row that this one adds to. */
  readonly madeFrom?: number;
  /** The place in the flow of the node that made it. */
  readonly maker?: number;
}

/** The rows and gaps of one click. */
export class ClickResults {
  private readonly rows: { maker: number; beside: Envelope }[] = [];
  /** The places of the rows that have no battery yet, by their ids. */
  private readonly bare = new Map<unknown, number>();
  private readonly runs = new Set<Losses>();

  get losses(): Losses {
    return allLosses([...this.runs]);
  }

  /** A row with its battery takes the place of the one without. */
  add({ run, beside, madeFrom, maker = 0 }: RunEvent): void {
    if (!beside) return void this.runs.add(run);
    const place = (madeFrom === undefined ? undefined : this.bare.get(madeFrom)) ?? this.rows.length;
    this.bare.delete(madeFrom);
    if (!("lifetimeDays" in (beside.payload as Row))) this.bare.set(beside.rowStamp?.id, place);
    const kept = snapshot({ ...beside, distributions: undefined, activity: undefined });
    this.rows[place] = { maker: this.rows.at(place)?.maker ?? maker, beside: kept };
  }

  /** Node by node, so that the order does not depend on which was faster. */
  table(): RunTable {
    const table = new RunTable();
    for (const { beside } of this.rows.toSorted((a, b) => a.maker - b.maker)) table.add(beside.payload as Row, beside);
    return table;
  }
}

/**
 * The text for stdout, which is undefined if there is nothing to print, and a sentence for each reason of a gap. The
 * rows of several clicks have the column `run`. JSON has the rows alone, as the programs that read it expect.
 */
export function resultsText(
  clicks: readonly ClickResults[],
  { json, csv }: Options,
): { text?: string; gaps: string[] } {
  const made = clicks
    .map((click) => ({ table: click.table(), losses: click.losses }))
    .filter(({ table, losses }) => table.size > 0 || losses.gaps.length > 0);
  const lines = made.flatMap(({ table, losses }, i) =>
    fileRows(table.lines(losses)).map((row) => (made.length > 1 ? { ...row, run: `Run ${i + 1}` } : row)),
  );
  const rows = lines.filter((row) => !isGapRow(row));
  // An error that cost no point of a sweep has been told in full.
  const gaps = gapSentences(made.flatMap(({ table, losses }) => table.gaps(losses).filter(({ sweep }) => sweep)));
  if (json) return { text: `${JSON.stringify(rows, null, 2)}\n`, gaps };
  return { text: rows.length === 0 ? undefined : csv ? rowsCsv(lines) : tableOf(rows), gaps };
}
