import { quote } from "../../base/errors";
import { mapValues } from "../../base/objects";
import type { Unit } from "../../params/units";
import { refuseLine } from "../text";
import { Cells, lineOf } from "./cells";
import { clockSeconds } from "./clock";
import { filledWidth, isComment, type Line, type Table } from "./grid";
import type { Key } from "./keys";
import { titlesIn } from "./layouts/blocks";
import { NO_VALUE, type LeftOut } from "./left-out";
import type { Meaning } from "./meaning";
import { isLevelRole, ROW_NUMBER, unitsOf, type Column, type KeyRole } from "./roles";
import { unitNamed } from "./units";
import { nameOf, refusePercent } from "./wording";

/** A table's numbers by column: keys in mm, Hz, ns or s, powers in dBm, others as written. Unused ones are empty. */
export type Rows = Readonly<Record<"lines" | "keys" | "firsts" | "seconds" | "txPowers", readonly number[]>>;

/** Drops each row for which `why` gives a reason, and records it in `leftOut`. */
export function dropRows(rows: Rows, leftOut: LeftOut, why: (row: number) => string | undefined): Rows {
  const gone = new Uint8Array(rows.lines.length);
  for (let row = 0; row < rows.lines.length; row++) {
    const reason = why(row);
    if (reason === undefined) continue;
    leftOut.add(rows.lines[row], reason);
    gone[row] = 1;
  }
  return gone.includes(1) ? mapValues(rows, (column) => column.filter((_, row) => !gone[row])) : rows;
}

const KEY_UNITS: Readonly<Record<KeyRole, Unit>> = { distance: "mm", frequency: "Hz", delay: "ns", time: "s" };

/** Labels of the rows that people add under their readings, such as "Total", "Mean of 5" or "Mittelwert:". */
const SUMMARY =
  /^((grand |sub)?totals?|sum(me|ma)?|mean|average|avg|median|std\.? ?(dev)?|standard deviation|gesamt|mittelwert|moyenne|promedio|合计|平均|overall)( (of|over) .*| value)?:?$/i;
const EXTREME = /^(min|max|minimum|maximum|count|n|sd|variance):?$/i;

function labelOf({ cells }: Line): string {
  const isSummary = (cell: Line["cells"][number]): boolean => typeof cell === "string" && SUMMARY.test(cell);
  return String(cells.slice(0, 3).find(isSummary) ?? cells.find((cell) => cell !== "") ?? "");
}

function keyIn(cells: Cells, line: Line, key: Key, place: number): number {
  const unit = KEY_UNITS[key.role];
  const cell = key.index === ROW_NUMBER ? place : line.cells[key.index];
  // Under a title such as "Time (mm:ss)", 12:30 is minutes and seconds.
  const hours = typeof cell === "string" && /^\d+:\d+$/.test(cell) && /(?<!:)\bm+:s+\b/i.test(key.title) ? "0:" : "";
  const clock = key.role === "time" && typeof cell === "string" ? clockSeconds(hours + cell) : undefined;
  if (clock !== undefined) return clock;
  if (key.role === "time" && String(cell).includes(":"))
    refuseLine(
      line.number,
      `${quote(cell)} in ${nameOf(key)} is no time that is read. Write it like 2025-03-04 10:15:00.`,
    );
  const written = key.unitIndex === undefined ? key.unit : unitNamed(String(line.cells[key.unitIndex] ?? ""));
  if (written === undefined && /[\d.]$/.test(String(cell)))
    refuseLine(line.number, `${nameOf(key)} has no unit here. Give it one of ${unitsOf(key.role).join(", ")}.`);
  const own =
    key.index === ROW_NUMBER
      ? cells.number({ ...line, cells: [cell] }, { ...key, index: 0 }, unit, written)
      : cells.number(line, key, unit, written);
  return own * (key.step ?? 1);
}

