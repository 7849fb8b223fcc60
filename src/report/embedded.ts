// The data that a report embeds for `wban run`: the flow, and the script of the runs that made the report. A shared page
// embeds only its flow.
import { gzipSync } from "fflate";
import { WbanError } from "../base/errors";
import { isCount, isRecord } from "../base/objects";
import { checkFormat, FORMAT_VERSION } from "../base/version";
import { NodePool, type Flow, type Script, type ScriptedClick } from "../flow/script";
import type { SavedNode } from "../flow/wiring";
import { gunzipped } from "../formats/packed";

const encoded = (value: unknown): string => Buffer.from(JSON.stringify(value)).toString("base64");

export const flowLink = (flow: Flow): string =>
  `<a download="flow.json" href="data:application/json;base64,${encoded(flow)}">Download the flow</a>`;

/** Stores the script with only those nodes that are not in the flow. The stored key for its clicks is `steps`. */
export function scriptTag(flow: Flow, script: Script): string {
  const pool = new NodePool([...flow]);
  const steps = script.map(pool.pack);
  return `<meta name="wban-runs" content="${encoded({ version: FORMAT_VERSION, nodes: pool.nodes.slice(flow.length), steps })}">`;
}

function decoded(html: string, pattern: RegExp): string | undefined {
  const found = pattern.exec(html)?.[1];
  return found === undefined ? found : Buffer.from(found, "base64").toString();
}

/** The JSON of a report's flow, or undefined if the text is not a report. */
export const flowIn = (html: string): string | undefined =>
  decoded(html, /^<a download="flow.json" href="data:application\/json;base64,([^"]*)"/m);

/** A page's flow is packed, to leave room for the files on its import nodes. With no date, equal flows give equal bytes. */
export const flowTag = (flow: Flow): string =>
  `<meta name="wban-flow" content="${Buffer.from(gzipSync(Buffer.from(JSON.stringify(flow)), { mtime: 0 })).toString("base64")}">`;

export const unpackFlow = (content: string): string =>
  new TextDecoder().decode(gunzipped(Buffer.from(content, "base64")));

/** The JSON of a shared page's flow, or undefined if the text is not such a page. */
export function flowInPage(html: string): string | undefined {
  const content = /^<meta name="wban-flow" content="([\w+/=]*)"/m.exec(html)?.[1];
  return content === undefined ? undefined : unpackFlow(content);
}

export const isNode = (node: unknown): node is SavedNode =>
  isRecord(node) && typeof node.id === "string" && typeof node.type === "string";

const isListOf = (list: unknown, test: (item: unknown) => boolean): boolean => Array.isArray(list) && list.every(test);
const isText = (value: unknown): boolean => typeof value === "string";

const isClick = (click: unknown, nodes: number): boolean =>
  isRecord(click) &&
  isListOf(click.flow, (place) => isCount(place) && place < nodes) &&
  [click.injects, click.plots, click.clear].every((ids) => isListOf(ids, isText)) &&
  isRecord(click.draws) &&
  isListOf(Object.values(click.draws), isCount) &&
  isListOf(click.hold, (held) => isRecord(held) && isText(held.plot) && isListOf(held.colours, isCount));

const DAMAGED = "The record of its runs is damaged. Save the report again, or download its flow and run that.";

/** The script in a report that has this flow. A report from release 2 has no script. */
export function scriptIn(html: string, flow: Flow): ScriptedClick[] {
  const json = decoded(html, /^<meta name="wban-runs" content="([^"]*)"/m);
  if (json === undefined) return [];
  let script: unknown;
  try {
    script = JSON.parse(json);
  } catch {
    throw new WbanError(DAMAGED);
  }
  const { version, nodes, steps } = isRecord(script) ? script : ({} as Record<string, unknown>);
  checkFormat("The report", version);
  const all = [...flow, ...(Array.isArray(nodes) ? (nodes as unknown[]) : [undefined])];
  if (!all.every(isNode) || !isListOf(steps, (click) => isClick(click, all.length))) throw new WbanError(DAMAGED);
  return (steps as ScriptedClick<number[]>[]).map(new NodePool(all).unpack);
}
