// Collects the progress, errors, doubts and link budgets of one tab, for the sidebar and for reports.
import type { NodeAPI } from "node-red";
import type { Origin } from "../../../src/flow/script";
import { tabOf } from "../../../src/flow/wiring";
import type { TabFacts } from "../../../src/report/report";
import { gapsInWords } from "../../../src/results/gaps";
import { nodeStates, type NodeState } from "./node-states";
import { budgetsAt } from "./budget";
import { deployedNow, wiringOf } from "../deployed";
import { latestRunAt } from "./run";
import type { TabState } from "./tab-state";

const MAX_SENTENCES = 12;

const nodesOn = (RED: NodeAPI, tab: string): string[] =>
  [...wiringOf(RED).nodes.values()].flatMap((placed) => (tabOf(placed) === tab ? placed.id : []));

export const nodeStatesOn = (RED: NodeAPI, tab: string): (NodeState & { id: string })[] =>
  nodesOn(RED, tab).flatMap((id) => (nodeStates.has(id) ? { ...(nodeStates.get(id) as NodeState), id } : []));

/** What the sidebar shows of a tab. Its errors are the gaps of each node's latest run, and faults in the settings. */
export function stateOf(RED: NodeAPI, tab: string): TabState {
  const states = nodeStatesOn(RED, tab);
  const busy = states.filter(({ tone }) => tone === "busy");
  // The progress of a run is that of its slowest node.
  const [slowest] = busy.toSorted((a, b) => (a.progress?.share ?? 2) - (b.progress?.share ?? 2));
  const few = (sentences: string[]): string[] => [...new Set(sentences)].slice(0, MAX_SENTENCES);
  const gaps = nodesOn(RED, tab).flatMap((id) => latestRunAt(RED, id)?.gaps.filter(({ node }) => node === id) ?? []);
  const faulty = states.filter(
    ({ id, tone, text }) => tone === "error" && !gaps.some(({ node, words }) => node === id && words === text),
  );
  const stopped = states.flatMap(({ id }) => latestRunAt(RED, id)?.stopped.filter(({ node }) => node === id) ?? []);
  const ids = states.map(({ id }) => id);
  return {
    busy: busy.map(({ id }) => id),
    progress: slowest && { share: 0, secondsLeft: 0, ...slowest.progress, text: `${slowest.title}: ${slowest.text}` },
    student: deployedNow(RED).studentOn(tab) || undefined,
    errors: few([...gapsInWords(gaps), ...faulty.map(({ title, text }) => `${title}: ${text}`)]),
    doubts: few([
      ...stopped.map(({ reason }) => `A sweep is unfinished. ${reason}`),
      ...states.flatMap(({ doubts = [] }) => doubts),
    ]),
    budgets: budgetsAt(RED, ids),
  };
}

/** What a report holds of a tab besides its figures. */
export function factsOf(RED: NodeAPI, tab: string): TabFacts {
  const { errors, doubts, budgets } = stateOf(RED, tab);
  const origins = nodeStatesOn(RED, tab).flatMap(({ id }): Origin[] => {
    const run = latestRunAt(RED, id);
    return run ? [{ starts: [run.startFor(id)], hasRows: true }] : [];
  });
  return { errors, doubts, budgets, origins };
}
