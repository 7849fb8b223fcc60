import { quote } from "../../base/errors";
import { commonest } from "../../base/lists";
import type { Warn } from "../text";
import { filledWidth, isComment, looksNumeric, textOfLine, topOf, type Grid, type Line, type Table } from "./grid";
import type { Meaning } from "./meaning";
import { quickNumber } from "./offer";
import { ROW_NUMBER } from "./roles";
import { refuse } from "./wording";

// A UWB radio logs an impulse response for each frame that it receives, one after the other in the same columns.

/** Node-RED has no backpressure, so responses beyond this number must be imported one at a time. */
const MOST_RESPONSES = 500;
/** An empty line separates two responses only if they have at least this many samples (assumed). */
const LEAST_SAMPLES = 8;
/** The title of a column that numbers the responses, such as "frame", "pkt_id" or "Seq No.". */
const COUNTER = /^(frame|packet|pkt|snapshot|response|seq(uence)?)[ _]?(id|no|nr|num(ber)?|index|idx|#)?\.?$/i;

/** Samples on consecutive lines. */
interface Segment {
  readonly first: number;
  last: number;
  count: number;
  /** What precedes it: a repeat of a line above the first sample, other text, or only an empty line. */
  readonly after: "heading" | "text" | "blank";
}

const lettersOf = (text: string): string => text.replace(/\P{L}/gu, "");
const shapeOf = (line: Line): string =>
  line.cells
    .slice(0, Math.min(filledWidth(line), 20))
    .map((cell) => (looksNumeric(cell) ? "0" : "a"))
    .join("");

/** Splits the samples at every break. With a column of delays, a restart of the delays counts as a heading. */
function segmentsIn(table: Table, { key, first }: Meaning): Segment[] {
  const top = topOf(table.rows, 200).filter(({ cells }) => looksNumeric(cells[first.index] ?? ""));
  const shape = commonest(top.map(shapeOf));
  const headings = new Set([...table.preamble, table.titles.join()].map(lettersOf).filter(Boolean));
  const counter = table.titles.findIndex((title) => COUNTER.test(title));
  const segments: Segment[] = [];
  let [after, before]: [Segment["after"] | undefined, Line | undefined] = [undefined, undefined];
  let startNs: number | undefined;
  table.rows((line) => {
    if (isComment(line) || shapeOf(line) !== shape) {
      if (after !== "heading") after = headings.has(lettersOf(textOfLine(line))) ? "heading" : "text";
      return;
    }
    if (key.index !== ROW_NUMBER) {
      const delay = quickNumber(line.cells[key.index]);
      startNs ??= delay;
      after = before && delay === startNs && quickNumber(before.cells[key.index]) > delay ? "heading" : undefined;
    } else if (before && line.cells[counter] !== before.cells[counter]) after ??= "text";
    else if (before && line.number > before.number + 1) after ??= "blank";
    if (after || !before) segments.push({ first: line.number, last: 0, count: 0, after: after ?? "heading" });
    Object.assign(segments[segments.length - 1], { last: line.number }).count++;
    [after, before] = [undefined, line];
  });
  return segments;
}

/** Joins neighbouring segments, except across the given kinds of break. */
function splitAt(segments: readonly Segment[], marks: readonly Segment["after"][]): Segment[] {
  const responses: Segment[] = [];
  for (const segment of segments) {
    const open = responses.at(-1);
    if (!open || marks.includes(segment.after)) responses.push({ ...segment });
    else Object.assign(open, { last: segment.last, count: open.count + segment.count });
  }
  return responses;
}

/** Whether all are equally long. The last of three or more may be shorter, since the log may have been stopped. */
const areEven = (parts: readonly Segment[]): boolean =>
  parts.length > 1 &&
  parts[0].count >= LEAST_SAMPLES &&
  parts.every(({ count }, i) => count === parts[0].count || (i > 1 && !parts[i + 1] && count < parts[0].count));

function findResponses(table: Table, meaning: Meaning, warn: Warn): Segment[] {
  const segments = segmentsIn(table, meaning);
  const headed = splitAt(segments, ["heading"]);
  const responses = headed.length > 1 ? headed : [splitAt(segments, ["text"]), segments].find(areEven);
  if (!responses) {
    const second = segments.find(({ count }, i) => i > 0 && Math.min(count, segments[i - 1].count) >= LEAST_SAMPLES);
    if (second?.after === "blank")
      warn(`Line ${second.first} follows an empty line. If a second response starts there, keep only one in the file.`);
    return [];
  }
  const [whole, last] = [responses.slice(0, -1), responses[responses.length - 1]];
  if (!areEven(whole) || whole.some(({ count }) => count <= last.count)) return responses;
  warn(`The last response, from line ${last.first}, is cut short, and was left out.`);
  return whole;
}

export type LoggedResponse = Readonly<{ name: string; table: Table }>;

/** The responses of a log, or only the one that `link` numbers. A table with a single response gives none. */
export function responsesOf(table: Table, meaning: Meaning, link: string, warn: Warn): LoggedResponse[] {
  const all = findResponses(table, meaning, warn).map((one, i) => ({
    ...one,
    name: String(i + 1),
    lines: [] as Line[],
  }));
  if (all.length === 0) return [];
  const responses = link === "" ? all.slice(0, MOST_RESPONSES) : all.filter(({ name }) => name === link.trim());
  if (responses.length === 0)
    refuse(
      `link: ${quote(link)} is none of the log's ${all.length} responses.`,
      'Type the number of one, such as "1".',
    );
  if (link === "" && (responses.length < all.length || meaning.key.index !== ROW_NUMBER || all[1].after === "blank"))
    warn(
      `The table holds ${all.length} responses. ${responses.length < all.length ? `The first ${responses.length} were` : "Each was"} read as a channel. For one of them, type its number as “Link” in the import node.`,
    );
  let at = 0;
  table.rows((line) => {
    while (at < responses.length && line.number > responses[at].last) at++;
    if (at < responses.length && line.number >= responses[at].first) responses[at].lines.push(line);
  });
  return responses.map(({ name, lines }) => {
    const rows: Grid = (visit, limit) => lines.slice(0, limit).forEach((line) => visit(line));
    return { name, table: { ...table, rows: Object.assign(rows, { delimiter: table.rows.delimiter }) } };
  });
}
