// Plays clicks on a running flow, one after the other, for `wban run` and `wban check`.
import { isDeepStrictEqual } from "node:util";
import { CLICK, type Flow, type Script, type ScriptedClick } from "../flow/script";
import { startsFlow, Wiring } from "../flow/wiring";
import { QuietWatch } from "./quiet";
import type { LiveNode, NodeRed } from "./runtime";

interface Runtime {
  readonly red: Pick<NodeRed, "hooks" | "nodes">;
  /** Restarts only the nodes that differ. */
  deploy(flow: Flow): Promise<void>;
}

/** The script that runs a flow once, from all its inject nodes. */
export function oneClick(flow: Flow, seed?: number): Script {
  const injects = [...new Wiring(flow).nodes.values()].flatMap(({ id, saved }) => (startsFlow(saved) ? id : []));
  return [{ flow, injects, draws: {}, seed, clear: [], hold: [], printed: true }];
}

const byId = (nodes: Flow): object => Object.fromEntries(nodes.map((node) => [node.id, node]));

export class Player {
  readonly watch: QuietWatch;
  private wiring: Wiring;

  /** `flow` is the one that the runtime starts with. */
  constructor(
    private readonly runtime: Runtime,
    flow: Flow,
  ) {
    this.wiring = new Wiring(flow);
    this.watch = new QuietWatch(runtime.red, () => this.wiring);
  }

  nodesOf(ids: Iterable<string>): LiveNode[] {
    return [...ids].flatMap((id) => this.runtime.red.nodes.getNode(id) ?? []);
  }

  async deploy(flow: Flow): Promise<void> {
    if (isDeepStrictEqual(byId(flow), byId(this.wiring.flow))) return;
    this.wiring = new Wiring(flow);
    await this.runtime.deploy(structuredClone(flow));
  }

  /** Ends when the flow has nothing more to do. `say` gets remarks on what is waited for. */
  async click(click: ScriptedClick, say: (line: string) => void): Promise<void> {
    for (const plot of this.nodesOf(click.clear)) plot.clear?.();
    for (const inject of this.nodesOf(click.injects)) inject.receive({ [CLICK]: click });
    await this.watch.untilQuiet(say);
  }

  async holdAfter({ hold }: ScriptedClick): Promise<void> {
    for (const { plot, colours } of hold) await this.nodesOf([plot]).at(0)?.hold?.(colours);
  }
}
