// A tab as one HTML file that runs it: the shared page.
import { quote, WbanError } from "../base/errors";
import { isRecord } from "../base/objects";
import { withPrefix } from "../base/units";
import type { Flow } from "../flow/script";
import { activeNodes, cannotShare, checkStandalone, withoutCluster } from "../flow/standalone/refusals";
import { withStudent } from "../flow/student";
import { flowOfTabs, labelOfTab } from "../flow/tabs";
import { startsFlow, type SavedNode } from "../flow/wiring";
import { newHash } from "../platform/bytes";
import { packageFile } from "../platform/package";
import { documentHtml, EMPTY_ICON } from "./document";
import { flowTag } from "./embedded";
import { tag } from "./markup";
import { pageScript } from "./page-script";

/** Small enough for any mail server or learning platform. */
export const PAGE_BYTES = 4_000_000;

/** The tab and all that it depends on, with the tab first. */
export function flowOfPage(whole: Flow, tab: string): SavedNode[] {
  const cannot = cannotShare(whole, tab);
  const needed = flowOfTabs(
    withStudent(withoutCluster(whole), () => ""),
    [tab],
  );
  const flow = [...needed.filter(({ id }) => id === tab), ...needed.filter(({ id }) => id !== tab)];
  if (flow[0].disabled) throw new WbanError(`${cannot}, because the tab is disabled. Enable it.`);
  checkStandalone(
    flow,
    cannot,
    "Delete or disable each node that is named, or give it plain values. To read a file, drop it on an import node.",
  );
  if (!activeNodes(flow).some((node) => node.z === tab && startsFlow(node)))
    throw new WbanError(`${cannot}, because it has no inject node for Run to fire. Add one at the start of the flow.`);
  // No node reads the global variables, and they may hold secrets.
  return flow.filter(({ type }) => type !== "global-config").map((node) => (node.env ? { ...node, env: [] } : node));
}

function tooLarge(flow: Flow, bytes: number): WbanError {
  const files = flow.flatMap(({ file }) => (isRecord(file) ? quote(file.name) : []));
  const remedy = files.length ? `Cut down the files on its import nodes: ${files.join(", ")}` : "Make the flow smaller";
  return new WbanError(
    `The page would have ${withPrefix(bytes, "B", 3)}, and the limit is ${withPrefix(PAGE_BYTES, "B", 1)}. ${remedy}.`,
  );
}

/** The page's policy lets only its own script run, and forbids every request. */
export function pageHtml(whole: Flow, tab: string): string {
  const flow = flowOfPage(whole, tab);
  const script = pageScript();
  const [style, ...licences] = ["dist/page/style.css", "LICENSE", "dist/THIRD-PARTY-LICENSES.txt"].map((file) =>
    packageFile(file).toString(),
  );
  const allowed = [
    `script-src 'sha256-${newHash().update(script).digest("base64")}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "img-src data: blob:",
    "form-action 'none'",
    "base-uri 'none'",
  ];
  const body = `<p id="wban-starting">This lab is starting. If this text stays, save the file and open it in a recent browser, with JavaScript on.</p>
<template id="wban-licences">${tag("pre", licences.join("\n"))}</template>
<script>${script}</script>`;
  const html = documentHtml({ title: labelOfTab(flow, tab), allowed, head: [EMPTY_ICON, flowTag(flow)], style, body });
  const bytes = Buffer.byteLength(html);
  if (bytes >= PAGE_BYTES) throw tooLarge(flow, bytes);
  return html;
}
