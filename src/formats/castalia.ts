import { WbanError, quote } from "../base/errors";
import type { Step } from "../link/channel/types";
import { linesOf, plainNumber, refuseLine } from "./text";
import { counted } from "../base/units";
import { choiceItems } from "../params/choices";
import { SITES } from "../propagation/body/sites";
import { parseSite, type Loss } from "../propagation/models/loss-table";

export interface MappedLink {
  readonly tx: number;
  readonly rx: number;
  readonly lossDb: number;
}

/** Splits a line into its entries. If semicolons or tabs separate them, a comma is a decimal mark. */
function entriesIn(text: string): string[] {
  const spread = /;|\d\t+\d+:/.test(text) && !/,\s*\d+\s*:/.test(text);
  const entries = spread ? text.split(/[;\t]/).map((entry) => entry.replace(",", ".")) : text.split(",");
  return entries.map((entry) => entry.trim()).filter(Boolean);
}

/** A Castalia path loss map: lines of "TX>RX:loss,RX:loss", and comments after #. */
export function readCastalia(text: string): MappedLink[] {
  const links: MappedLink[] = [];
  const seen = new Set<string>();
  for (const [number, raw] of linesOf(text)) {
    // A spreadsheet may quote the entries, use its own separator, and fill empty lines with separators.
    const line = raw.replaceAll('"', "").split("#", 1)[0].trim();
    if (/^(sep=.|[,;\s]*)$/.test(line)) continue;
    const [, tx, rest] =
      /^(\d+)\s*>(.*)$/.exec(line) ??
      refuseLine(number, `${quote(line)} does not start with a node and >. A line reads like "0>1:56,2:40".`);
    for (const entry of entriesIn(rest)) {
      const [, rx, loss = ""] = /^(\d+)\s*:(.*)$/.exec(entry) ?? [];
      const link = { tx: Number(tx), rx: Number(rx), lossDb: plainNumber(loss.trim()) };
      if (!(link.lossDb >= 0))
        refuseLine(number, `${quote(entry)} is not a node and a loss of 0 dB or more, such as 1:56.5.`);
      const name = `${link.tx}>${link.rx}`;
      if (seen.has(name)) refuseLine(number, `the link ${name} is given twice. Remove one.`);
      seen.add(name);
      links.push(link);
    }
  }
  if (links.length === 0) throw new WbanError('The Castalia map holds no links. A line reads like "0>1:56,2:40".');
  return links;
}

/** The map's links between body sites. `typed` lists the site of node 0, of node 1, and so on. */
export function onSites(links: readonly MappedLink[], typed: string): Loss[] {
  const sites = choiceItems(SITES, typed.replace(/[\t\n]/g, ",")).map((item) => parseSite("sites", item));
  const twice = sites.find((site, node) => sites.indexOf(site) < node);
  if (twice) throw new WbanError(`sites: ${SITES[twice]} is listed twice. Give each node a site of its own.`);
  const nodes = 1 + links.reduce((most, { tx, rx }) => Math.max(most, tx, rx), 0);
  if (nodes !== sites.length) {
    throw new WbanError(
      `sites: the map has ${nodes} nodes, numbered from 0, and the list has ${counted(sites.length, "site")}. List one site for each node, in their order.`,
    );
  }
  return links.flatMap(({ tx, rx, lossDb }) => (tx === rx ? [] : { from: sites[tx], to: sites[rx], lossDb }));
}

/** The position of a link among the links of a map that were sent together. Undefined for a single link. */
export function placeInMap(recipe: readonly Step[]): { index: number; count: number } | undefined {
  const data = recipe.find(({ stage }) => stage === "import")?.data;
  const found = data?.startsWith('{"kind":"gain"') && /"among":\[(\d+),(\d+)\]/.exec(data);
  return found ? { index: Number(found[1]), count: Number(found[2]) } : undefined;
}

/** A map does not say which node is the hub, so each link would run as a separate network, alone on the air. */
export const severalLinks = (count: number): WbanError =>
  new WbanError(
    `link: ${count} links of a Castalia map came to the mac node. The map does not say which node is the hub, so they make no network. Type one link in the import node, such as 1>0. For several sensors, type the sites of the map's nodes in the import node, and add a topology node.`,
  );
