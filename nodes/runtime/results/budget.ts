// Keeps the latest link budgets, for the sidebar and the reports.
import type { NodeAPI } from "node-red";
import { short } from "../../../src/base/units";
import { SITES } from "../../../src/propagation/body/sites";
import type { Channel } from "../../../src/link/channel/types";
import { linkBudget, type LinkBudget } from "../../../src/charts/budget";
import { namedSetting } from "../../../src/results/fields";
import { namesOf } from "../../../src/experiment/rows/messages";
import { deployedNow, wiringOf } from "../deployed";
import { envelopeOf, own, type Message } from "../messages/message";
import { runOf } from "./run";

interface Entry {
  readonly budget: LinkBudget & { readonly name: string };
  readonly swept: boolean;
  readonly fingerprint: string;
}

const MAX_LINKS = 24;
/** During a sweep, at most one budget is kept in this time. The last trial of a point is always kept. */
const SPACING_MS = 20;
/** In a sweep with more points than this, only the last point is always kept. */
const MOST_POINTS = 1000;

/** The latest link budgets at each noise and receiver node: one for each sensor, and for each branch that arrives. */
const budgets = new Map<string, { links: Map<string, Entry>; at: number }>();

function nameOf({ link }: Channel, msg: Message): string {
  const where =
    link?.tx && link.rx
      ? `${SITES[link.tx]} to ${SITES[link.rx].toLowerCase()}`
      : link && `${short(link.distanceMm)} mm`;
  const swept = Object.entries(own(msg, "sweep")?.values ?? {}).filter(
    ([param]) => !/^topology\.(tx|rx|distanceMm)$/.test(param),
  );
  return (
    [where, ...namesOf(envelopeOf(msg)), ...swept.map(([param, value]) => namedSetting(param, value))]
      .filter(Boolean)
      .join(", ") || "The link"
  );
}

export function keepBudget(RED: NodeAPI, id: string, channel: Channel, msg: Message): void {
  const [sweep, network, now] = [own(msg, "sweep"), own(msg, "network"), performance.now()];
  const kept = budgets.get(id) ?? { links: new Map<string, Entry>(), at: -Infinity };
  const more =
    sweep && (sweep.repeat < sweep.trials - 1 || (sweep.points > MOST_POINTS && sweep.index < sweep.points - 1));
  if (more && now - kept.at < SPACING_MS) return;
  const key = `${own(msg, "branch")?.route} ${network?.index}`;
  if (network?.index === 0)
    for (const other of kept.links.keys()) if (other.startsWith(key.slice(0, -1))) kept.links.delete(other);
  if (kept.links.size >= MAX_LINKS && !kept.links.has(key)) return;
  kept.links.set(key, {
    budget: { ...linkBudget(channel), name: nameOf(channel, msg) },
    swept: sweep !== undefined,
    fingerprint: runOf(RED, msg).deployed.fingerprintOf(id),
  });
  budgets.set(id, { links: kept.links, at: now });
}

export const dropBudgets = (id: string): void => void budgets.delete(id);

/** The budgets at some nodes that still match the settings. Single links come before swept ones, weakest first. */
export function budgetsAt(RED: NodeAPI, ids: readonly string[]): Entry["budget"][] {
  const entriesAt = (id: string): Entry[] =>
    [...(budgets.get(id)?.links.values() ?? [])].filter(
      ({ fingerprint }) => fingerprint === deployedNow(RED).fingerprintOf(id),
    );
  const complete = (id: string): boolean =>
    !wiringOf(RED)
      .connected(id, "downstream")
      .some((later) => entriesAt(later.id).length);
  return ids
    .filter((id) => budgets.has(id) && complete(id))
    .flatMap(entriesAt)
    .sort((a, b) => Number(a.swept) - Number(b.swept) || (a.budget.marginDb ?? 0) - (b.budget.marginDb ?? 0))
    .slice(0, MAX_LINKS)
    .map(({ budget }) => budget);
}
