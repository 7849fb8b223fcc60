// Turns results into the messages that carry rows, and sums up a run's rows in the node's status.
import { PACKAGE_VERSION } from "../../../src/platform/package";
import type { Experiment } from "../../../src/link/chain/recipe";
import { labelOf, type Branch } from "../../../src/experiment/rows/branch";
import { namesOf, sweptParams, type Envelope } from "../../../src/experiment/rows/messages";
import { issueTicket } from "../../../src/experiment/rows/provenance";
import { resultWithDoubts, type Result, type Row } from "../../../src/experiment/rows/row";
import { passedBy, sweepDoubts } from "../../../src/experiment/sweep/unused";
import { RUN_EVENT } from "../../../src/flow/script";
import { applies, type Fields } from "../../../src/params/fields";
import { inPlainWords } from "../../../src/params/words";
import { RESULT_CATALOG } from "../../../src/results/fields";
import { sweptColumns } from "../../../src/results/gaps";
import { Summary } from "../../../src/results/summary";
import { envelopeOf, type Message } from "../messages/message";
import { runOf, type Run } from "./run";
import { asParts, partsOf } from "../messages/sequences";
import { IN_DOUBT } from "../status";
import type { Host } from "../wrapper";

/** The settings of a node that makes rows, without those that change no result. */
export const rulesOf = (owner: string, fields: Fields, params: Readonly<Record<string, unknown>>): Branch["rules"] =>
  Object.fromEntries(
    Object.keys(fields).flatMap((name) =>
      name !== "workers" && applies(fields, name, params) ? [[`${owner}.${name}`, params[name]]] : [],
    ),
  );

/**
 * Fills `msg` with a result: the row, with its swept values and label, and the properties that go beside it.
 * `branch` becomes msg.branch. Returns the doubts about swept fields and msg.params that had no effect.
 */
export function fillWithRow(msg: Message, { recipe, point }: Experiment, counted: Result, branch: Branch): string[] {
  const envelope = envelopeOf(msg);
  const { sweep, network } = envelope;
  const unused = [...sweepDoubts(recipe, sweep?.values ?? {}), ...passedBy(recipe, msg.params)];
  const { distributions, warnings, doubts, ...result } = resultWithDoubts(counted, unused);
  const searched = typeof result.row.searchParam === "string" ? [result.row.searchParam] : [];
  const label = labelOf(recipe, [...sweptParams(envelope), ...searched], namesOf(envelope));
  const row: Row = { ...sweptColumns(sweep?.values), label, ...result.row, point };
  if (sweep) {
    const { index = 0, count = 1 } = network ?? {};
    const id = `${sweep.id}:${envelope.branch?.route ?? 0}`;
    msg.parts = partsOf(id, sweep.index * count + index, sweep.points * count, asParts(msg.parts)?.parts);
  }
  Object.assign(msg, { payload: row, recipe, version: PACKAGE_VERSION, distributions, warnings, doubts });
  if (msg.branch === undefined || envelope.branch) msg.branch = branch;
  msg.rowStamp = issueTicket(row, envelopeOf(msg));
  return unused;
}

/** For each run and sequence: the indices already taken in each copy of the sequence, and each route's copy. */
const copies = new WeakMap<Run, Map<string, { taken: Set<number>[]; ofRoute: Map<unknown, number> }>>();

/** Records one node's rows in their runs, and shows a summary of the whole run in the node's status. */
export class Rows {
  private readonly runs = new WeakMap<Run, { summary: Summary; doubtful: boolean; unused?: string }>();

  constructor(private readonly host: Host) {}

  /** Fills `msg` with a result and records it. `logged` are the doubts that earlier nodes have logged. */
  make(msg: Message, experiment: Experiment, result: Result, branch: Branch, logged: readonly string[]): Message {
    const [unused] = fillWithRow(msg, experiment, result, branch);
    for (const sentence of msg.doubts ?? []) if (!logged.includes(sentence)) this.host.warnOnce(sentence);
    this.enter(runOf(this.host.RED, msg), envelopeOf(msg), msg.doubts, { unused });
    return msg;
  }

  /** Records a row. `doubts` go to the sidebar. `madeFrom` is the id of an earlier row that this row extends. */
  enter(
    run: Run,
    beside: Envelope,
    doubts?: readonly string[],
    more: { unused?: string; madeFrom?: number } = {},
  ): void {
    const { RED, node, status } = this.host;
    const row = beside.payload as Row;
    const told = this.runs.get(run) ?? { summary: new Summary(), doubtful: false };
    this.runs.set(run, told);
    told.doubtful ||= Boolean(row.warning);
    told.unused ??= more.unused;
    const { text, lacking } = told.summary.add(row);
    status.follow(run);
    status.show(
      told.doubtful || lacking ? "doubt" : "done",
      told.unused ? inPlainWords(told.unused, RESULT_CATALOG) : text + (told.doubtful ? IN_DOUBT : ""),
      { doubts },
    );
    RED.events.emit(RUN_EVENT, { run, beside, madeFrom: more.madeFrom, maker: run.deployed.flowIndexOf(node.id) });
  }

  /**
   * A join node keeps one message for each index. So if another branch has taken a row's index, the row moves to a
   * copy of the sequence. Branches that divide the points between them, as after a switch node, share one sequence.
   */
  placed(msg: Message): Message {
    const [parts, run] = [asParts(msg.parts), runOf(this.host.RED, msg)];
    if (!parts) return msg;
    const sequences = copies.get(run) ?? new Map<string, { taken: Set<number>[]; ofRoute: Map<unknown, number> }>();
    const key = `${this.host.node.type} ${parts.id}`;
    const sequence = sequences.get(key) ?? { taken: [], ofRoute: new Map<unknown, number>() };
    copies.set(run, sequences.set(key, sequence));
    let copy = sequence.ofRoute.get(msg.branch?.route) ?? 0;
    while (sequence.taken[copy]?.has(parts.index)) copy++;
    sequence.ofRoute.set(msg.branch?.route, copy);
    (sequence.taken[copy] ??= new Set()).add(parts.index);
    return copy ? Object.assign(msg, { parts: { ...parts, id: `${parts.id}:${copy + 1}` } }) : msg;
  }
}
