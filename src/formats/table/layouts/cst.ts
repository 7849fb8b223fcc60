import { isComment, textOfLine, type Line } from "../grid";
import { eachLine, sideBySide, titlesIn, type Block, type Layout } from "./blocks";

const RULE = /^#?-{10,}$/;
const isHeader = (line: Line): boolean => /^(frequency|time) \/ \w+$/i.test(titlesIn(line)[0] ?? "");

/** CST writes S2,1 with the mode of each port as "S2(1),1(1)". A "(gap=3)" after it names the run of a sweep. */
const inWords = (title: string): string => title.replace(/^s(\d+)\(\d+\),(\d+)\(\d+\)/i, "S$1,$2");

/**
 * The ASCII export of a CST Studio plot. Each curve is a block under its titles and a line of dashes. The titles are a
 * comment, as in `#"Frequency / GHz" "S2,1 [Magnitude / dB]"`; older versions write `Frequency / GHz  S2,1/abs,dB`.
 */
export const cst: Layout = {
  fits: (top) => top.some((line, i) => i > 0 && RULE.test(textOfLine(line)) && isHeader(top[i - 1])),
  read(grid) {
    const blocks: Block[] = [];
    eachLine(grid, (line, text) => {
      if (isHeader(line)) blocks.push({ titles: titlesIn(line).map(inWords), lines: [] });
      else if (!isComment(line) && !RULE.test(text) && !/^curvelabel/i.test(text)) blocks.at(-1)?.lines.push(line);
    });
    return sideBySide("CST", blocks, grid);
  },
};
