import { quote, WbanError } from "../../../base/errors";
import { plainNumber, refuseLine } from "../../text";
import { isEmpty, textOfLine, type Cell, type Line } from "../grid";
import { hasLine, sideBySide, type Block, type Layout } from "./blocks";

const PARTS: Readonly<Record<string, readonly string[] | undefined>> = {
  RI: ["re", "im"],
  MAGANGLE: ["magnitude", "phase (deg)"],
  DBANGLE: ["(dB)", "phase (deg)"],
  MAG: ["magnitude"],
  DB: ["(dB)"],
};

/** One package of a file: its variables, the names of its arrays, and then the values of each in the same order. */
class Package {
  readonly variables: { name: string; count: number }[] = [];
  readonly names: string[][] = [];
  /** A variable's values, or the start, stop and count of an even segment. */
  readonly lists: { values: Cell[]; segment?: number[] }[] = [];
  readonly arrays: Line[][] = [];

  blocks(): Block[] {
    const at = this.variables.findIndex(({ name }) => /^(freq|time)/i.test(name));
    if (at < 0 || !this.lists[at])
      throw new WbanError(
        "The CITIfile lists no frequencies. Save the analyzer's data, not its memory or its calibration.",
      );
    const other = this.variables.find(({ count }, i) => i !== at && count !== 1);
    if (other)
      throw new WbanError(`The CITIfile holds a sweep for each value of ${quote(other.name)}. Export one of them.`);
    const [{ name, count }, { values, segment }] = [this.variables[at], this.lists[at]];
    const keyAt = (k: number): Cell =>
      segment ? segment[0] + ((segment[1] - segment[0]) * k) / (count - 1 || 1) : values[k];
    return this.names.map((titles, i) => {
      const lines = this.arrays[i] ?? [];
      if (lines.length !== count || (segment?.[2] ?? values.length) !== count) {
        throw new WbanError(
          `The CITIfile announces ${count} points, and ${quote(titles[0])} or its frequencies have another number. It may have been cut short.`,
        );
      }
      return {
        titles: [/^f/i.test(name) ? "Frequency (Hz)" : "Time (s)", ...titles],
        lines: lines.map(({ number, cells }, k) => ({ number, cells: [keyAt(k), ...cells] })),
      };
    });
  }
}

/** Hewlett-Packard's Common Instrumentation Transfer and Interchange file. It asks that unknown keywords be ignored. */
export const citi: Layout = {
  fits: (top) => hasLine(top.slice(0, 20), /^citifile[ ,]/i),
  read(grid) {
    const packages = [new Package()];
    let inside: "list" | "array" | undefined;
    grid((line) => {
      const text = textOfLine(line);
      if (isEmpty(line) || /^[#!]/.test(text)) return;
      const [keyword, ...words] = text.split(/\s+/);
      const { variables, names, lists, arrays } = packages[packages.length - 1];
      switch (keyword.toUpperCase()) {
        case "CITIFILE":
          inside = undefined;
          return void packages.push(new Package());
        case "VAR":
          return void variables.push({ name: words[0] ?? "", count: Number(words[2]) });
        case "DATA": {
          const parts = PARTS[words.at(-1)?.toUpperCase() ?? ""];
          if (!parts)
            refuseLine(
              line.number,
              `${quote(words.at(-1))} is not a format that is read. Save RI, MAGANGLE or DBANGLE.`,
            );
          const name = words.slice(0, -1).join("");
          return void names.push(parts.map((part) => (/^s/i.test(name) ? `${name} ${part}` : name)));
        }
        case "SEG":
          return void lists.push({ values: [], segment: words.map(plainNumber) });
        case "VAR_LIST_BEGIN":
          inside = "list";
          return void lists.push({ values: [] });
        case "BEGIN":
          inside = "array";
          return void arrays.push([]);
        case "END":
        case "VAR_LIST_END":
          return void (inside = undefined);
        default:
          if (inside === "list") lists[lists.length - 1].values.push(line.cells[0]);
          if (inside === "array") arrays[arrays.length - 1].push(line);
      }
    });
    const blocks = packages.flatMap((one) => (one.names.length ? one.blocks() : []));
    return sideBySide("CITIfile", blocks, grid);
  },
};
