/** A node as it is saved in a flow file. */
export interface SavedNode {
  readonly id: string;
  readonly type: string;
  readonly z?: string;
  readonly name?: string;
  /** Disabled. */
  readonly d?: boolean;
  readonly wires?: readonly (readonly string[])[];
  readonly links?: string | readonly string[];
  /** A subflow's ports. */
  readonly in?: readonly Port[];
  readonly out?: readonly Port[];
  readonly [property: string]: unknown;
}

interface Port {
  readonly wires?: readonly { readonly id: string; readonly port?: number }[];
}

/** A running node. A node in a subflow runs once for each instance, with the id `<instance>-<id>`. */
export interface Placed {
  readonly id: string;
  readonly saved: SavedNode;
  /** The subflow instances that contain the node, outermost first. */
  readonly within: readonly SavedNode[];
}

const SUBFLOW = "subflow:";

export const subflowOf = ({ type }: Pick<SavedNode, "type">): string | undefined =>
  type.startsWith(SUBFLOW) ? type.slice(SUBFLOW.length) : undefined;

/** Whether a node is an inject node that starts a flow. An inject node that stops or resets a flow does not count. */
export const startsFlow = ({ type, props }: Partial<SavedNode> = {}): boolean =>
  type === "inject" && !(Array.isArray(props) && props.some((property: { p?: unknown }) => property.p === "reset"));

/** Where messages can go in a flow: along wires and links, and into and out of each instance of a subflow. */
export class Wiring {
  readonly nodes = new Map<string, Placed>();
  private readonly edges = { downstream: new Map<string, string[]>(), upstream: new Map<string, string[]>() };
  private readonly templates: Map<string, SavedNode>;

  constructor(readonly flow: readonly SavedNode[]) {
    this.templates = new Map(flow.filter(({ type }) => type === "subflow").map((template) => [template.id, template]));
    this.place(
      flow.filter(({ z = "" }) => !this.templates.has(z)),
      [],
    );
  }

  /** The nodes that a node's messages can reach, or come from; the nearest first. */
  connected(id: string, direction: "upstream" | "downstream"): Placed[] {
    const found = new Set([id]);
    for (const at of found) for (const next of this.edges[direction].get(at) ?? []) found.add(next);
    return [...found].slice(1).flatMap((other) => this.nodes.get(other) ?? []);
  }

  /** The nodes that get a node's messages unchanged: only wires, links and nodes that `passes` accepts lie between. */
  reachedUnchanged(id: string, passes: (saved: SavedNode) => boolean): Placed[] {
    const found = new Set([id]);
    for (const at of found) {
      const saved = at === id ? undefined : this.nodes.get(at)?.saved;
      const open =
        !saved ||
        passes(saved) ||
        subflowOf(saved) !== undefined ||
        ["junction", "link in", "link out"].includes(saved.type);
      if (open) for (const next of this.edges.downstream.get(at) ?? []) found.add(next);
    }
    return [...found].slice(1).flatMap((other) => this.nodes.get(other) ?? []);
  }

  private join(from: string, to: string): void {
    const { downstream, upstream } = this.edges;
    downstream.set(from, [...(downstream.get(from) ?? []), to]);
    upstream.set(to, [...(upstream.get(to) ?? []), from]);
  }

  private place(members: readonly SavedNode[], within: readonly SavedNode[]): void {
    const prefix = within.map(({ id }) => `${id}-`).join("");
    const inside = new Set(members.map(({ id }) => id));
    const running = (id: string): string => (inside.has(id) ? prefix + id : id);
    for (const saved of members) {
      if (saved.d) continue;
      const id = running(saved.id);
      this.nodes.set(id, { id, saved, within });
      const template = this.templates.get(subflowOf(saved) ?? "");
      (saved.wires ?? []).forEach((wires, port) => {
        for (const target of wires) this.join(template ? outletOf(id, port) : id, running(target));
      });
      for (const target of this.linksOf(saved)) this.join(id, running(target));
      if (template && !within.some(({ type }) => type === saved.type)) this.enter(id, template, [...within, saved]);
    }
  }

  private linksOf({ type, links = [], linkType }: SavedNode): readonly string[] {
    if (type === "link call" && linkType === "dynamic")
      return this.flow.filter((other) => other.type === "link in").map(({ id }) => id);
    return type === "link out" || type === "link call" ? [links].flat() : [];
  }

  private enter(instance: string, template: SavedNode, within: readonly SavedNode[]): void {
    const members = this.flow.filter(({ z }) => z === template.id);
    this.place(members, within);
    for (const { id } of template.in?.[0]?.wires ?? []) this.join(instance, `${instance}-${id}`);
    template.out?.forEach(({ wires = [] }, outlet) => {
      for (const { id, port = 0 } of wires) {
        const nested = members.some((member) => member.id === id && subflowOf(member));
        const source = id === template.id ? instance : `${instance}-${id}`;
        this.join(nested ? outletOf(source, port) : source, outletOf(instance, outlet));
      }
    });
  }
}

/** The graph id of a subflow instance's output. The instance's own id stands for its input. */
const outletOf = (instance: string, port: number): string => `${instance}:${port}`;

export function deployedWiring(nodes: { eachNode(visit: (node: object) => void): void }): Wiring {
  const flow: SavedNode[] = [];
  nodes.eachNode((node) => void flow.push(node as SavedNode));
  return new Wiring(flow);
}

export const tabOf = ({ saved, within }: Placed): string | undefined => (within[0] ?? saved).z;

/** Sorts nodes from the top of the canvas down, and then from left to right. */
export function inReadingOrder(a: Placed, b: Placed): number {
  const [one, other] = [a, b].map(({ saved, within }) =>
    [...within, saved].flatMap(({ x, y }) => [Number(y), Number(x)]),
  );
  return one.map((value, i) => value - other[i]).find(Boolean) ?? 0;
}
