import { quote, WbanError } from "../base/errors";
import { adoptChannel } from "../link/chain/adopt";
import type { Channel } from "../link/channel/types";
import type { Envelope } from "../experiment/rows/messages";
import { checkFit, gainPointsIn, looksLikeFit, type Fit, type GainPoint } from "../measurement/fits";
import type { ImportOptions } from "../measurement/import-fields";
import type { Measurement } from "../measurement/imported";
import { headOf, refuseKnownBinary, refuseOtherBinary, zipRefusal } from "./binary";
import { looksLikeBvh } from "./bvh/file";
import { readBvh } from "./bvh/read";
import { onSites, readCastalia } from "./castalia";
import { parseJsonLines } from "./json";
import { gunzipped, unzipped, zipListing } from "./packed";
import { refuseHalfRows, ROWS_LAYOUT } from "./rows/header";
import { tableInJson } from "./rows/json";
import { isSigmfMeta, readSigmfArchive, readSigmfFiles } from "./sigmf";
import { type Table } from "./table/grid";
import { type TableReading } from "./table/roles";
import { checkFileSize, textOf, type Warn } from "./text";
import { readTouchstone } from "./touchstone";

export type Content = { readonly importedAs?: TableReading } & (
  | {
      readonly kind: "measurements";
      readonly items: readonly { readonly name?: string; readonly measurement: Measurement }[];
    }
  | { readonly kind: "points"; readonly points: readonly GainPoint[] }
  | { readonly kind: "channel"; readonly channel: Channel }
  | { readonly kind: "fit"; readonly fit: Fit }
  | { readonly kind: "rows"; readonly messages: readonly Envelope[] }
  /** One of the two files of a recording. */
  | { readonly kind: "sigmf-meta"; readonly meta: unknown }
  | { readonly kind: "sigmf-data"; readonly data: Uint8Array }
);

/** Callbacks of a reader. `warn` gets each doubt, and `found` gets a table before its columns are interpreted. */
export interface Listener {
  readonly warn: Warn;
  readonly found?: (table: Table) => void;
}

/** Node-RED has no backpressure, so a map with more links than this must be imported one link at a time. */
const MAX_LINKS = 500;
const TOP_CHARACTERS = 2 ** 20;

export const measured = (measurement: Measurement): Content => ({ kind: "measurements", items: [{ measurement }] });

const fromRows = async (table: Table, warn: Warn): Promise<Content> => ({
  kind: "rows",
  messages: (await import("./results.js")).readResults(table, warn),
});

async function fromJson(json: unknown, warn: Warn): Promise<Content> {
  const rows = tableInJson(json);
  if (rows) return fromRows(rows, warn);
  if (isSigmfMeta(json)) return { kind: "sigmf-meta", meta: json };
  if (looksLikeFit(json)) return { kind: "fit", fit: checkFit(json) };
  const [channel, points] = [adoptChannel(json), gainPointsIn(json)];
  if (channel) return { kind: "channel", channel };
  if (points) return { kind: "points", points };
  throw new WbanError(
    "The JSON holds no rows of results, channel, fitted model, list of {distanceMm, gainDb} or SigMF metadata. Save one of those with the export node.",
  );
}

function fromCastalia(text: string, { link, sites }: ImportOptions): Content {
  if (sites !== "") return measured({ kind: "losses", losses: onSites(readCastalia(text), sites) });
  const all = readCastalia(text).map(({ tx, rx, lossDb }) => ({
    name: `${tx}>${rx}`,
    measurement: { kind: "gain", gainDb: 0 - lossDb } as const,
  }));
  const items = link === "" ? all : all.filter(({ name }) => name === link.replace(/\s/g, ""));
  if (items.length === 0)
    throw new WbanError(
      `link: ${quote(link)} is not in the map. Type one that is, such as ${all[0].name}, or leave it blank.`,
    );
  if (items.length > MAX_LINKS)
    throw new WbanError(
      `link: the map has ${items.length} links, and ${MAX_LINKS} are sent at once. Type one, such as ${all[0].name}.`,
    );
  if (items.length === 1) return { kind: "measurements", items };
  return {
    kind: "measurements",
    items: items.map(({ name, measurement }, index) => ({
      name,
      measurement: { ...measurement, among: [index, items.length] },
    })),
  };
}

