import { messageOf, WbanError } from "../base/errors";
import { snapshot } from "../base/objects";
import type { Envelope } from "../experiment/messages";
import { looksLikeRow, type Row } from "../experiment/row";
import { startsFlow, Wiring } from "../flow/wiring";
import { rowsCsv } from "../formats/csv";
import { documentedRow } from "../formats/rows";
import { prepareFlow, readFlow, type FlowNode } from "./flow-file";
import type { Options } from "./options";
import { ProgressBar } from "./progress";
import { QuietWatch } from "./quiet";
import { ERROR_LEVEL, HeadlessRuntime, type LiveNode, type LogEntry, type SendEvent } from "./runtime";
import { tableOf } from "./table";
import { RUNNERS } from "../params/names";

const ROW_SOURCES = [...RUNNERS, "wban-statistics", "wban-battery"];

/** Watches a running flow: its rows, its errors and its progress. */
class Observer {
  readonly rows: { row: Row; envelope: Envelope }[] = [];
  readonly plots = new Set<LiveNode>();
  readonly experiments = new Set<LiveNode>();
  /** Our nodes that have had a message. */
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

  follow({ red }: HeadlessRuntime, seed: number | undefined): void {
    // A node that drops a message, as a switch may, sends an empty list.
    const onSend = (listener: (event: SendEvent) => void): void =>
      void red.hooks.add("onSend", (events) => events.slice(0, 1).forEach(listener));
    onSend(({ msg, source }) => {
      if (source.node.type === "inject" && seed !== undefined) msg.seed = seed;
    });
    red.hooks.add("onReceive", ({ destination: { node } }) => {
      if (node.type === "wban-plot") this.plots.add(node);
      if (node.type.startsWith("wban-")) this.working.add(node);
      if (ROW_SOURCES.includes(node.type) || node.type === "wban-sweep") this.experiments.add(node);
    });
    // An error that a catch node takes is not logged, and yet a point is missing from the results.
    red.hooks.add("onComplete", ({ node: { node }, error }) => {
      if (error && node.type.startsWith("wban-"))
        this.log({ level: ERROR_LEVEL, type: node.type, name: node.name, msg: error });
    });
    red.events.on("node-status", ({ id, status }: { id: string; status: { fill?: string; text?: string } }) => {
      const type = red.nodes.getNode(id)?.type;
      const counting = [...this.experiments].some((node) => RUNNERS.includes(node.type));
      if (!(counting ? RUNNERS : ["wban-sweep"]).includes(type ?? "")) return;
      if (status.fill === "blue") this.bar.update(status.text ?? "");
      else if (/^no (Redis|worker)|^Redis/.test(status.text ?? "")) this.say(`waiting: ${status.text}`);
    });
    onSend(({ msg, source }) => {
      if (!ROW_SOURCES.includes(source.node.type)) return;
      const { payload, recipe, version, warnings = [], doubts = [] } = msg as Envelope;
      if (!looksLikeRow(payload)) return;
      // A row with its battery takes the place of the one without.
      const { seconds } = payload;
      const bare =
        "lifetimeDays" in payload
          ? this.rows.findIndex(({ row }) => row.seconds === seconds && !("lifetimeDays" in row))
          : -1;
      this.rows[bare < 0 ? this.rows.length : bare] = {
        row: { ...payload },
        envelope: { recipe: snapshot(recipe), version },
      };
      for (const sentence of warnings) {
        if (!doubts.includes(sentence)) this.say(`note: ${sentence}`);
        else if (![...this.said].some((line) => line.endsWith(sentence))) this.say(`warning: ${sentence}`);
      }
    });
  }
}

/** Node-RED calls no hook for a node with nothing wired to it, so each source of rows is given a listener. */
function withListener(flow: FlowNode[]): FlowNode[] {
  const listeners = flow
    .filter(({ type }) => ROW_SOURCES.includes(type))
    .map((node) => {
      const id = `${node.id}-listener`;
      node.wires = [[...((node.wires as string[][] | undefined)?.[0] ?? []), id]];
      return { id, type: "junction", z: node.z, x: 0, y: 0, wires: [[]] };
    });
  return [...flow, ...listeners];
}

function printRows({ rows }: Observer, options: Options, bar: ProgressBar): void {
  const documented = (): Row[] => rows.map(({ row, envelope }) => documentedRow(row, envelope));
  if (options.json) process.stdout.write(`${JSON.stringify(documented(), null, 2)}\n`);
  else if (rows.length === 0) bar.print("The flow gave no rows. A Monte Carlo, statistics or mac node makes them.");
  else process.stdout.write(options.csv ? rowsCsv(documented()) : tableOf(rows.map(({ row }) => row)));
}

export async function runCommand(path: string, options: Options): Promise<number> {
  if (options.csv && options.json) throw new WbanError("--csv and --json exclude each other. Give one.");
  const given = readFlow(path);
  const { seed, credentials } = prepareFlow(given, options);
  const flow = withListener(structuredClone(given));
  const bar = new ProgressBar(process.stderr);
  const observer = new Observer(bar);
  const runtime = new HeadlessRuntime(flow, credentials, (entry) => observer.log(entry));
  let interrupted = false;
  try {
    observer.follow(runtime, seed);
    const wiring = new Wiring(flow);
    const watch = new QuietWatch(runtime.red, wiring);
    await runtime.start();
    const injects = [...wiring.nodes.values()]
      .filter(({ saved }) => startsFlow(saved))
      .flatMap(({ id }) => runtime.red.nodes.getNode(id) ?? []);
    if (injects.length === 0)
      throw new WbanError(`${path} has no inject node to fire. Add one at the start of the flow.`);
    process.once("SIGINT", () => {
      interrupted = true;
      watch.hurry();
      for (const node of observer.working) node.cancel?.();
      for (const node of observer.experiments) node.receive({ reset: true });
    });
    for (const inject of injects) inject.receive();
    await watch.untilQuiet((line) => observer.say(line));

    bar.clear();
    printRows(observer, options, bar);
    if (options.plots !== undefined) {
      const { writePlots } = await import("./plots.js");
      for (const written of writePlots([...observer.plots], options.plots)) bar.print(`wrote ${written}`);
    }
    if (options.report !== undefined) {
      const { writeReport } = await import("./report.js");
      await writeReport(options.report, path, given, runtime.red, seed);
      bar.print(`wrote ${options.report}`);
    }
  } finally {
    await runtime.stop();
  }
  return interrupted ? 130 : observer.errors > 0 ? 1 : 0;
}
