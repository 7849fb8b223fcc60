import { rowsAfter, type Line } from "../grid";
import { titlesIn, type Layout } from "./blocks";

/** A title such as "dB(S(2,1)) [] - gap='3mm'": a function of a matrix element, a unit, and a design variation. */
const EXPRESSION = /^(\w+)\(([a-z]+)\(([^(),]+),([^(),]+)\)\) ?(\[[^\]]*\])?(.*)$/i;

const isHeader = (line: Line): boolean => titlesIn(line).some((title) => /\[/.test(title) && EXPRESSION.test(title));

const WORDS: readonly (readonly [RegExp, string])[] = [
  [/^db(20)?$/i, "(dB)"],
  [/^c?ang_deg(_val)?$/i, "phase (deg)"],
  [/^c?ang_rad$/i, "phase (rad)"],
  [/^(mag|abs)$/i, "magnitude"],
  [/^re$/i, "re"],
  [/^im$/i, "im"],
];

function inWords(titles: readonly string[]): string[] {
  const names = [...new Set(titles.flatMap((title) => EXPRESSION.exec(title)?.slice(3, 5) ?? []))].sort();
  // "2", "2:1" (with its mode), "Port2" and "Port2_T1" are port 2. If numbers clash, ports go in order of name.
  const numbers = names.map((name) => Number(/\d+/.exec(name)?.[0]));
  const numbered = numbers.every((number, i) => numbers.indexOf(number) === i);
  const port = (name: string): number => (numbered ? numbers[names.indexOf(name)] : names.indexOf(name) + 1);
  return titles.map((title) => {
    const [, operation, matrix, to, from, , variation] = EXPRESSION.exec(title) ?? [];
    if (!operation) return title.replace(/ ?\[\]/, "");
    const words = WORDS.find(([pattern]) => pattern.test(operation))?.[1];
    if (!words || !/^st?$/i.test(matrix))
      return `${/^[zy]t?$/i.test(matrix) ? "Impedance" : matrix} ${operation}_${to}_${from}`;
    return `S(${port(to)},${port(from)}) ${words}${variation}`;
  });
}

/** A report of Ansys HFSS: "Freq [GHz]","dB(S(2,1)) []","ang_deg(St(Port2,Port1)) [deg] - gap='3mm'". */
export const hfss: Layout = {
  fits: (top) => top.slice(0, 20).some(isHeader),
  read(grid, top) {
    const header = top[top.findIndex(isHeader)];
    return { layout: "HFSS", titles: inWords(titlesIn(header)), rows: rowsAfter(grid, header.number), preamble: [] };
  },
};
