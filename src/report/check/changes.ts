// Names what a student changed in the flow that the lecturer handed out.
import { quote, WbanError } from "../../base/errors";
import { printable } from "../../base/printable";
import type { Flow } from "../../flow/script";
import { activeNodes, withoutCluster } from "../../flow/standalone/refusals";
import { flowOfTabs, instructionsOf, labelOfTab } from "../../flow/tabs";
import type { SavedNode } from "../../flow/wiring";
import type { Fields } from "../../params/fields";
import { quantityText } from "../../results/fields";
import { nodeLabel, settingsOfNode, type NodeSetting } from "../../results/node-settings";

const POSITION_DIGITS = 10;

type FieldsOf = (type: string) => Fields | undefined;

const tabsOf = (flow: Flow): string[] => flow.filter(({ type }) => type === "tab").map(({ id }) => id);
const nodesOf = (flow: Flow): SavedNode[] => activeNodes(withoutCluster(flow)).filter(({ type }) => type !== "comment");

/** Opening or importing a lab can give its nodes new ids. So nodes are paired by less and less that they have in common. */
const LIKENESS: readonly (readonly string[])[] = [["id"], ["name", "x", "y"], ["x", "y"], ["name", "param"], []];

/** The lecturer's node for each of the student's nodes that has one. */
function paired(given: readonly SavedNode[], own: readonly SavedNode[]): Map<SavedNode, SavedNode> {
  const [pairs, left] = [new Map<SavedNode, SavedNode>(), new Set(given)];
  for (const names of LIKENESS) {
    for (const node of own.filter((one) => !pairs.has(one))) {
      const match = [...left].find((other) => ["type", ...names].every((name) => node[name] === other[name]));
      if (match && left.delete(match)) pairs.set(node, match);
    }
  }
  return pairs;
}

const stepsOf = (one: Flow): string =>
  tabsOf(one)
    .map((tab) => instructionsOf(one, tab))
    .join("")
    .replace(/\s+/g, "");

const named = (node: SavedNode): string => `"${printable(nodeLabel(node), 40)}"`;
const valueOf = (setting?: NodeSetting): string => printable(setting?.text || "blank", 60);

/** A control saves its position as a bare number, or as the key of an option. */
function positionOf({ param }: SavedNode, setting?: NodeSetting): string {
  const typed = valueOf(setting);
  return quantityText(String(param), Number.isNaN(Number(typed)) ? typed : Number(typed), POSITION_DIGITS);
}

function settingChanges(before: SavedNode, after: SavedNode, fieldsOf: FieldsOf): string[] {
  const [was, now] = [before, after].map((node) => settingsOfNode(node, fieldsOf(node.type)));
  // A field that only one of the two has follows from another field's change. An inject node's properties do not.
  const all = fieldsOf(after.type) ? now.filter(({ name }) => was.some((old) => old.name === name)) : [...was, ...now];
  return all.flatMap(({ name, label }) => {
    const [from, to] = [was, now].map((settings) => settings.find((one) => one.name === name));
    if (from?.key === to?.key || name === "workers") return [];
    if (after.type === "wban-control" && name === "value")
      return `the control ${named(after)} to ${positionOf(after, to)}`;
    return `${label} in ${named(after)} from ${valueOf(from)} to ${valueOf(to)}`;
  });
}

function changesIn(given: Flow, flow: Flow, fieldsOf: FieldsOf): string[] {
  const [theirs, own] = [nodesOf(given), nodesOf(flow)];
  const pairs = paired(theirs, own);
  const givenIds = new Map([...pairs].map(([node, match]) => [node.id, match.id]));
  const targets = ({ type, wires = [], links = [] }: SavedNode, idOf = (id: string): string => id): string =>
    JSON.stringify((type === "link out" ? [[links].flat()] : wires).map((ids) => ids.map(idOf).filter(Boolean).sort()));
  const kept = new Set(givenIds.values());
  return [
    ...[...pairs].flatMap(([node, match]) => settingChanges(match, node, fieldsOf)),
    ...own.filter((node) => !pairs.has(node)).map((node) => `a new node ${named(node)}`),
    ...theirs.filter(({ id }) => !kept.has(id)).map((node) => `no node ${named(node)}`),
    ...[...pairs]
      .filter(
        ([node, match]) =>
          targets(node, (id) => givenIds.get(id) ?? "") !== targets(match, (id) => (kept.has(id) ? id : "")),
      )
      .map(([node]) => `the wires after ${named(node)}`),
    ...(stepsOf(given) === stepsOf(flow) ? [] : ["the steps or questions"]),
  ];
}

/** `flows` are the student's latest flow, and then its flows at the time of each run, such as a run that is held. */
export function changesFrom(handedOut: Flow, flows: readonly Flow[], fieldsOf: FieldsOf): string[] {
  const [latest] = flows;
  const isOwn = (tab: string): boolean =>
    tabsOf(latest).some((own) => own === tab || labelOfTab(latest, own) === labelOfTab(handedOut, tab));
  const tabs = tabsOf(handedOut).filter(isOwn);
  if (tabs.length === 0 && stepsOf(latest) !== stepsOf(handedOut))
    throw new WbanError(`It is a report of another lab, ${quote(labelOfTab(latest, tabsOf(latest)[0]))}.`);
  const given = tabs.length ? flowOfTabs(handedOut, tabs) : handedOut;
  return [...new Set(flows.flatMap((flow) => changesIn(given, flow, fieldsOf)))];
}
