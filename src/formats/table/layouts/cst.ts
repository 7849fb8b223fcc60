import { isComment, textOfLine, type Line } from "../grid";
import { eachLine, sideBySide, titlesIn, type Block, type Layout } from "./blocks";

const RULE = /^#?-{10,}$/;
const isHeader = (line: Line): boolean => /^(frequency|time) \/ \w+$/i.test(titlesIn(line)[0] ?? "");

/** "S2(1),1(1)" gives the mode of each port, and "(gap=3)" the run of a sweep. */
const inWords = (title: string): string => title.replace(/^s(\d+)\(\d+\),(\d+)\(\d+\)/i, "S$1,$2");

/**
 * The ASCII export of a plot of CST Studio. Each curve is a block under its titles and a rule: in comments, as in
 * `#"Frequency / GHz" "S2,1 [Magnitude / dB]"`, or in older versions plainly, as in `Frequency / GHz  S2,1/abs,dB`.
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
