import { messageOf, WbanError } from "../../src/base/errors";
import type { Chart } from "../../src/charts/chart";
import { runsShown, sameRun } from "../../src/charts/figure";
import { coloursOfRuns } from "../../src/charts/held";
import { PLOT_FIELDS } from "../../src/charts/options";
import { MAX_RUNS } from "../../src/charts/origins";
import { drawChart, Plotter, type ChartInput } from "../../src/charts/plotter";
import { byItems } from "../../src/results/coordinates";
import { allMissing, gapsInWords, type Gap } from "../../src/results/gaps";
import { runHere, runInWorker } from "../../src/tasks/run";
import { pathsIn } from "../runtime/messages/branches";
import { deployedNow, type Deployed } from "../runtime/deployed";
import { latestRunAt, type Run } from "../runtime/results/run";
import { Store } from "../runtime/results/store";
import type { Host } from "../runtime/wrapper";
import { packed, unpacked, type Kept, type KeptRun, type Stored } from "./stored";

const MAX_HELD = 7;
/** Above this many known runs, those that the plotter no longer holds are forgotten. */
const MAX_KNOWN = 10_000;
/** The plot's fields whose change needs a new run. Its other fields change only the look of the picture. */
const WHAT_IS_DRAWN = ["chart", "metric", "symbols", "outageTarget"] as const;

/** How often a plot asks whether the run that it has stored as unfinished has ended. */
const WATCH_MS = 200;

const UNFINISHED = "it was taken before its run had ended";
const JOINED_LATE = "this plot was deployed during the run";

const note = (subtitle: string): Chart => ({ kind: "note", title: "Nothing to draw", subtitle });
const errorChart = (error: unknown): Chart =>
  note(
    error instanceof WbanError ? error.message : `The data are not as the WBAN nodes make them (${messageOf(error)}).`,
  );
const withCaveat = (run: KeptRun): KeptRun => ({
  ...run,
  caveats: [...(run.caveats ?? []), UNFINISHED],
});
const runWithChart = (chart: Chart): KeptRun => ({ chart, settings: {}, seeds: [], citations: [], rows: [] });

/** A plot's results: the held runs, and the latest run, which may be arriving now or stored from before a deploy. */
export class Results {
  readonly plotter: Plotter;
  /** The held run that was removed last, and its place. */
  removed: { readonly index: number; readonly run: KeptRun } | undefined;
  private readonly store: Store<Stored>;
  private readonly closing = new AbortController();
  private readonly startedMs = Date.now();
  private read: Kept | undefined;
  /** The runs whose messages the plotter has received, by number, and the newest of those runs. */
  private known = new Map<number, Run>();
  private newest: Run | undefined;
  /** Why the last message could not be drawn. */
  private problem: string | undefined;
  /** The latest run is drawn once, however many editors ask for it. */
  private drawn: Promise<KeptRun | undefined> | undefined;
  /** Set while the stored run is unfinished. */
  private cancelWatch: (() => void) | undefined;
  private closed = false;

  constructor(private readonly host: Host<typeof PLOT_FIELDS>) {
    this.plotter = new Plotter(pathsIn(host));
    this.store = new Store(host, async () => {
      const latest = await (this.drawn ??= this.draw());
      // A page that is reloaded, or a Node-RED that is killed, never closes its nodes. So the caveat is stored now.
      const unfinished = !this.closed && this.isUnfinished();
      if (unfinished) this.storeAtEndOfRun();
      const stored = latest && unfinished ? withCaveat(latest) : latest;
      return latest || this.held.length ? packed({ ...this.kept, latest: stored }) : undefined;
    });
  }

  private get kept(): Kept {
    return (this.read ??= unpacked(this.store.read() ?? { held: [] }));
  }

  /** Whether the plot was deployed during the run, and so may have missed its first messages. */
  private get joinedLate(): boolean {
    return this.newest !== undefined && this.newest.at[0] < this.startedMs;
  }

  get held(): readonly KeptRun[] {
    return this.kept.held;
  }

  /** Calls `add`, which gives the plotter one message of `run`. A run with other settings starts a new picture. */
  take(run: Run, add: () => void): void {
    if (run.repeated?.plots?.includes(this.host.node.id) === false) return;
    const fingerprint = this.fingerprintIn(run.deployed);
    if (fingerprint !== this.kept.fingerprint) {
      if (run.number < (this.newest?.number ?? 0)) return;
      this.plotter.clear();
    }
    add();
    if (this.known.size > MAX_KNOWN) this.known = new Map(this.runs().map((one) => [one.number, one]));
    this.known.set(run.number, run);
    if (run.number > (this.newest?.number ?? 0)) this.newest = run;
    this.kept.fingerprint = fingerprint;
    this.changed();
  }

  clear(): void {
    this.plotter.clear();
    this.changed();
  }

  refused(problem: string): void {
    this.problem = problem;
  }

  /** Called when a run has a new gap, so that the picture is drawn again. */
  lacks(run: Run): void {
    if (!this.known.has(run.number) || !this.plotter.kind) return;
    this.drawn = undefined;
    this.store.changed();
  }

  async latest(): Promise<KeptRun | undefined> {
    if (this.problem !== undefined) return runWithChart(note(this.problem));
    const drawn = await (this.drawn ??= this.draw());
    if (drawn || this.held.length) return drawn;
    const gaps = this.laterGaps();
    return gaps.length ? runWithChart(note(gapsInWords(gaps).join(" "))) : undefined;
  }

