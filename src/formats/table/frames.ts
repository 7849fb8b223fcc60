import { quote } from "../../base/errors";
import { commonest } from "../../base/lists";
import type { Warn } from "../text";
import { filledWidth, isComment, looksNumeric, textOfLine, topOf, type Grid, type Line, type Table } from "./grid";
import type { Meaning } from "./meaning";
import { roughly } from "./offer";
import { ROW_NUMBER } from "./roles";
import { refuse } from "./wording";

// A UWB radio logs an impulse response for each frame that it receives, one after the other in the same columns.

/** Node-RED has no backpressure, so responses beyond this number must be imported one at a time. */
const MOST_FRAMES = 500;
/** An empty line separates two responses only if they have at least this many samples (assumed). */
const LEAST_SAMPLES = 8;
/** The title of a column that numbers the responses, such as "frame", "pkt_id" or "Seq No.". */
const COUNTER = /^(frame|packet|pkt|snapshot|response|seq(uence)?)[ _]?(id|no|nr|num(ber)?|index|idx|#)?\.?$/i;

/** Samples on consecutive lines. */
interface Run {
  readonly first: number;
  last: number;
  count: number;
  /** What precedes it: a repeat of a line above the first sample, other text, or only an empty line. */
  readonly after: "heading" | "text" | "gap";
}

const lettersOf = (text: string): string => text.replace(/\P{L}/gu, "");
const shapeOf = (line: Line): string =>
  line.cells
    .slice(0, Math.min(filledWidth(line), 20))
    .map((cell) => (looksNumeric(cell) ? "0" : "a"))
    .join("");

/** Splits the samples at every break. With a column of delays, a restart of the delays counts as a heading. */
function runsIn(table: Table, { key, first }: Meaning): Run[] {
  const top = topOf(table.rows, 200).filter(({ cells }) => looksNumeric(cells[first.index] ?? ""));
  const shape = commonest(top.map(shapeOf));
  const headings = new Set([...table.preamble, table.titles.join()].map(lettersOf).filter(Boolean));
  const counter = table.titles.findIndex((title) => COUNTER.test(title));
  const runs: Run[] = [];
  let [after, before]: [Run["after"] | undefined, Line | undefined] = [undefined, undefined];
  let startNs: number | undefined;
  table.rows((line) => {
    if (isComment(line) || shapeOf(line) !== shape) {
      if (after !== "heading") after = headings.has(lettersOf(textOfLine(line))) ? "heading" : "text";
      return;
    }
    if (key.index !== ROW_NUMBER) {
      const delay = roughly(line.cells[key.index]);
      startNs ??= delay;
      after = before && delay === startNs && roughly(before.cells[key.index]) > delay ? "heading" : undefined;
    } else if (before && line.cells[counter] !== before.cells[counter]) after ??= "text";
    else if (before && line.number > before.number + 1) after ??= "gap";
    if (after || !before) runs.push({ first: line.number, last: 0, count: 0, after: after ?? "heading" });
    Object.assign(runs[runs.length - 1], { last: line.number }).count++;
    [after, before] = [undefined, line];
  });
  return runs;
}

/** Joins neighbouring segments, except across the given kinds of break. */
function partedBy(runs: readonly Run[], marks: readonly Run["after"][]): Run[] {
  const frames: Run[] = [];
  for (const run of runs) {
    const open = frames.at(-1);
    if (!open || marks.includes(run.after)) frames.push({ ...run });
    else Object.assign(open, { last: run.last, count: open.count + run.count });
  }
  return frames;
}

/** Whether all are equally long. The last of three or more may be shorter, since the log may have been stopped. */
const areEven = (frames: readonly Run[]): boolean =>
  frames.length > 1 &&
  frames[0].count >= LEAST_SAMPLES &&
  frames.every(({ count }, i) => count === frames[0].count || (i > 1 && !frames[i + 1] && count < frames[0].count));

function framesIn(table: Table, meaning: Meaning, warn: Warn): Run[] {
  const runs = runsIn(table, meaning);
  const headed = partedBy(runs, ["heading"]);
  const frames = headed.length > 1 ? headed : [partedBy(runs, ["text"]), runs].find(areEven);
  if (!frames) {
    const second = runs.find(({ count }, i) => i > 0 && Math.min(count, runs[i - 1].count) >= LEAST_SAMPLES);
    if (second?.after === "gap")
      warn(`Line ${second.first} follows an empty line. If a second response starts there, keep only one in the file.`);
    return [];
  }
  const [whole, last] = [frames.slice(0, -1), frames[frames.length - 1]];
  if (!areEven(whole) || whole.some(({ count }) => count <= last.count)) return frames;
  warn(`The last response, from line ${last.first}, is cut short, and was left out.`);
  return whole;
}

/** The responses of a log, or only the one that `link` numbers. A table with a single response gives none. */
export function framesOf(table: Table, meaning: Meaning, link: string, warn: Warn): { name: string; table: Table }[] {
  const all = framesIn(table, meaning, warn).map((run, i) => ({ ...run, name: String(i + 1), lines: [] as Line[] }));
  if (all.length === 0) return [];
  const frames = link === "" ? all.slice(0, MOST_FRAMES) : all.filter(({ name }) => name === link.trim());
  if (frames.length === 0)
    refuse(
      `link: ${quote(link)} is none of the log's ${all.length} responses.`,
      'Type the number of one, such as "1".',
    );
  if (link === "" && (frames.length < all.length || meaning.key.index !== ROW_NUMBER || all[1].after === "gap"))
    warn(
      `The table holds ${all.length} responses. ${frames.length < all.length ? `The first ${frames.length} were` : "Each was"} read as a channel. For one of them, type its number as “Link” in the import node.`,
    );
  let at = 0;
  table.rows((line) => {
    while (at < frames.length && line.number > frames[at].last) at++;
    if (at < frames.length && line.number >= frames[at].first) frames[at].lines.push(line);
  });
  return frames.map(({ name, lines }) => {
    const rows: Grid = (visit, limit) => lines.slice(0, limit).forEach((line) => visit(line));
    return { name, table: { ...table, rows: Object.assign(rows, { delimiter: table.rows.delimiter }) } };
  });
}
