import { quote } from "../base/errors";
import { plainNumber, refuseLine } from "./text";

/** What a Touchstone file says about its data. The defaults are the specification's. */
export class Header {
  version = 1;
  hertz = 1e9;
  format: "ri" | "ma" | "db" = "ma";
  ports: number | undefined;
  frequencies: number | undefined;
  matrix = "full";
  /** A two-port file lists S21 before S12, unless it says otherwise. */
  order = "21_12";
  hasOptions = false;
  /** Some programs write a sweep in time, with "s" for the unit. */
  timed = false;

  /** Only the first option line counts. */
  readOptions(number: number, line: string): void {
    if (this.hasOptions) return;
    this.hasOptions = true;
    // Drops the reference impedance, such as "R 50", which is not needed.
    const words = line.slice(1).replace(/(^|\s)r\s+(\([^)]*\)|[\d\s.,e+-]+(?=\s|$))/, " ");
    const options = words.split(/\s+/).filter(Boolean);
    this.timed = /^s(ec)?$/.test(options[0]) && options.includes("s", 1) && !words.includes("hz");
    if (this.timed) this.hertz = 1;
    for (const word of options.slice(this.timed ? 1 : 0)) {
      const prefix = ["hz", "khz", "mhz", "ghz", "thz"].indexOf(word);
      if (prefix >= 0) this.hertz = 1000 ** prefix;
      else if (word === "ri" || word === "ma" || word === "db") this.format = word;
      else if (/^[yzhg]$/.test(word))
        refuseLine(number, `the file holds ${word.toUpperCase()} parameters. Export it as S parameters.`);
      else if (word !== "s")
        refuseLine(number, `${quote(word)} is not an option. An option line reads like "# GHz S RI R 50".`);
    }
  }

  readKeyword(number: number, keyword: string, argument: string): void {
    const count = (): number => {
      const value = plainNumber(argument);
      return Number.isInteger(value) && value > 0
        ? value
        : refuseLine(number, `[${keyword}] needs a whole number, not ${quote(argument)}.`);
    };
    const oneOf = (...words: string[]): string =>
      words.includes(argument)
        ? argument
        : refuseLine(number, `[${keyword}] is ${words.join(" or ")}, not ${quote(argument)}.`);
    switch (keyword) {
      case "version":
        if (!/^2[.,]\d$/.test(argument))
          refuseLine(number, `Touchstone version ${quote(argument)} is not read. Export version 1 or 2.`);
        this.version = 2;
        return;
      case "number of ports":
        this.ports = count();
        return;
      case "number of frequencies":
        this.frequencies = count();
        return;
      case "two port data order":
        this.order = oneOf("12_21", "21_12");
        return;
      case "matrix format":
        this.matrix = oneOf("full", "lower", "upper");
        return;
      case "number of noise frequencies":
        return;
      case "mixed mode order":
        return refuseLine(number, "the file holds mixed-mode parameters. Export single-ended S parameters.");
      default:
        refuseLine(number, `${quote(keyword)} is not a keyword of Touchstone 2.`);
    }
  }

  /** How many numbers one frequency has: the frequency itself, and a pair for each listed matrix element. */
  recordLength(ports: number): number {
    return 1 + (this.matrix === "full" ? 2 * ports * ports : ports * (ports + 1));
  }

  /** Which of a record's pairs is S(to, from). */
  pairIndex(ports: number, to: number, from: number): number {
    const [near, far] = [Math.min(to, from) - 1, Math.max(to, from) - 1];
    if (this.matrix === "lower") return (far * (far + 1)) / 2 + near;
    if (this.matrix === "upper") return near * ports - (near * (near - 1)) / 2 + far - near;
    return ports === 2 && this.order === "21_12" ? 2 * (from - 1) + to - 1 : ports * (to - 1) + from - 1;
  }
}
