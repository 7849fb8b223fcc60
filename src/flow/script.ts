// A report's script: the clicks that made its figures, each with the flow and the trial numbers that it started from.
import type { SavedNode } from "./wiring";

/** The key of a message's run. Node-RED keeps a symbol key when it copies a message, and no other node sees it. */
export const RUN = Symbol.for("@wban/node-red-wban/run");
/** The key under which `wban run` gives an inject node the scripted click to repeat. */
export const CLICK = Symbol.for("@wban/node-red-wban/step");
/** The Node-RED event by which the nodes report each row and each gap to `wban run`. */
export const RUN_EVENT = "wban:run";

export type Flow = readonly SavedNode[];

/** The inputs that start a run. */
export interface Click {
  readonly injects: readonly string[];
  /** The number of the first trial that each source drew, by the id of the source's node. */
  readonly draws: Readonly<Record<string, number>>;
  /** The seed of the command line, which the flow does not hold. */
  readonly seed?: number;
  /** The ids of the plots that draw the run. If this is absent, all plots draw it. */
  readonly plots?: readonly string[];
}

/** A recorded click, with its time and the flow as it was then. */
export interface Start<Nodes = Flow> extends Click {
  /** The time in ms, and the run's number. Together they are its id, and give the order of runs. */
  readonly at: readonly [number, number];
  readonly flow: Nodes;
}

/** The runs behind one picture. An origin with no plot stands for the tab's latest rows and link budgets. */
export interface Origin {
  readonly plot?: string;
  readonly starts: readonly Start[];
  readonly hasRows: boolean;
  /** The colours of the picture, if it is held. */
  readonly colours?: readonly number[];
}

export interface ScriptedClick<Nodes = Flow> extends Click {
  readonly flow: Nodes;
  /** The plots to clear before the click, and the plots whose curves to hold after it. */
  readonly clear: readonly string[];
  readonly hold: readonly { readonly plot: string; readonly colours: readonly number[] }[];
  /** Whether the click's rows are among the report's rows. */
  readonly printed: boolean;
}

export type Script = readonly ScriptedClick[];

/** One click for each distinct run of the origins, in the order in which the runs were made. */
export function scriptFor(origins: readonly Origin[]): ScriptedClick[] {
  const all = origins.flatMap(({ starts }) => starts).sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  const ids = [...new Set(all.map(({ at }) => at.join()))];
  const spans = origins.map((origin) => {
    const places = origin.starts.map(({ at }) => ids.indexOf(at.join()));
    return { ...origin, places, first: Math.min(...places), last: Math.max(...places) };
  });
  return ids.map((id, place): ScriptedClick => {
    // Each plot recorded only its own tab's part of the flow and the draws made so far, so the records are merged.
    const views = all.filter(({ at }) => at.join() === id);
    const own = spans.filter(({ places }) => places.includes(place));
    const goesOn = (plot?: string): boolean =>
      spans.some((span) => span.plot === plot && span.first < place && place <= span.last);
    const plots = [...new Set(own.flatMap(({ plot }) => plot ?? []))];
    return {
      flow: [...new Map(views.flatMap(({ flow }) => flow.map((node) => [node.id, node]))).values()],
      injects: [...new Set(views.flatMap(({ injects }) => injects))],
      draws: Object.assign({}, ...views.map(({ draws }) => draws)) as Click["draws"],
      seed: views[0].seed,
      plots,
      clear: plots.filter((plot) => !goesOn(plot)),
      hold: own.flatMap(({ plot, colours, last }) => (plot && colours && last === place ? { plot, colours } : [])),
      printed: own.some(({ hasRows }) => hasRows),
    };
  });
}

/** The whole flow for a click: the click's own tabs as they were then, and the other tabs as they are in `latest`. */
export function flowAt({ flow }: ScriptedClick, latest: Flow): Flow {
  const ids = new Set(flow.map(({ id }) => id));
  const tabs = new Set(flow.map(({ z }) => z));
  const replaced = ({ id, z, type }: SavedNode): boolean =>
    ids.has(id) || type === "global-config" || (z !== undefined && tabs.has(z));
  return [...latest.filter((node) => !replaced(node)), ...flow];
}

/** Stores many similar flows compactly: each distinct node once, and each flow as a list of indices of nodes. */
export class NodePool {
  private readonly places = new Map<SavedNode | string, number>();

  constructor(readonly nodes: SavedNode[] = []) {
    nodes.forEach((node, place) => this.places.set(JSON.stringify(node), place));
  }

  readonly pack = <Item extends { readonly flow: Flow }>(item: Item): Omit<Item, "flow"> & { flow: number[] } => ({
    ...item,
    flow: item.flow.map((node) => this.placeOf(node)),
  });

  readonly unpack = <Item extends { readonly flow: readonly number[] }>(
    item: Item,
  ): Omit<Item, "flow"> & { flow: Flow } => ({
    ...item,
    flow: item.flow.map((place) => this.nodes[place]),
  });

  private placeOf(node: SavedNode): number {
    const known = this.places.get(node);
    if (known !== undefined) return known;
    const text = JSON.stringify(node);
    const place = this.places.get(text) ?? this.nodes.push(node) - 1;
    this.places.set(text, place).set(node, place);
    return place;
  }
}
