// How a report repeats: the clicks that made its figures, each with the flow and the draws that it started from.
import type { SavedNode } from "./wiring";

/** The run that a message belongs to. Under a symbol, Node-RED's copy keeps it and no other node sees it. */
export const RUN = Symbol.for("@wban/node-red-wban/run");
/** The step for which `wban run` fires an inject node. */
export const STEP = Symbol.for("@wban/node-red-wban/step");
/** Node-RED's event by which the nodes tell `wban run` of each row and each gap. */
export const RUN_EVENT = "wban:run";

export type Flow = readonly SavedNode[];

/** What a run is started with. */
export interface Click {
  readonly injects: readonly string[];
  /** The first trial that each source drew, by the id of its node. */
  readonly draws: Readonly<Record<string, number>>;
  /** The seed of the command line, which the flow does not hold. */
  readonly seed?: number;
  /** The plots that draw it. Without this, all do. */
  readonly plots?: readonly string[];
}

/** What a run started from. */
export interface Start<Nodes = Flow> extends Click {
  /** The time in ms, and the run's number. Together they are its id, and give the order of runs. */
  readonly at: readonly [number, number];
  readonly flow: Nodes;
}

/** The runs that one picture was drawn from. With no plot, they only gave the tab its latest rows and budgets. */
export interface Origin {
  readonly plot?: string;
  readonly starts: readonly Start[];
  readonly hasRows: boolean;
  /** Those of a held picture. */
  readonly colours?: readonly number[];
}

export interface Step<Nodes = Flow> extends Click {
  readonly flow: Nodes;
  /** The plots that start afresh before it, and those that hold their curves after it. */
  readonly clear: readonly string[];
  readonly hold: readonly { readonly plot: string; readonly colours: readonly number[] }[];
  /** Its rows are among the report's. */
  readonly printed: boolean;
}

/** The runs of all origins in the order in which they were made, each once. */
export function stepsFor(origins: readonly Origin[]): Step[] {
  const all = origins.flatMap(({ starts }) => starts).sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  const ids = [...new Set(all.map(({ at }) => at.join()))];
  const spans = origins.map((origin) => {
    const places = origin.starts.map(({ at }) => ids.indexOf(at.join()));
    return { ...origin, places, first: Math.min(...places), last: Math.max(...places) };
  });
  return ids.map((id, place): Step => {
    // Each plot has its own tab's part of the flow, and the draws that had been made when it was drawn.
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

/** The whole flow at a step: its own tabs as they were then, and the others as they are. */
export function flowAt({ flow }: Step, latest: Flow): Flow {
  const ids = new Set(flow.map(({ id }) => id));
  const tabs = new Set(flow.map(({ z }) => z));
  const replaced = ({ id, z, type }: SavedNode): boolean =>
    ids.has(id) || type === "global-config" || (z !== undefined && tabs.has(z));
  return [...latest.filter((node) => !replaced(node)), ...flow];
}

/** Many flows that differ in a few nodes, as lists of places among the nodes of them all. */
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