  /** Like `latest`, but draws on this thread, however long that takes. */
  latestNow(): KeptRun | undefined {
    if (this.problem !== undefined) return runWithChart(note(this.problem));
    try {
      const [input, origins] = this.chartInput();
      return input ? { chart: drawChart(input), ...origins } : this.kept.latest;
    } catch (error) {
      return runWithChart(errorChart(error));
    }
  }

  /** The reason why the picture is out of date, if it is. */
  whyOld(): string | undefined {
    if (this.problem !== undefined || !(this.plotter.kind || this.kept.latest || this.held.length)) return undefined;
    const [failed] = this.laterGaps();
    if (failed) return `the ${failed.title} node has failed since`;
    if (this.kept.fingerprint !== this.fingerprintIn(deployedNow(this.host.RED)))
      return "the settings have changed since";
    if (this.kept.latest?.caveats?.includes(UNFINISHED)) return "its run was cut short";
    return this.joinedLate ? JOINED_LATE : undefined;
  }

  /** The latest run, with a caveat if more of it is still to come. */
  asItStands(latest: KeptRun): KeptRun {
    return this.isUnfinished() ? withCaveat(latest) : latest;
  }

  /** Holds the latest run. When a report is run again, it passes its own `colours`. */
  async hold(colours?: readonly number[]): Promise<void> {
    const latest = await this.latest();
    if (latest?.chart.kind !== "xy") throw new WbanError("There is no curve to hold. Run the flow first.");
    if (this.held.some((run) => sameRun(run, latest))) return;
    const run = { ...this.asItStands(latest), colours: colours ?? coloursOfRuns(runsShown(latest, this.held)).at(-1) };
    this.insert(this.held.length, { ...structuredClone({ ...run, starts: [] }), starts: run.starts });
  }

  release(index: unknown): void {
    if (typeof index !== "number" || !this.held[index]) return;
    this.removed = { index, run: this.kept.held.splice(index, 1)[0] };
    this.store.changed();
  }

  restore(): void {
    if (this.removed) this.insert(this.removed.index, this.removed.run);
  }

  close(removed: boolean): Promise<void> {
    const unfinished = this.isUnfinished();
    if (unfinished) this.drawn = this.draw().then((latest) => latest && withCaveat(latest));
    this.closed = true;
    return this.store.close(removed, unfinished || this.cancelWatch !== undefined).finally(() => this.closing.abort());
  }

  private insert(index: number, run: KeptRun): void {
    if (this.held.length >= MAX_HELD) throw new WbanError(`A plot holds up to ${MAX_HELD} runs. Remove one first.`);
    this.kept.held.splice(index, 0, run);
    this.removed = undefined;
    this.store.changed();
  }

  private storeAtEndOfRun(): void {
    this.cancelWatch ??= this.host.timers.after(WATCH_MS, () => {
      this.cancelWatch = undefined;
      if (this.isUnfinished()) this.storeAtEndOfRun();
      else this.store.changed();
    });
  }

  private changed(): void {
    this.problem = this.drawn = this.kept.latest = undefined;
    this.store.changed();
  }

  private isUnfinished(): boolean {
    const { tracker, node } = this.host;
    return (
      this.newest !== undefined && this.plotter.kind !== undefined && tracker.expects(node.id, this.newest.id, true)
    );
  }

  private runs(): Run[] {
    return this.plotter.runs.flatMap((number) => this.known.get(number) ?? []);
  }

  /** The gaps of runs that are newer than the picture, and that have sent nothing to this plot. */
  private laterGaps(): Gap[] {
    const { RED, node } = this.host;
    const shown = this.newest?.at ?? this.kept.latest?.starts?.at(-1)?.at ?? [];
    return [...deployedNow(RED).upTo(node.id)].flatMap((id) => {
      const run = latestRunAt(RED, id);
      const gaps = run && byItems(run.at, shown) > 0 && id !== node.id ? run.missingAt(node.id).gaps : [];
      return gaps.filter((gap) => gap.node === id);
    });
  }

  private fingerprintIn(deployed: Deployed): string {
    const { node, config } = this.host;
    return [
      deployed.fingerprintOf(node.id),
      ...WHAT_IS_DRAWN.map((name) => (config[name] as string | undefined) ?? PLOT_FIELDS[name].default),
    ].join();
  }

  private chartInput(): [ChartInput | undefined, Omit<KeptRun, "chart">] {
    const [runs, { id }] = [this.runs(), this.host.node];
    const missing = allMissing(runs.map((run) => run.missingAt(id)));
    const origins = this.plotter.origins(missing);
    const stops = origins.rows.map(({ stop }) => stop);
    const caveats = [
      runs.some(({ injects }) => injects.length === 0) && "no inject node started its run",
      runs.some(({ pooled }) => pooled) && "a statistics or fit node has added up several clicks",
      this.joinedLate && JOINED_LATE,
      runs.length > MAX_RUNS && `it has gathered more than ${MAX_RUNS} runs, and only the last are run again`,
      (missing.stopped.length > 0 || stops.includes("cancelled")) && "its run was stopped",
      stops.includes("maxSeconds") && "a point was ended by its time limit, and so by the speed of the machine",
    ].filter((caveat) => caveat !== false);
    const starts = runs.slice(-MAX_RUNS).map((run) => run.startFor(id));
    return [this.plotter.chartInput(missing), { ...origins, starts, caveats }];
  }

  private async draw(): Promise<KeptRun | undefined> {
    const anywhere = (input: ChartInput): Chart | Promise<Chart> =>
      runHere("drawChart", [input])?.result ?? runInWorker("drawChart", [input], this.closing.signal);
    try {
      const [input, origins] = this.chartInput();
      return input ? { chart: await anywhere(input), ...origins } : this.kept.latest;
    } catch (error) {
      return runWithChart(errorChart(error));
    }
  }
}
