import { WbanError } from "../../../base/errors";
import { filledWidth, isData, isEmpty, textOfLine, type Cell, type Grid, type Line, type Table } from "../grid";

/** A maker's layout. `fits` recognises it by the first lines of a file, and `read` finds its table. */
export interface Layout {
  fits(top: readonly Line[]): boolean;
  read(grid: Grid, top: readonly Line[]): Table;
}

/** One or more traces with their own column of frequencies or times. */
export interface Block {
  readonly titles: readonly string[];
  readonly lines: Line[];
}

/** A header's cells without comment marks and quotes. An unquoted dB(S(2,1)) is joined again at its comma. */
export function titlesIn(line: Line): string[] {
  const titles: string[] = [];
  for (const cell of line.cells.slice(0, filledWidth(line))) {
    const title = String(cell)
      .replace(cell === "%" && titles.length > 0 ? '"' : /^[#!%\s]+|"/g, "")
      .trim();
    if (/^\d\)/.test(title) && /\(\d$/.test(titles.at(-1) ?? "")) titles[titles.length - 1] += `,${title}`;
    else titles.push(title);
  }
  return titles;
}

export const hasLine = (top: readonly Line[], pattern: RegExp): boolean =>
  top.some((line) => pattern.test(textOfLine(line)));

export function eachLine(grid: Grid, visit: (line: Line, text: string) => void): void {
  grid((line) => void (isEmpty(line) || visit(line, isData(line) ? "" : textOfLine(line))));
}

/** Sets the consecutive blocks of a file side by side, as the columns of one table. */
export function sideBySide(layout: string, all: readonly Block[], { delimiter }: Grid): Table {
  const blocks = all.filter(({ lines }) => lines.length > 0);
  if (blocks.length === 0) throw new WbanError(`The file has the layout of ${layout}, and no data. Export it again.`);
  const length = blocks.reduce((most, { lines }) => Math.max(most, lines.length), 0);
  const titles = blocks.flatMap((block) => block.titles);
  if (length * titles.length > 2 ** 26)
    throw new WbanError(
      `The file has ${blocks.length} blocks of up to ${length} lines, which is too many. Export one trace.`,
    );
  const wide = blocks
    .flatMap(({ titles, lines }) => lines.find((line) => filledWidth(line) > titles.length) ?? [])
    .at(0);
  if (wide)
    throw new WbanError(`Line ${wide.number}: there are more values than its block has titles. Export the file again.`);

  const rows: Grid = (visit, limit = Infinity) => {
    for (let row = 0; row < Math.min(length, limit); row++) {
      const [cells, numbers]: [Cell[], number[]] = [[], []];
      for (const { titles, lines } of blocks) {
        const line = lines[Math.min(row, lines.length - 1)];
        for (let i = 0; i < titles.length; i++) {
          cells.push(row < lines.length ? (line.cells[i] ?? "") : "");
          numbers.push(line.number);
        }
      }
      visit({ number: numbers[0], cells, numbers });
    }
  };
  return { layout, titles, rows: Object.assign(rows, { delimiter }), preamble: [] };
}
