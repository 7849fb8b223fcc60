import { WbanError } from "../../base/errors";
import { short } from "../../base/units";
import type { Experiment } from "../../link/chain/recipe";
import type { Executor } from "../run/batch";
import type { RunContext } from "../run/monte-carlo";
import { resultWithDoubts, type Result, type Row } from "../rows/row";
import { SearchRange } from "./range";
import { SearchRuns, type Reading, type SearchRule } from "./runs";
import { cannotChangeErrors } from "../sweep/unused";

/** The scan has this many steps. It is repeated with twice as many before the answer is "all" or "none". */
const SCAN_STEPS = 8;

type Point = Reading & { readonly place: number; readonly value: number };
type Bound = "figure" | "low" | "high";

interface Goal {
  /** The name of the figure: "outage", "per" or "ber". */
  readonly search: string;
  readonly searchTarget: number;
}

interface Finding {
  /** The value whose run gives the row. */
  readonly value: number;
  readonly columns: Row & { found: string; answer: string };
  /** Whether the answer is also reported as a doubt. */
  readonly doubtful?: boolean;
}

class Search {
  private readonly goal: string;

  constructor(
    private readonly rule: Goal,
    private readonly range: SearchRange,
    private readonly readingAt: (value: number) => Promise<Reading>,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.goal = `${rule.search} at most ${rule.searchTarget}`;
  }

  async findCrossing(): Promise<Finding> {
    let scan = await this.scan(SCAN_STEPS);
    if (this.crossingsIn(scan).length === 0) scan = await this.scan(2 * SCAN_STEPS);
    const good = scan.filter((point) => this.meets(point));
    if (good.length === 0) return this.none(scan);
    const best = good.reduce((least, point) => (point.high < least.high ? point : least));
    if (!this.meets(best, "high")) return this.tooFewTrials(best);
    if (good.length === scan.length) return this.all(scan);

    const edges: Point[] = [];
    for (const [one, other] of this.crossingsIn(scan)) edges.push((await this.bisect(one, other, "figure")).good);
    const unsupported = edges.find((edge) => this.isInconclusive(edge));
    if (unsupported) return this.tooFewTrials(unsupported);
    return this.crossed(scan, edges);
  }

  private meets(reading: Reading, bound: Bound = "figure"): boolean {
    return reading[bound] <= this.rule.searchTarget;
  }

  /** Whether no error was seen, but the trials were too few to show that the target is met. */
  private isInconclusive(reading: Reading): boolean {
    return reading.figure === 0 && !this.meets(reading, "high");
  }

  private async pointAt(place: number): Promise<Point> {
    const value = this.range.valueAt(place);
    return { ...(await this.readingAt(value)), place, value };
  }

  private async scan(steps: number): Promise<Point[]> {
    const points = [await this.pointAt(0)];
    for (let step = 1; step <= steps && !this.signal?.aborted; step++) points.push(await this.pointAt(step / steps));
    return points;
  }

  private crossingsIn(scan: readonly Point[], bound: Bound = "figure"): [Point, Point][] {
    const pairs = scan.slice(1).map((point, i): [Point, Point] => [scan[i], point]);
    return pairs.filter(([one, other]) => this.meets(one, bound) !== this.meets(other, bound));
  }

  /** Bisects to the two nearest points on either side of the place where `bound` crosses the target. */
  private async bisect(one: Point, other: Point, bound: Bound): Promise<{ good: Point; bad: Point }> {
    let [good, bad] = this.meets(one, bound) ? [one, other] : [other, one];
    while (!this.range.areAdjacent(good.place, bad.place) && !this.signal?.aborted) {
      const middle = await this.pointAt((good.place + bad.place) / 2);
      if (this.meets(middle, bound)) good = middle;
      else bad = middle;
    }
    return { good, bad };
  }

  /** The last value from `edge` whose 95% interval holds the target, on the good side (high) or bad side (low). */
  private async endOf(scan: readonly Point[], edge: Point, bound: "high" | "low", upwards: boolean): Promise<number> {
    const outwards = upwards ? scan : scan.toReversed();
    const beyond = outwards.findIndex(({ place }) => (upwards ? place > edge.place : place < edge.place));
    const stretch = beyond < 0 ? [edge] : outwards.slice(Math.max(0, beyond - 2));
    const [crossing] = this.crossingsIn(stretch, bound).filter(
      ([, far]) => this.meets(far, bound) === (bound === "high"),
    );
    if (!crossing) return outwards[outwards.length - 1].value;
    const { good, bad } = await this.bisect(...crossing, bound);
    return (bound === "high" ? good : bad).value;
  }

  private span(low: number, high: number): string {
    return `from ${this.range.write(low)} to ${this.range.write(high)}`;
  }

  private whole(scan: readonly Point[]): string {
    return `${this.range.target.name} ${this.span(scan[0].value, scan[scan.length - 1].value)}`;
  }

