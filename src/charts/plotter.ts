import { quote, WbanError } from "../base/errors";
import { EvenSample } from "../base/even-sample";
import { MAX_NOTES } from "../base/limits";
import { Notes } from "../base/notes";
import { adoptChannel } from "../link/chain/adopt";
import type { Envelope } from "../experiment/rows/messages";
import { LOST_SETTINGS } from "../experiment/rows/provenance";
import { gainPointsIn, type GainPoint } from "../measurement/fits";
import type { Settings } from "../params/fields";
import { sweptAs } from "../params/names";
import { parseSettings } from "../params/parse";
import { byItems, coordinatesOf, replaces, type Coordinates, type Keyed, type PathOf } from "../results/coordinates";
import { gapsInWords, NOTHING_MISSING, type Gap, type Missing } from "../results/gaps";
import { distinguish, type SettingValues } from "../results/names";
import { RunTable } from "../results/table";
import { automaticKind } from "./automatic";
import type { Chart } from "./chart";
import { inOwnColours } from "./colours";
import { figureOf } from "./figure";
import { doubtsOn, plotInputOf, type PlotInput } from "./input";
import { CHART_KINDS, checkRanges, PLOT_FIELDS, type ChartKind, type PlotOptions } from "./options";
import { originsOf, TraceOrigins, type Origins } from "./origins";
import type { Trace } from "./view";
import { VIEWS } from "./views/registry";

const MAX_TRACES = 24;
/** Each stored row takes about 3 kB. */
const MAX_ROWS = 2000;

interface KeptTrace extends Keyed, Pick<Coordinates, "route" | "names"> {
  /** The settings by which the view separates this trace from the others. */
  readonly settings: SettingValues;
  /** Orders the traces of one route. */
  readonly rank: readonly number[];
  readonly state: unknown;
  readonly notes: Notes;
  readonly origins: TraceOrigins;
}

export interface ChartInput {
  readonly kind: ChartKind;
  readonly options: PlotOptions;
  readonly traces: readonly Trace<unknown>[];
  /** The index of the trace that received the latest message. */
  readonly latest: number;
  readonly dropped: boolean;
  /** The number of rows that have arrived. */
  readonly rows: number;
  readonly gaps: readonly Gap[];
  readonly doubts: readonly string[];
}

function describe({ channel, row, fit, points, envelope }: PlotInput): string {
  if (channel) return `a channel that has passed ${channel.recipe.map(({ stage }) => stage).join(", ")}`;
  if (row) return "a row of results without that";
  if (fit) return "a fitted model";
  return points ? "a table of gains" : quote(envelope.payload);
}

/** Collects a plot's messages in bounded memory, and turns them into a chart on request. */
export class Plotter {
  private readonly traces = new Map<string, KeptTrace>();
  private table: RunTable;
  private current: { kind: ChartKind; options: PlotOptions; latest: unknown } | undefined;
  private dropped = false;

  constructor(private readonly pathOf: PathOf = () => []) {
    this.table = new RunTable({ limit: MAX_ROWS, pathOf });
  }

  get kind(): ChartKind | undefined {
    return this.current?.kind;
  }

  get doubts(): string[] {
    if (![...this.traces.values()].some(({ notes }) => notes.doubts.length)) return [];
    return [...new Set(this.inOrder().flatMap(({ notes }) => notes.doubts))];
  }

  /** The numbers of the runs from which the plot holds data, oldest first. */
  get runs(): number[] {
    const drawn = [...this.traces.values()].flatMap(({ origins }) => [...origins.runs]);
    return [...new Set([...drawn, ...this.table.runsHeld])].sort((a, b) => a - b);
  }

  origins(missing: Missing): Origins {
    const lines = this.table.lines(missing);
    return {
      ...originsOf(this.inOrder()),
      rows: lines.map(({ row }) => row),
      places: lines.map(({ branch, swept, more, network }) => ({ branch, swept, more, network })),
      beyond: this.table.beyond,
    };
  }

  clear(): void {
    this.traces.clear();
    this.table = new RunTable({ limit: MAX_ROWS, pathOf: this.pathOf });
    this.current = undefined;
    this.dropped = false;
  }

