import type { NodeAPI } from "node-red";
import type { Origin } from "../../../src/flow/script";
import { tabOf } from "../../../src/flow/wiring";
import type { TabFacts } from "../../../src/report/report";
import { gapsInWords } from "../../../src/results/gaps";
import { board, type Post } from "./board";
import { budgetsAt } from "./budget";
import { wiringOf } from "../deployed";
import { latestRunAt } from "./run";
import type { TabState } from "./tab-state";

const MAX_SENTENCES = 12;

const nodesOn = (RED: NodeAPI, tab: string): string[] =>
  [...wiringOf(RED).nodes.values()].flatMap((placed) => (tabOf(placed) === tab ? placed.id : []));

export const postsOn = (RED: NodeAPI, tab: string): (Post & { id: string })[] =>
  nodesOn(RED, tab).flatMap((id) => (board.has(id) ? { ...(board.get(id) as Post), id } : []));

/** What the sidebar shows of a tab. Its errors are the gaps of each node's latest run, and faults in the settings. */
export function stateOf(RED: NodeAPI, tab: string): TabState {
  const posts = postsOn(RED, tab);
  const busy = posts.filter(({ tone }) => tone === "busy");
  // A run has come as far as its slowest part.
  const [slowest] = busy.toSorted((a, b) => (a.progress?.share ?? 2) - (b.progress?.share ?? 2));
  const few = (sentences: string[]): string[] => [...new Set(sentences)].slice(0, MAX_SENTENCES);
  const gaps = nodesOn(RED, tab).flatMap((id) => latestRunAt(RED, id)?.gaps.filter(({ node }) => node === id) ?? []);
  const faulty = posts.filter(
    ({ id, tone, text }) => tone === "error" && !gaps.some(({ node, words }) => node === id && words === text),
  );
  const stopped = posts.flatMap(({ id }) => latestRunAt(RED, id)?.stopped.filter(({ node }) => node === id) ?? []);
  return {
    busy: busy.map(({ id }) => id),
    progress: slowest && { share: 0, secondsLeft: 0, ...slowest.progress, text: `${slowest.title}: ${slowest.text}` },
    errors: few([...gapsInWords(gaps), ...faulty.map(({ title, text }) => `${title}: ${text}`)]),
    doubts: few([
      ...stopped.map(({ reason }) => `A sweep is unfinished. ${reason}`),
      ...posts.flatMap(({ doubts = [] }) => doubts),
    ]),
    budgets: budgetsAt(
      RED,
      posts.map(({ id }) => id),
    ),
  };
}

/** What a report holds of a tab besides its figures. */
export function factsOf(RED: NodeAPI, tab: string): TabFacts {
  const { errors, doubts, budgets } = stateOf(RED, tab);
  const origins = postsOn(RED, tab).flatMap(({ id }): Origin[] => {
    const run = latestRunAt(RED, id);
    return run ? [{ starts: [run.startFor(id)], hasRows: true }] : [];
  });
  return { errors, doubts, budgets, origins };
}