  private none(scan: readonly Point[]): Finding {
    const best = scan.reduce((least, point) => (point.figure < least.figure ? point : least));
    const doubtful = this.meets(best, "low");
    const answer = `No ${this.whole(scan)} gives ${this.goal}${doubtful ? this.withinInterval(best) : ""}.`;
    return { value: best.value, columns: { found: "none", answer }, doubtful };
  }

  private all(scan: readonly Point[]): Finding {
    const worst = scan.reduce((most, point) => (point.figure >= most.figure ? point : most));
    if (this.isInconclusive(worst)) return this.tooFewTrials(worst);
    const doubtful = !this.meets(worst, "high");
    const answer = `Every ${this.whole(scan)} gives ${this.goal}${doubtful ? this.withinInterval(worst) : ""}.`;
    return { value: worst.value, columns: { found: "all", answer }, doubtful };
  }

  private withinInterval({ value }: Point): string {
    return `, but at ${this.range.write(value)} only by less than its 95% interval`;
  }

  private tooFewTrials({ value, high, trials }: Point): Finding {
    const answer =
      `Too few trials to show ${this.goal}: ${trials} at ${this.range.write(value)} show only that it is ` +
      `below ${short(high, 2)}. Allow more trials, time or errors, or widen the range.`;
    return { value, columns: { found: "too few trials", answer }, doubtful: true };
  }

  /** If the figure crosses the target more than once, the value and its interval are those of the lowest crossing. */
  private async crossed(scan: readonly Point[], edges: readonly Point[]): Promise<Finding> {
    const { range, goal } = this;
    const [edge, lowMeets] = [edges[0], this.meets(scan[0])];
    const { value } = edge;
    const ends = [
      await this.endOf(scan, edge, "high", !lowMeets),
      await this.endOf(scan, edge, "low", lowMeets),
      value,
    ];
    const [searchLow, searchHigh] = [Math.min(...ends), Math.max(...ends)];
    const interval = { searchValue: value, searchLow, searchHigh };
    if (edges.length === 1) {
      const found = lowMeets ? "greatest" : "least";
      const answer = `The ${found} ${range.target.name} with ${goal} is ${range.write(value)} (95%: ${short(searchLow)} to ${range.write(searchHigh)}).`;
      return { value, columns: { found, answer, ...interval } };
    }
    const limits = [...(lowMeets ? [scan[0]] : []), ...edges, scan[scan.length - 1]].map((point) => point.value);
    const stretches = limits.flatMap((low, i) =>
      i % 2 === 0 && i + 1 < limits.length ? this.span(low, limits[i + 1]) : [],
    );
    const answer = `The figure turns: ${range.target.name} gives ${goal} only ${stretches.join(" and ")}.`;
    return { value, columns: { found: "turns", answer, ...interval }, doubtful: true };
  }
}

/**
 * Finds the values of a field at which a figure meets its target. It scans the range, and then bisects each step in
 * which the figure crosses the target. The uncertainty is the range of values whose 95% interval holds the target.
 */
export const find = (...args: ConstructorParameters<typeof Search>): Promise<Finding> =>
  new Search(...args).findCrossing();

/** The columns and doubts that a finding adds to a row. The answer starts with `subject`. */
export function searchColumns(
  { columns, doubtful }: Finding,
  { search, searchTarget }: Goal,
  searchParam: string,
  subject: string,
  signal: AbortSignal | undefined,
): { columns: Row; doubts: string[] } {
  const goal = { searchParam, search, searchTarget };
  if (signal?.aborted)
    return {
      columns: { ...goal, found: "cancelled", answer: "The search was cancelled.", stop: "cancelled" },
      doubts: [],
    };
  const answer = subject + columns.answer;
  return { columns: { ...goal, ...columns, answer }, doubts: doubtful ? [answer] : [] };
}

export async function runSearch(
  experiment: Experiment,
  rule: SearchRule,
  executor: Executor,
  hooks: RunContext,
): Promise<Result> {
  const range = new SearchRange(rule, experiment.recipe);
  const { name, param } = range.target;
  if (rule.search === "outage" && rule.packetsPerChannel < 2) {
    throw new WbanError(
      "packetsPerChannel: 1 gives no outage to search for. Send 50 or more packets over each channel.",
    );
  }
  const runs = new SearchRuns(experiment, await hooks.chores.sampleOf(experiment), range.target, rule, executor, hooks);
  const finding = await find(rule, range, (value) => runs.at(value), hooks.signal);
  const { result } = await runs.at(finding.value);
  const { tx, rx } = result.row;
  const { columns, doubts } = searchColumns(finding, rule, param, tx ? `${tx} to ${rx}: ` : "", hooks.signal);
  const row = { [name]: finding.value, ...result.row, ...columns, seconds: runs.progress.seconds };
  return resultWithDoubts({ ...result, row }, [...doubts, ...cannotChangeErrors(experiment.recipe, param)]);
}
