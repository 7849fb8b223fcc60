import { printable } from "../../base/printable";
import { textWidth } from "../../vendor/echarts";
import { FONT } from "../theme";

/** A picture at least this wide has room for a third line. */
const WIDE = 600;

/** The width that a title or a subtitle may take in a picture. */
export const titleWidth = (width: number): number => width - 16;

/** The longest start of a text that fits. It ends at a space, unless the first word alone is too long. */
function firstLine(text: string, fits: (line: string) => boolean): string {
  let line = "";
  for (const word of text.split(/(?= )/)) {
    if (!fits(line + word)) break;
    line += word;
  }
  if (line) return line;
  for (const character of text) {
    if (!fits(line + character)) break;
    line += character;
  }
  return line;
}

/** Wraps a subtitle into lines. The last line holds all the remaining text, and ECharts cuts it if it is too wide. */
export function subtitleLines(subtitle: string, width: number, font: number): string[] {
  // ECharts cuts a line that comes within a pixel of the width.
  const fits = (line: string): boolean => textWidth(line, `${font}px ${FONT}`) < titleWidth(width) - 1;
  const lines: string[] = [];
  let rest = printable(subtitle, 400).trim();
  while (lines.length < (width < WIDE ? 1 : 2) && !fits(rest)) {
    const line = firstLine(rest, fits);
    lines.push(line);
    rest = rest.slice(line.length).trim();
  }
  return rest ? [...lines, rest] : lines;
}
