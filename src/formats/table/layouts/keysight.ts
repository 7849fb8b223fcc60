import { filledWidth, isComment, isData, type Line } from "../grid";
import { eachLine, hasLine, sideBySide, titlesIn, type Block, type Layout } from "./blocks";

const BEGIN = /^begin([ ,]\S*data)?$/i;

/**
 * Data between BEGIN and END. A PNA gives each block a header, as in "Freq(Hz),S21(DB),S21(DEG)". A FieldFox names its
 * columns and units in comments before the block: "! DATA Freq,S21", "! FREQ UNIT Hz", "! DATA UNIT dB".
 */
export const beginAndEnd: Layout = {
  fits: (top) => hasLine(top, BEGIN),
  read(grid) {
    const blocks: Block[] = [];
    const said = { names: [] as string[], keyUnit: "", unit: "" };
    let state: "outside" | "begun" | "inside" = "outside";
    eachLine(grid, (line, text) => {
      const [, name, value] = /^![ ,]*(data[ ,]unit|(?:freq|time)[ ,]unit|data)[ ,]+(.*)/i.exec(text) ?? [];
      if (name?.length === 4) said.names = value.split(/[,;]/).map((one) => one.trim());
      else if (name) said[/^data/i.test(name) ? "unit" : "keyUnit"] = value;
      else if (BEGIN.test(text)) state = "begun";
      else if (/^end$/i.test(text)) state = "outside";
      else if (state === "inside") blocks[blocks.length - 1].lines.push(line);
      else if (state === "begun" && !isComment(line)) {
        state = "inside";
        const titles = Array.from(
          { length: filledWidth(line) },
          (_, i) => `${said.names[i] ?? ""} (${i ? said.unit : said.keyUnit})`,
        );
        blocks.push(isData(line) ? { titles, lines: [line] } : { titles: titlesIn(line), lines: [] });
      }
    });
    const table = sideBySide(said.names.length ? "Keysight FieldFox" : "Keysight PNA", blocks, grid);
    return state === "outside"
      ? table
      : { ...table, doubt: "The data has no END line, so the file may have been cut short." };
  },
};

const isTraceHeader = ({ cells }: Line): boolean =>
  /^(frequency|time)$/i.test(String(cells[0])) && /^formatted data$/i.test(String(cells[1]));

/**
 * An ENA saves what its screen shows, under "Frequency, Formatted Data, Formatted Data". The frequency is in hertz. The
 * second value is 0 except on a polar or Smith chart. Only some analyzers name the parameter and format above it.
 */
export const formattedData: Layout = {
  fits: (top) => top.some(isTraceHeader),
  read(grid) {
    const blocks: Block[] = [];
    const said = { type: "", format: "" };
    let inside = false;
    eachLine(grid, (line, text) => {
      const [, name, value] = /^(meas\w* type|format),(.*)/i.exec(text) ?? [];
      if (name) said[/^meas/i.test(name) ? "type" : "format"] = value;
      if (isTraceHeader(line)) {
        const [key, ...values] = titlesIn(line);
        const titles = values.map((title, i) => (i === 0 && `${said.type} ${said.format}`.trim()) || title);
        blocks.push({ titles: [`${key} (${/^f/i.test(key) ? "Hz" : "s"})`, ...titles], lines: [] });
        inside = true;
      } else if (name || /^("?#|trace )/i.test(text)) inside = false;
      else if (inside) blocks[blocks.length - 1].lines.push(line);
    });
    return { ...sideBySide("Keysight ENA", blocks, grid), anyTrace: !said.format };
  },
};
