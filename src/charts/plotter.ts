import { quote, WbanError } from "../base/errors";
import { EvenSample } from "../base/even-sample";
import { MAX_NOTES } from "../base/limits";
import { Notes } from "../base/notes";
import { adoptChannel } from "../chain/adopt";
import { settingsOf } from "../experiment/branch";
import { namesOf, type Envelope, type SweepMark } from "../experiment/messages";
import { LOST_SETTINGS } from "../experiment/provenance";
import { gainPointsIn, type GainPoint } from "../measurement/fits";
import type { Settings } from "../params/fields";
import { parseSettings } from "../params/parse";
import { automaticKind } from "./automatic";
import type { Chart } from "./chart";
import { figureOf } from "./figure";
import { doubtsOn, plotInputOf, type PlotInput } from "./input";
import { comesWithSweep, distinguish, type Identity } from "./names";
import { CHART_KINDS, checkRanges, PLOT_FIELDS, type ChartKind, type PlotOptions } from "./options";
import { originsOf, TraceOrigins, type Origins } from "./origins";
import type { Trace } from "./view";
import { VIEWS } from "./views/registry";
import { sweptAs } from "../params/names";

const MAX_TRACES = 24;

interface Kept extends Identity {
  readonly sweep: Pick<SweepMark, "id" | "source"> | undefined;
  readonly state: unknown;
  readonly notes: Notes;
  readonly origins: TraceOrigins;
}

export interface Sketch {
  readonly kind: ChartKind;
  readonly options: PlotOptions;
  readonly traces: readonly Trace<unknown>[];
  /** The place of the trace that was last added to. */
  readonly latest: number;
  readonly dropped: boolean;
  readonly doubts: readonly string[];
}

function describe({ channel, row, fit, points, envelope }: PlotInput): string {
  if (channel) return `a channel that has passed ${channel.recipe.map(({ stage }) => stage).join(", ")}`;
  return row
    ? "a row of results without that"
    : fit
      ? "a fitted model"
      : points
        ? "a table of gains"
        : quote(envelope.payload);
}

/** Gathers what a plot is sent, in bounded memory, and turns it into a chart on request. */
export class Plotter {
  private readonly traces = new Map<string, Kept>();
  private current: { kind: ChartKind; options: PlotOptions; latest: unknown } | undefined;
  private dropped = false;

  get kind(): ChartKind | undefined {
    return this.current?.kind;
  }

  get doubts(): string[] {
    return [...new Set([...this.traces.values()].flatMap(({ notes }) => notes.doubts))];
  }

  get origins(): Origins {
    return originsOf([...this.traces.values()].map(({ origins }) => origins));
  }

  clear(): void {
    this.traces.clear();
    this.current = undefined;
    this.dropped = false;
  }

  /** It keeps copies, so the message may be changed afterwards. */
  add(message: Envelope, options: PlotOptions, channel = adoptChannel(message.payload)): void {
    const input = plotInputOf(message, channel);
    const { envelope } = input;
    if (input.lost)
      throw new WbanError(`${LOST_SETTINGS} Plot it before that, or let only join, split, sort and batch handle it.`);
    const kind = options.chart === "auto" ? automaticKind(input, options) : options.chart;
    if (!kind) {
      throw new WbanError(
        `This plot expected a channel, a row of results, a table of gains or a fit in msg.payload, and got ${describe(input)}. Wire it after a WBAN node.`,
      );
    }
    const view = VIEWS[kind];
    const { sweep, branch } = envelope;
    const names = namesOf(envelope);
    const all = settingsOf(input.recipe, []);
    const swept = Object.keys(sweep?.values ?? {});
    const settings = new Map(
      [...all].filter(([param, value]) => view.splitsBy(sweptAs(param), input) && !comesWithSweep(param, value, swept)),
    );
    const key = JSON.stringify([sweep?.source, branch?.route, names, [...settings]]);

    const kept = this.traces.get(key);
    const goesOn = kind === this.current?.kind && options.metric === this.current.options.metric;
    const state = view.collect(goesOn && kept?.sweep?.id === sweep?.id ? kept?.state : undefined, input, options);
    if (state === undefined) {
      throw new WbanError(
        `This plot (${CHART_KINDS[kind]}) expected ${view.expects}, and got ${describe(input)}. Move it, or choose another chart.`,
      );
    }
    if (!goesOn) this.clear();
    // A new run of a sweep replaces the last one.
    for (const [other, trace] of this.traces)
      if (trace.sweep?.source === sweep?.source && trace.sweep?.id !== sweep?.id) this.traces.delete(other);
    // A view that adds to its state still shows the earlier messages, and so must show their doubts.
    const { notes, origins } =
      state === kept?.state ? kept : { notes: new Notes(MAX_NOTES), origins: new TraceOrigins() };
    notes.addDoubts(doubtsOn(input));
    origins.add(input, all);
    this.traces.set(key, {
      names,
      settings,
      sweep: sweep && { id: sweep.id, source: sweep.source },
      state,
      notes,
      origins,
    });
    if (this.traces.size > MAX_TRACES) this.dropped = this.traces.delete(this.traces.keys().next().value as string);
    this.current = { kind, options, latest: state };
  }

  /** All that it takes to draw the chart, anywhere. */
  sketch(): Sketch | undefined {
    if (!this.current) return undefined;
    const { kind, options, latest } = this.current;
    const kept = [...this.traces.values()];
    const traces = distinguish(kept).map((name, i) => ({ name, state: kept[i].state }));
    const { dropped, doubts } = this;
    return { kind, options, traces, latest: kept.findIndex(({ state }) => state === latest), dropped, doubts };
  }
}

export function drawChart({ kind, options, traces, latest, dropped, doubts }: Sketch): Chart {
  const drawn = VIEWS[kind].draw(traces, options, traces[latest].state);
  const chart = doubts.length ? { ...drawn, doubts: [...doubts, ...(drawn.doubts ?? [])] } : drawn;
  return dropped ? { ...chart, subtitle: `Only the last ${MAX_TRACES} branches are shown` } : chart;
}

/** As many of a table's points as a chart shows. */
export function thinnedPoints(table: unknown): GainPoint[] {
  const sample = new EvenSample<GainPoint>();
  for (const point of gainPointsIn(table) ?? []) sample.add(point);
  return sample.items;
}

/** What the plot node does, as a function of the messages that it would get. */
export function chartOf(messages: Iterable<Envelope>, settings: Settings<typeof PLOT_FIELDS> = {}): Chart {
  const options = parseSettings("plot", PLOT_FIELDS, settings);
  const plotter = new Plotter();
  for (const message of messages) plotter.add(message, options);
  const sketch = plotter.sketch();
  checkRanges(options);
  return sketch
    ? figureOf({ chart: drawChart(sketch), ...plotter.origins }, [], options)
    : { kind: "note", title: "Nothing to draw" };
}