  /** Copies what it needs, so the message may be changed afterwards. `run` is the number of the message's run. */
  add(message: Envelope, options: PlotOptions, run: number, channel = adoptChannel(message.payload)): void {
    const input = plotInputOf(message, channel);
    const { envelope, row } = input;
    if (input.lost)
      throw new WbanError(`${LOST_SETTINGS} Plot it before that, or let only join, split, sort and batch handle it.`);
    const kind = options.chart === "auto" ? automaticKind(input, options) : options.chart;
    if (!kind) {
      throw new WbanError(
        `This plot expected a channel, a row of results, a table of gains or a fit in msg.payload, and got ${describe(input)}. Wire it after a WBAN node.`,
      );
    }
    const view = VIEWS[kind];
    const at = coordinatesOf(envelope, input.recipe, run, row);
    const { source, route, names } = at;
    const all = [...this.traces.values()];
    // Ignore a message from a slow branch of a run that a second click has already replaced.
    if (source !== undefined && all.some((trace) => trace.source === source && trace.run > run)) return;
    const split = [...at.settings].filter(([param]) => view.splitsBy(sweptAs(param), input));
    const own = { run, source, key: JSON.stringify([source, route, names, split]) };
    function collect(state: unknown): unknown {
      const collected = view.collect(state, input, options);
      if (collected !== undefined) return collected;
      throw new WbanError(
        `This plot (${CHART_KINDS[kind as ChartKind]}) expected ${view.expects}, and got ${describe(input)}. Move it, or choose another chart.`,
      );
    }
    const sameView = kind === this.current?.kind && options.metric === this.current.options.metric;
    // Refuse a message that does not suit the view before any older trace is dropped.
    if (row || !sameView) collect(undefined);
    if (!sameView && all.some((trace) => trace.run === run)) this.traces.clear();
    else if (!sameView) this.clear();

    // Channels that come from no sweep accumulate from click to click.
    for (const [other, trace] of this.traces)
      if ((row || source !== undefined) && replaces(own, trace)) this.traces.delete(other);
    const nth = row ? this.table.add(row, envelope, run) : 0;
    const kept = this.traces.get(own.key + nth);
    const state = collect(kept?.state);
    // A view that adds to its state still shows the earlier messages, and so must show their doubts.
    const fresh = (): Pick<KeptTrace, "notes" | "origins" | "settings"> => ({
      notes: new Notes(MAX_NOTES),
      origins: new TraceOrigins(),
      settings: Object.fromEntries(split),
    });
    const { notes, origins, settings } = kept && state === kept.state ? kept : fresh();
    // A rough row's doubts are not kept: they would outlast the row, and the final row brings its own doubts.
    if (row?.stop !== "rough") notes.addDoubts(doubtsOn(input));
    origins.add(input, at);
    const rank = [nth, Math.min(at.index, kept?.rank[1] ?? Infinity), at.link];
    this.traces.set(own.key + nth, { ...own, route, names, settings, rank, state, notes, origins });
    if (this.traces.size > MAX_TRACES) this.dropped = this.traces.delete(this.traces.keys().next().value as string);
    this.current = { kind, options, latest: state };
  }

  /** All the data that drawChart needs, so that any thread can draw the chart. */
  chartInput(missing: Missing): ChartInput | undefined {
    if (!this.current) return undefined;
    const { kind, options, latest } = this.current;
    const kept = this.inOrder();
    const identities = kept.map(({ names, settings, origins }) => ({
      names,
      settings: { ...settings, ...Object.fromEntries(origins.settings) },
      resolved: origins.resolved,
    }));
    const { dropped, doubts, table } = this;
    return {
      kind,
      options,
      traces: distinguish(identities).map((name, i) => ({ ...identities[i], name, state: kept[i].state })),
      latest: kept.findIndex(({ state }) => state === latest),
      dropped,
      rows: table.size + table.beyond,
      gaps: table.gaps(missing),
      doubts,
    };
  }

  private inOrder(): KeptTrace[] {
    return [...this.traces.values()].sort(
      (a, b) => byItems(this.pathOf(a.route), this.pathOf(b.route)) || byItems(a.rank, b.rank),
    );
  }
}

export function drawChart({ kind, options, traces, latest, dropped, rows, gaps, doubts }: ChartInput): Chart {
  const { rowsDrawn = traces.length, ...drawn } = VIEWS[kind].draw(traces, options, traces[latest].state, gaps);
  const leftOut = [
    ...(dropped ? [`Only the last ${MAX_TRACES} branches are shown`] : []),
    ...(rowsDrawn < rows ? [`${rows - rowsDrawn} of ${rows} rows are not drawn: see Numbers`] : []),
  ];
  return {
    ...inOwnColours(drawn),
    ...(leftOut.length && { subtitle: [...leftOut, drawn.subtitle].filter(Boolean).join("; ") }),
    ...(doubts.length && { doubts: [...doubts, ...(drawn.doubts ?? [])] }),
    ...(gaps.length && { gaps: gapsInWords(gaps) }),
  };
}

/** An even sample of a table's points, no more than a chart shows. */
export function thinnedPoints(table: unknown): GainPoint[] {
  const sample = new EvenSample<GainPoint>();
  for (const point of gainPointsIn(table) ?? []) sample.add(point);
  return sample.items;
}

/** The chart that a plot node would draw from these messages. */
export function chartOf(messages: Iterable<Envelope>, settings: Settings<typeof PLOT_FIELDS> = {}): Chart {
  const options = parseSettings("plot", PLOT_FIELDS, settings);
  const plotter = new Plotter();
  // Outside a flow there are no clicks, so each pass of a sweep counts as a run.
  const runs = new Map<string | undefined, number>();
  for (const message of messages) {
    const id = message.sweep?.id;
    if (!runs.has(id)) runs.set(id, runs.size);
    plotter.add(message, options, runs.get(id) ?? 0);
  }
  const chartInput = plotter.chartInput(NOTHING_MISSING);
  checkRanges(options);
  return chartInput
    ? figureOf({ chart: drawChart(chartInput), ...plotter.origins(NOTHING_MISSING) }, [], options)
    : { kind: "note", title: "Nothing to draw" };
}
