import { rowsAfter, type Line } from "../grid";
import { eachLine, hasLine, sideBySide, titlesIn, type Block, type Layout } from "./blocks";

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

const VALUES = /^values,\d+$/i;

/**
 * A trace of the FSL and FSW families of spectrum analyzers: settings such as "x-Unit;Hz;" and "y-Unit;dBm;", then
 * "Values;691;" and rows with no header. At zero span x is a time. The auto peak detector adds each point's minimum.
 */
export const rohdeSchwarzSpectrum: Layout = {
  fits: (top) => hasLine(top, /^x-unit,/i) && hasLine(top, VALUES),
  read(grid) {
    const blocks: Block[] = [];
    const units = { x: "", y: "" };
    let inside = false;
    eachLine(grid, (line, text) => {
      const [, axis, unit] = /^([xy])-unit,(.*)/i.exec(text) ?? [];
      if (axis) units[/x/i.test(axis) ? "x" : "y"] = unit;
      else if (VALUES.test(text)) {
        const key = /hz/i.test(units.x) ? "Frequency" : "Time";
        blocks.push({ titles: [`${key} (${units.x})`, `Level (${units.y})`, "Minimum"], lines: [] });
        inside = true;
      } else if (/^(trace|window|scan)\b/i.test(text)) inside = false;
      else if (inside) blocks[blocks.length - 1].lines.push(line);
    });
    return { ...sideBySide("Rohde & Schwarz", blocks, grid), anyTrace: true };
  },
};
