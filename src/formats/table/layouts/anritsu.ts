import { isData, rowsAfter, textOfLine, type Line } from "../grid";
import { eachLine, hasLine, sideBySide, titlesIn, type Block, type Layout } from "./blocks";

const isHeader = (line: Line): boolean => /^pnt,(freq|time)\d/i.test(titlesIn(line).join());

/**
 * VectorStar and ShockLine: "PNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG,FREQ2.GHZ,…". The digit is the trace, and the line
 * "!PARAMETER:" above lists what each trace measures.
 */
export const anritsuBench: Layout = {
  fits: (top) => top.some(isHeader),
  read(grid, top) {
    const header = top[top.findIndex(isHeader)];
    const listed = top.map(textOfLine).find((text) => /^! ?parameters?:/i.test(text)) ?? "";
    const parameters = listed
      .split(/[:,;\s]+/)
      .slice(1)
      .filter((word) => !/^parameters?$/i.test(word));
    const titles = titlesIn(header).map((title) => {
      const [, word, trace, unit] = /^([a-z]+)(\d+)(?:\.(\w+))?$/i.exec(title) ?? [];
      if (!word) return title;
      const name = /^(freq|time)$/i.test(word) ? "" : (parameters[Number(trace) - 1] ?? `Trace ${trace}`);
      return `${name} ${word}${unit ? ` (${unit})` : ""}`.trim();
    });
    return { layout: "Anritsu", titles, rows: rowsAfter(grid, header.number), preamble: [] };
  },
};

const POINT_DATA = /^point[ ,]data\b/i;

/** The handheld analyzers list their settings and markers first. The trace follows the line "Point Data". */
export const anritsuHandheld: Layout = {
  fits: (top) => hasLine(top, POINT_DATA),
  read(grid) {
    const blocks: Block[] = [];
    let state: "outside" | "begun" | "inside" = "outside";
    eachLine(grid, (line, text) => {
      if (POINT_DATA.test(text)) state = "begun";
      else if (state === "begun") {
        blocks.push({ titles: titlesIn(line), lines: [] });
        state = "inside";
      } else if (state === "inside" && (isData(line) || /^[\d+-]/.test(text)))
        blocks[blocks.length - 1].lines.push(line);
      else state = "outside";
    });
    return sideBySide("Anritsu", blocks, grid);
  },
};
