import { printable } from "../../base/printable";
import type { Option } from "../../vendor/echarts";
import type { Chart } from "../chart";
import { FONT, fontSizeFor, type Size, type Theme } from "../theme";
import { widthOf } from "./frame";

/** The doubts take at most this share of a picture's height. */
const MOST_HEIGHT = 0.22;
const LINE_PITCH = 1.25;
const PADDING = 6;

/** Dark on amber, which stands out in both themes and in print. */
const [PAPER, INK] = ["#fff1cc", "#5c3d00"];

function wrapped(text: string, columns: number): string[] {
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = `${lines.at(-1)} ${word}`.trim();
    if (line.length <= columns || line === word) lines[lines.length - 1] = line;
    else lines.push(word);
  }
  return lines;
}

/** A picture smaller than this has no room for a caption. */
const CAPTIONED = { width: 600, height: 380 };

function linesOf(paragraphs: readonly string[], columns: number, room: number, more: string): string[] {
  const all = paragraphs.flatMap((paragraph) => wrapped(printable(paragraph, 1000), columns));
  return all.length > room ? [...all.slice(0, room - 1), more] : all;
}

/** The foot of a picture: the caption, and a strip that lists the gaps and the doubts. */
export function footOf(
  { caption, doubts = [], gaps = [] }: Chart,
  theme: Theme,
  size: Size,
): { height: number; shapes: Option[] } {
  const font = Math.min(12, fontSizeFor(size));
  const pitch = LINE_PITCH * font;
  const columns = Math.floor((size.width - 2 * PADDING) / widthOf("x", font));
  const room = Math.max(2, Math.floor((MOST_HEIGHT * size.height) / pitch));
  const roomy = caption && size.width >= CAPTIONED.width && size.height >= CAPTIONED.height;
  const more = `… ${doubts.length > 1 ? `${doubts.length} doubts in all; ` : ""}the WBAN sidebar and the rows have the rest`;
  const notes = [...gaps.map((gap) => `Gap: ${gap}`), ...doubts.map((doubt) => `Doubt: ${doubt}`)];
  const blocks = [
    { lines: linesOf(notes, columns, room, more), ink: INK, paper: PAPER },
    { lines: linesOf(roomy ? [caption] : [], columns, room, "…"), ink: theme.faint, paper: theme.background },
  ];
  const shapes: Option[] = [];
  let top = size.height;
  for (const { lines, ink, paper } of blocks.filter((block) => block.lines.length)) {
    const height = lines.length * pitch + PADDING;
    top -= height;
    shapes.push({ type: "rect", shape: { x: 0, y: top, width: size.width, height }, style: { fill: paper } });
    for (const [i, text] of lines.entries()) {
      const style = { text, fill: ink, fontSize: font, fontFamily: FONT, verticalAlign: "middle" };
      shapes.push({ type: "text", x: PADDING, y: top + PADDING / 2 + (i + 0.5) * pitch, style });
    }
  }
  return { height: size.height - top, shapes };
}