function valueIn(cells: Cells, line: Line, column: Column): number {
  const { role, unit = "" } = column;
  if (isLevelRole(role) && String(line.cells[column.index]).endsWith("%")) refusePercent(column);
  if (role === "txPower" || role === "rssi" || unitsOf("rssi").includes(unit)) {
    const inDb = /\d ?db$/i.test(String(line.cells[column.index]));
    return inDb
      ? cells.number(line, column, "dB")
      : cells.number(line, column, "dBm", unitsOf("rssi").includes(unit) ? unit : "");
  }
  if (role === "re" || role === "im" || role === "phase") return cells.number(line, column);
  return cells.number(line, column, /dbm$/i.test(String(line.cells[column.index])) ? "dBm" : "dB");
}

function checkWidth(line: Line, { titles, rows }: Table): void {
  if (filledWidth(line) <= titles.length) return;
  const date = line.cells.some((cell) => /^\d{4} \d\d?:/.test(String(cell)));
  const commas = rows.delimiter === "," && line.cells.slice(1).some((cell) => /^\d+$/.test(String(cell)));
  refuseLine(
    line.number,
    `there are more values, ${filledWidth(line)}, than the table's ${titles.length} columns. ${date ? "Put each date in quotes, since it holds a comma." : "Give each column a title."}${commas && !date ? " If commas are decimal marks, part the columns with semicolons." : ""}`,
  );
}

/** The labels that mark a summary row. A label such as "Average" on half of the rows marks readings instead. */
function summaryLabels({ rows }: Table): RegExp[] {
  let [all, summaries] = [0, 0];
  rows((line) => {
    all++;
    if (SUMMARY.test(labelOf(line))) summaries++;
  });
  return summaries > 0 && summaries < all / 2 ? [SUMMARY, EXTREME] : [];
}

/** Reads the rows under the header. A row that is skipped is recorded in `leftOut`; a bad row is refused. */
export function readRows(table: Table, meaning: Meaning, leftOut: LeftOut): Rows {
  const { key, first, repeats, second, secondKey, txPower } = meaning;
  const used = [key, first, second, txPower]
    .filter((column) => column !== undefined)
    .filter(({ index }) => index !== ROW_NUMBER);
  const cells = new Cells(table, [...used, ...repeats]);
  const labels = summaryLabels(table);
  const rows: Record<keyof Rows, number[]> = { lines: [], keys: [], firsts: [], seconds: [], txPowers: [] };
  const levels = [first, ...repeats];
  let place = 0;
  table.rows((line) => {
    if (isComment(line)) return leftOut.addAside(line.number, "being a comment");
    const textIn = ({ index }: Column): string => String(line.cells[index] ?? "");
    // Blocks that stand side by side may differ in length.
    if (line.numbers && used.every((column) => textIn(column) === "")) return;
    const number = lineOf(line, first);
    if (textIn(first) === first.title && first.title !== "" && titlesIn(line).join() === table.titles.join())
      return leftOut.addAside(number, "repeating the header");
    place++;
    if (labels.some((label) => label.test(labelOf(line))) || EXTREME.test(textIn(key)))
      return leftOut.add(number, `being a summary, ${quote(labelOf(line))}`);
    checkWidth(line, table);
    function isMissing(column: Column): boolean {
      const text = textIn(column);
      if (!NO_VALUE.test(text)) return false;
      // An empty value before the first reading does not count as a lost packet.
      leftOut[rows.lines.length ? "add" : "addAside"](
        lineOf(line, column),
        `${text ? quote(text) : "no value"} in ${nameOf(column)}`,
      );
      return true;
    }
    if (used.some((column) => (column !== first || repeats.length === 0) && isMissing(column))) return;
    const value = keyIn(cells, line, key, place - 1);
    if (secondKey && keyIn(cells, line, secondKey, place - 1) !== value)
      refuseLine(
        lineOf(line, secondKey),
        `${nameOf(first)} and its phase are not at one ${key.role}. Save both from one sweep, or as Touchstone.`,
      );
    for (const level of levels) {
      if (repeats.length > 0 && isMissing(level)) continue;
      rows.lines.push(number);
      rows.keys.push(value);
      rows.firsts.push(valueIn(cells, line, level));
      if (second) rows.seconds.push(valueIn(cells, line, second));
      if (txPower) rows.txPowers.push(valueIn(cells, line, txPower));
    }
  });
  return rows;
}
