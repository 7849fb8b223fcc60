import { writtenTable } from "../charts/cells";
import type { Table } from "../charts/chart";
import { escapeHtml } from "../vendor/markdown";

/** The characters of a printed table that fit across A4, and the space between two columns in characters. */
const [PAGE_CHARACTERS, GUTTER] = [140, 2];
const MOST_REPEATED = 4;

export const tag = (name: string, text: string, className?: string): string =>
  `<${name}${className ? ` class="${className}"` : ""}>${escapeHtml(text)}</${name}>`;

/** A number with its sign, exponent and unit, or an interval. A browser would break these at a hyphen or a space. */
const NUMBER = /(\([−\d]\S* to [−\d]\S*\)|^(?:< )?[−-]?\d[\d.]*(?:e[-+]\d+)?(?: [^\s(]{1,5}$)?(?= \(|$))/;

/** The parts of a cell that each stay on one line. */
const piecesOf = (text: string): string[] => text.split(NUMBER).flatMap((part, i) => (i % 2 ? part : part.split(" ")));

const cellHtml = (text: string): string =>
  `<td>${text
    .split(NUMBER)
    .map((part, i) => (i % 2 && /.[- +]/.test(part) ? tag("span", part) : escapeHtml(part)))
    .join("")}</td>`;

/** Splits a table that is too wide for a page into lists of columns. Each part repeats the key columns. */
function partsOf(columns: readonly string[], rows: readonly string[][], keys: number | undefined): number[][] {
  const all = [...columns.keys()];
  if (keys === undefined) return [all];
  const widths = columns.map((title, i) =>
    [title, ...rows.map((row) => row[i])]
      .flatMap(piecesOf)
      .reduce((most, { length }) => Math.max(most, length + GUTTER), 0),
  );
  const repeated = all.slice(0, Math.min(keys, MOST_REPEATED));
  const parts = [[...repeated]];
  for (const column of all.slice(repeated.length)) {
    const last = parts[parts.length - 1];
    const full = last.reduce((sum, i) => sum + widths[i], widths[column]) > PAGE_CHARACTERS;
    if (full && last.length > repeated.length) parts.push([...repeated, column]);
    else last.push(column);
  }
  return parts;
}

export function tableHtml(table: Table): string {
  const { columns, rows, reasons } = writtenTable(table);
  const { keys, totals, note } = table;
  function lineHtml(line: number, part: readonly number[]): string {
    const reason = reasons.get(line);
    const own = reason === undefined ? part : part.filter((i) => i < (keys ?? 0));
    const rest =
      own.length < part.length ? `<td colspan="${part.length - own.length}">${tag("i", reason ?? "")}</td>` : "";
    return `<tr${totals?.includes(line) ? ' class="total"' : ""}>${own.map((i) => cellHtml(rows[line][i])).join("")}${rest}</tr>`;
  }
  const parts = partsOf(
    columns,
    rows.filter((_, line) => !reasons.has(line)),
    keys,
  ).map((part) => {
    const head = part.map((i) => tag("th", columns[i])).join("");
    const body = rows.map((_, line) => lineHtml(line, part)).join("\n");
    return `<div class="wide"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
  });
  return [...parts, ...(note ? [tag("p", note, "about")] : [])].join("\n");
}
