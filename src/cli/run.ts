import { isDeepStrictEqual } from "node:util";
import { messageOf, WbanError } from "../base/errors";
import { RUN_EVENT, CLICK, flowAt, type Script, type ScriptedClick } from "../flow/script";
import { startsFlow, Wiring } from "../flow/wiring";
import { prepareFlow, readFlow, type FlowNode } from "./flow-file";
import { onInterrupt } from "./interrupt";
import type { Options } from "./options";
import { ProgressBar } from "./progress";
import { QuietWatch } from "./quiet";
import { ClickResults, resultsText, type RunEvent } from "./results";
import { ERROR_LEVEL, HeadlessRuntime, type LiveNode, type LogEntry } from "./runtime";
import { RUNNERS } from "../params/names";

const EXPERIMENTS = [...RUNNERS, "wban-statistics", "wban-battery", "wban-sweep"];

/** Watches a running flow: its rows, its errors and its progress. */
class Observer {
  /** The results of the current click. */
  results = new ClickResults();
  seed: number | undefined;
  readonly plots = new Set<string>();
  readonly experiments = new Set<LiveNode>();
  /** This package's nodes that have received a message. */
  readonly working = new Set<LiveNode>();
  errors = 0;
  private readonly said = new Set<string>();

  constructor(private readonly bar: ProgressBar) {}

  say(line: string): void {
    if (this.said.has(line) || this.said.size > 100) return;
    this.said.add(line);
    this.bar.print(line);
  }

  log({ level, type, name, id, msg }: LogEntry): void {
    if (id !== undefined && level > ERROR_LEVEL) this.say(`warning: ${name || type}: ${messageOf(msg)}`);
    if (level > ERROR_LEVEL) return;
    this.errors++;
    this.say(`error: ${type ? `${name || type}: ` : ""}${messageOf(msg)}`);
  }

  follow({ red }: HeadlessRuntime): void {
    red.hooks.add("onSend", (events) => {
      for (const { msg, source } of events)
        if (source.node.type === "inject" && this.seed !== undefined) msg.seed = this.seed;
    });
    red.hooks.add("onReceive", ({ destination: { node } }) => {
      if (node.type === "wban-plot") this.plots.add(node.id);
      if (node.type.startsWith("wban-")) this.working.add(node);
      if (EXPERIMENTS.includes(node.type)) this.experiments.add(node);
    });
    // Node-RED does not log an error that a catch node handles, but the results still lack a point.
    red.hooks.add("onComplete", ({ node: { node }, error }) => {
      if (error && node.type.startsWith("wban-"))
        this.log({ level: ERROR_LEVEL, type: node.type, name: node.name, msg: error });
    });
    red.events.on("node-status", ({ id, status }: { id: string; status: { fill?: string; text?: string } }) => {
      const type = red.nodes.getNode(id)?.type;
      const counting = [...this.experiments].some((node) => RUNNERS.includes(node.type));
      if (!(counting ? RUNNERS : ["wban-sweep"]).includes(type ?? "")) return;
      if (status.fill !== "blue") return;
      if (/^no (Redis|worker|free worker)|^Redis/.test(status.text ?? "")) this.say(`waiting: ${status.text}`);
      else this.bar.update(status.text ?? "");
    });
    red.events.on(RUN_EVENT, (event: RunEvent) => {
      this.results.add(event);
      const { warnings = [], doubts = [] } = event.beside ?? {};
      for (const sentence of warnings) {
        if (!doubts.includes(sentence)) this.say(`note: ${sentence}`);
        else if (![...this.said].some((line) => line.endsWith(sentence))) this.say(`warning: ${sentence}`);
      }
    });
  }
}

/** A flow that has no script, or that --set or --seed changes, is run once from all its inject nodes. */
function clicksToRun(flow: FlowNode[], script: Script, options: Options, seed?: number): Script {
  if (script.length > 0 && !options.set?.length && seed === undefined) return script;
  const injects = [...new Wiring(flow).nodes.values()].flatMap(({ id, saved }) => (startsFlow(saved) ? id : []));
  return [{ flow, injects, draws: {}, seed, clear: [], hold: [], printed: true }];
}

export async function runCommand(path: string, options: Options): Promise<number> {
  if (options.csv && options.json) throw new WbanError("--csv and --json exclude each other. Give one.");
  const { flow: saved, script } = readFlow(path);
  const given = structuredClone(saved);
  const { seed, credentials } = prepareFlow(given, options);
  const clicks = clicksToRun(given, script, options, seed);
  function flowOf(click: ScriptedClick): FlowNode[] {
    if (click.flow === given) return given;
    const flow = structuredClone(flowAt(click, saved)) as FlowNode[];
    prepareFlow(flow, options);
    return flow;
  }
  const bar = new ProgressBar(process.stderr);
  const observer = new Observer(bar);
  let wiring = new Wiring(flowOf(clicks[0]));
  const runtime = new HeadlessRuntime(structuredClone(wiring.flow), credentials, (entry) => observer.log(entry));
  const nodesOf = (ids: Iterable<string>): LiveNode[] => [...ids].flatMap((id) => runtime.red.nodes.getNode(id) ?? []);
  async function deploy(flow: FlowNode[]): Promise<void> {
    const byId = (nodes: readonly FlowNode[]): object => Object.fromEntries(nodes.map((node) => [node.id, node]));
    if (isDeepStrictEqual(byId(flow), byId(wiring.flow))) return;
    wiring = new Wiring(flow);
    await runtime.deploy(structuredClone(flow));
  }
  let interrupted = false;
  try {
    observer.follow(runtime);
    const watch = new QuietWatch(runtime.red, () => wiring);
    await runtime.start();
    if (nodesOf(clicks[0].injects).length === 0)
      throw new WbanError(`${path} has no inject node to fire. Add one at the start of the flow.`);
    onInterrupt(() => {
      interrupted = true;
      watch.hurry();
      for (const node of observer.working) node.cancel?.();
      for (const node of observer.experiments) node.receive({ reset: true });
    });
    const printed: ClickResults[] = [];
    for (const click of clicks) {
      await deploy(flowOf(click));
      [observer.results, observer.seed] = [new ClickResults(), click.seed];
      if (click.printed) printed.push(observer.results);
      for (const plot of nodesOf(click.clear)) plot.clear?.();
      for (const inject of nodesOf(click.injects)) inject.receive({ [CLICK]: click });
      await watch.untilQuiet((line) => observer.say(line));
      if (interrupted) break;
      for (const { plot, colours } of click.hold) await nodesOf([plot]).at(0)?.hold?.(colours);
    }
    await deploy(given);

    bar.clear();
    const { text, gaps } = resultsText(printed, options);
    for (const gap of gaps) observer.say(`gap: ${gap}`);
    const why = interrupted ? "It was stopped before it had any." : "A Monte Carlo, statistics or mac node makes them.";
    if (text === undefined) bar.print(`The flow gave no rows. ${why}`);
    else process.stdout.write(text);
    if (options.plots !== undefined) {
      const { writePlots } = await import("./plots.js");
      for (const written of writePlots(nodesOf(observer.plots), options.plots)) bar.print(`wrote ${written}`);
    }
    if (options.report !== undefined) {
      const { writeReport } = await import("./report.js");
      await writeReport(options.report, path, given, runtime.red, clicks[0].seed);
      bar.print(`wrote ${options.report}`);
    }
  } finally {
    await runtime.stop();
  }
  return interrupted ? 130 : observer.errors > 0 ? 1 : 0;
}
