// The settings with which a node may run: its own and those before it, as sweeps and controls change them.
import { isRecord } from "../../src/base/objects";
import { parseAxes } from "../../src/experiment/sweep/grid";
import type { SavedNode } from "../../src/flow/wiring";
import type { Catalog } from "../../src/params/catalog";
import { paramsName } from "../../src/params/names";
import { parseParams } from "../../src/params/parse";
import type { Value } from "../../src/params/values";
import type { Chain } from "../../src/link/settings/unread";
import { CONTROL_FIELDS, controlOf } from "../control/fields";
import type { Values } from "./extension";
import { nodesConnected } from "./places";
import { readable, readOr } from "./problems";
import type { EditorNode } from "./red";

/** The values that a sweep or a control gives a field. Undefined stands for the one that is typed in the node. */
interface Setting {
  readonly stage: string;
  readonly name: string;
  readonly values: readonly (Value | undefined)[];
}

/** The setting as a list of one, or an empty list if it cannot be read. */
const ifReadable = (read: () => Setting): Setting[] => readOr([], () => [read()]);

/** The settings that a sweep or a control makes. A range of numbers is represented by its two ends. */
export function settingsBy(catalog: Catalog, node: Values): Setting[] {
  if (node.type === "wban-control")
    return ifReadable(() => {
      const params = parseParams(CONTROL_FIELDS, node);
      const { target, value, range } = controlOf(catalog, params);
      const others = target.field.kind === "choice" ? Object.keys(target.field.options) : [false, true];
      return { ...target, values: [params.value ? value : undefined, ...(range ? [range.min, range.max] : others)] };
    });
  const axes = node.type === "wban-sweep" && Array.isArray(node.axes) ? node.axes.filter(isRecord) : [];
  return axes.flatMap((axis) =>
    ifReadable(() => {
      const [{ stage, name, field, values }] = parseAxes(catalog, [axis]);
      return { stage, name, values: field.kind === "number" ? [values[0], values.at(-1)] : values };
    }),
  );
}

/** Nodes that pass a channel on, and set nothing that the editor cannot read. */
const PLAIN = /^(subflow:.*|inject|junction|link in|link out|delay|wban-(sweep|control|plot))$/;

export class Upstream {
  /** Whether the editor knows all the node's inputs: no file, fit, function node or ${VARIABLE} comes before it. */
  readonly known: boolean;
  private readonly settings: Setting[];
  private readonly earlier: (readonly [stage: string, cases: Values[]])[];

  constructor(
    private readonly catalog: Catalog,
    private readonly node: EditorNode,
  ) {
    const settingsIn = (nodes: readonly SavedNode[]): Setting[] => nodes.flatMap((one) => settingsBy(catalog, one));
    const nodes = nodesConnected(node, "upstream");
    const stages = nodes.filter(({ type }) => type.startsWith("wban-") && Object.hasOwn(catalog, paramsName(type)));
    const isPlain = (one: SavedNode): boolean =>
      PLAIN.test(one.type) || (stages.includes(one) && !catalog[paramsName(one.type)].readsFile);
    this.known = nodes.every((one) => isPlain(one) && !JSON.stringify(one).includes('"${'));
    this.settings = settingsIn(nodes);
    this.earlier = stages.map((one) => {
      const stage = paramsName(one.type);
      return [stage, this.casesOf(stage, one, settingsIn(nodesConnected(one, "upstream")))];
    });
  }

  /** The first case has the first value of every setting. Each other case differs from it in one value. */
  private casesOf(stage: string, typed: Values, all: readonly Setting[]): Values[] {
    const settings = typed.fixed === true ? [] : all.filter((setting) => setting.stage === stage);
    const entry = (name: string, value: unknown): Values => ({ [name]: value ?? typed[name] });
    const first = settings.reduceRight((sum, { name, values }) => ({ ...sum, ...entry(name, values[0]) }), typed);
    const others = settings.flatMap(({ name, values }) => values.map((value) => ({ ...first, ...entry(name, value) })));
    return [first, ...others].map((values) => readable(this.catalog[stage].fields, values));
  }

  /** The first chain has the nearest node of each stage. Each other chain differs from it in one node's case. */
  chainsWith(typed: Values): Chain[] {
    const own = paramsName(this.node.type);
    const before = this.earlier.filter(([stage]) => stage !== own);
    const nodes = own in this.catalog ? [[own, this.casesOf(own, typed, this.settings)] as const, ...before] : before;
    const first: Chain = Object.fromEntries(nodes.map(([stage, cases]) => [stage, cases[0]] as const).reverse());
    return [first, ...nodes.flatMap(([stage, cases]) => cases.map((params) => ({ ...first, [stage]: params })))];
  }
}