function formatOfText(text: string, filename: string): ImportOptions["format"] {
  const top = text.slice(0, TOP_CHARACTERS);
  // Lines such as {"t": 1, "rssi": -60} are a log of named values, unless they are exported rows or gain points.
  if (/^\s*\{(?![^}]*"(trials|stop|distanceMm)")[^{}\n]*\},?\s*\{/.test(top)) return "table";
  // JSON may follow a // comment or a Markdown code fence. A line of a Castalia map starts like "0>1:56".
  if (/^\s*((\/\/|```).*\n\s*)?(\{\s*["}]|\[\s*[{\]])/.test(top)) return "json";
  if (/^[ \t"]*\d+[ \t]*>[ \t]*\d+[ \t]*:/m.test(top)) return "castalia";
  if (looksLikeBvh(top) || /\.bvh$/i.test(filename)) return "bvh";
  if (/^citifile /im.test(top)) return "table";
  if (/\.(s\d+p|ts)$/i.test(filename)) return "touchstone";
  // An option line is like "# GHz S RI R 50". A bare # is one too, but only if three numbers start the next data line.
  const options =
    /^[ \t]*(\[version\]|#([ \t]*([kmgt]?hz|[syzhg]|ri|ma|db|r[ \t]+\S+([ \t]+[\d.]+)*)(?!\w))+[ \t]*(!|$))/im.test(
      top,
    );
  return options || /^[ \t]*#\s*(![^\n]*\n\s*)*([-+.\de]+[ \t]+){2}[-+.\d]/im.test(top) ? "touchstone" : "table";
}

/** The table readers are loaded on demand, because most flows never need their parsers. */
async function fromTable(content: string | Uint8Array, options: ImportOptions, listener: Listener): Promise<Content> {
  const table =
    typeof content === "string"
      ? (await import("./table/delimited.js")).tableInText(content)
      : (await import("./table/workbook.js")).tableInWorkbook(content, options.sheet);
  if (table.layout === ROWS_LAYOUT) return fromRows(table, listener.warn);
  listener.found?.(table);
  if (options.columns === "") refuseHalfRows(table.titles);
  const read = (await import("./table/table.js")).readTable(table, options, listener.warn);
  const importedAs = read.reading;
  return "points" in read
    ? { kind: "points", points: read.points, importedAs }
    : { kind: "measurements", items: read.items, importedAs };
}

/** Reads a zip archive: an xlsx workbook or a SigMF recording. */
async function fromZip(bytes: Uint8Array, options: ImportOptions, listener: Listener): Promise<Content> {
  const { names } = zipListing(bytes);
  if (names.some((name) => name.startsWith("xl/"))) return fromTable(bytes, options, listener);
  if (!names.some((name) => /\.sigmf-meta$/i.test(name))) throw zipRefusal(names);
  const entries = Object.entries(unzipped(bytes, /\.sigmf-(meta|data)$/i, "the recording"));
  const files = entries.map(([name, data]) => ({ name, data }));
  return measured(readSigmfFiles(files, listener.warn));
}

/** Reads any file that the import node takes, plain or compressed with gzip. The name is only a hint. */
export async function readContent(
  content: string | Uint8Array,
  filename: string,
  options: ImportOptions,
  listener: Listener,
): Promise<Content> {
  checkFileSize(content.length);
  if (typeof content !== "string" && headOf(content, 3) === "\x1f\x8b\x08" && !/\.sigmf-data$/i.test(filename))
    [content, filename] = [gunzipped(content), filename.replace(/\.gz$/i, "")];
  if (content.length === 0) throw new WbanError("The file is empty. Check its name in the node that read it.");
  const head = headOf(content);
  const zip = head.startsWith("PK\x03\x04");
  if (typeof content === "string") {
    if (zip || head.startsWith("\x1f\uFFFD") || /\.(xlsx|sigmf|sigmf-data)$/i.test(filename)) {
      throw new WbanError(
        'This binary file was read as text, which spoils it. Set the output of the node that read it to "a single Buffer object".',
      );
    }
  } else {
    if (/\.sigmf-data$/i.test(filename)) return { kind: "sigmf-data", data: content };
    if (zip) return fromZip(content, options, listener);
    if (head.startsWith("ustar", 257)) return measured(readSigmfArchive(content, listener.warn));
    if (options.format === "sigmf" && !/^\s*\{\s*"/.test(textOf(content.subarray(0, 64))))
      return { kind: "sigmf-data", data: content };
  }
  refuseKnownBinary(content);
  const text = textOf(content);
  refuseOtherBinary(text);
  switch (options.format === "auto" ? formatOfText(text, filename) : options.format) {
    case "touchstone":
      return measured(readTouchstone(text, options, listener.warn));
    case "castalia":
      return fromCastalia(text, options);
    case "bvh":
      return measured({ kind: "motion", ...readBvh(text, options.frameRateHz, listener.warn) });
    case "json":
    case "sigmf":
      return fromJson(parseJsonLines(text), listener.warn);
    default:
      return fromTable(text, options, listener);
  }
}
