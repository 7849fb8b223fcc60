import { subflowOf, type SavedNode } from "./wiring";

/** A tab's instructions, as Markdown: the tab's description, then the descriptions of its comment nodes. */
export function instructionsOf(flow: readonly SavedNode[], tab: string): string {
  const comments = flow
    .filter(({ type, z }) => type === "comment" && z === tab)
    .sort((a, b) => Number(a.y) - Number(b.y));
  return [...flow.filter(({ id }) => id === tab), ...comments]
    .flatMap(({ info }) => (typeof info === "string" && info.trim() ? info : []))
    .join("\n\n");
}

export function labelOfTab(flow: readonly SavedNode[], tab: string): string {
  const label = flow.find(({ id }) => id === tab)?.label;
  return typeof label === "string" && label ? label : "Flow";
}

/** Some tabs, with all that they need to run elsewhere: subflows, config nodes, variables and linked tabs. */
export function flowOfTabs(flow: readonly SavedNode[], tabs: readonly string[]): SavedNode[] {
  const byId = new Map(flow.map((node) => [node.id, node]));
  const variables = flow.filter(({ type, env }) => type === "global-config" && Array.isArray(env) && env.length);
  const wanted = new Set([...tabs, ...variables.map(({ id }) => id)]);
  for (const id of wanted) {
    const node = byId.get(id);
    if (!node) continue;
    for (const member of flow) if (member.z === id) wanted.add(member.id);
    for (const other of [subflowOf(node), ...Object.values(node), ...[node.links ?? []].flat()])
      if (typeof other === "string" && byId.has(other)) wanted.add(other);
  }
  return flow.filter(({ id }) => wanted.has(id));
}
