import { messageOf, WbanError } from "../base/errors";
import { RUN_EVENT, flowAt, type ScriptedClick } from "../flow/script";
import { prepareFlow, readFlow, type FlowNode } from "./flow-file";
import { onInterrupt } from "./interrupt";
import type { Options } from "./options";
import { print } from "./output";
import { oneClick, Player } from "./player";
import { ProgressBar } from "./progress";
import { ClickResults, resultsText, type RunEvent } from "./results";
import { ERROR_LEVEL, HeadlessRuntime, type LiveNode, type LogEntry } from "./runtime";
import { RUNNERS } from "../params/names";

const EXPERIMENTS = [...RUNNERS, "wban-statistics", "wban-battery", "wban-sweep"];

/** Watches a running flow: its rows, its errors and its progress. */
class Observer {
  /** The results of the current click. */
  results = new ClickResults();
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

export async function runCommand(path: string, options: Options): Promise<number> {
  if (options.csv && options.json) throw new WbanError("--csv and --json exclude each other. Give one.");
  const { flow: saved, script } = readFlow(path);
  const given = structuredClone(saved);
  const { seed, credentials } = prepareFlow(given, options);
  // A report's own runs are repeated only if no option changes them.
  const changed = options.set?.length || seed !== undefined || options.student !== undefined;
  const clicks = script.length > 0 && !changed ? script : oneClick(given, seed);
  function flowOf(click: ScriptedClick): FlowNode[] {
    if (click.flow === given) return given;
    const flow = structuredClone(flowAt(click, saved)) as FlowNode[];
    prepareFlow(flow, options);
    return flow;
  }
  const bar = new ProgressBar(process.stderr);
  const observer = new Observer(bar);
  const first = flowOf(clicks[0]);
  const runtime = new HeadlessRuntime(structuredClone(first), credentials, (entry) => observer.log(entry));
  let interrupted = false;
  try {
    observer.follow(runtime);
    const player = new Player(runtime, first);
    await runtime.start();
    if (player.nodesOf(clicks[0].injects).length === 0)
      throw new WbanError(`${path} has no inject node to fire. Add one at the start of the flow.`);
    onInterrupt(() => {
      interrupted = true;
      player.watch.hurry();
      for (const node of observer.working) node.cancel?.();
      for (const node of observer.experiments) node.receive({ reset: true });
    });
    const printed: ClickResults[] = [];
    for (const click of clicks) {
      await player.deploy(flowOf(click));
      observer.results = new ClickResults();
      if (click.printed) printed.push(observer.results);
      await player.click(click, (line) => observer.say(line));
      if (interrupted) break;
      await player.holdAfter(click);
    }
    await player.deploy(given);

    bar.clear();
    const { text, gaps } = resultsText(printed, options);
    for (const gap of gaps) observer.say(`gap: ${gap}`);
    const why = interrupted ? "It was stopped before it had any." : "A Monte Carlo, statistics or mac node makes them.";
    if (text === undefined) bar.print(`The flow gave no rows. ${why}`);
    else print(text);
    if (options.plots !== undefined) {
      const { writePlots } = await import("./plots.js");
      for (const written of writePlots(player.nodesOf(observer.plots), options.plots)) bar.print(`wrote ${written}`);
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
