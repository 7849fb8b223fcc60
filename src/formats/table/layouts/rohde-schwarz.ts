import { rowsAfter, type Line } from "../grid";
import { titlesIn, type Layout } from "./blocks";

const STIMULUS = /^(freq|time|power|trigger) ?(\[\w*\])?$/i;
const RESPONSE = /^(re|im|mag|db|ang)?:?((?:trc|mem)\w*(?:\[\w*\])?_.*)$/i;
const UNITS: Readonly<Record<string, string | undefined>> = { freq: "Hz", time: "s" };

function isHeader(line: Line): boolean {
  const [first = "", second = ""] = titlesIn(line);
  return STIMULUS.test(first) && RESPONSE.test(second);
}

function inWords(title: string): string {
  const [, part = "", trace] = RESPONSE.exec(title) ?? [];
  if (trace) return `${trace.replace(/\[\w*\](?=_)/, "").replace(/_/g, " ")} ${part}`.trim();
  const unit = UNITS[title.toLowerCase()];
  return unit ? `${title} (${unit})` : title;
}

/**
 * The ASCII export of the ZVA and ZNB families: "freq[Hz];re:Trc1_S21;im:Trc1_S21;", or on older ones
 * "freq;dbTrc1_S21;angTrc1_S21;". The frequency is always in hertz.
 */
export const rohdeSchwarz: Layout = {
  fits: (top) => top.some(isHeader),
  read(grid, top) {
    const header = top[top.findIndex(isHeader)];
    const titles = titlesIn(header).map(inWords);
    return { layout: "Rohde & Schwarz", titles, rows: rowsAfter(grid, header.number), preamble: [] };
  },
};
