import { spend } from "../base/effort";
import { WbanError, quote } from "../base/errors";
import { extent } from "../base/lists";
import { fromDb, toFiniteDb } from "../base/units";
import { powerAt } from "../dsp/samples";
import type { ImportOptions } from "../measurement/import-fields";
import { type Measurement } from "../measurement/imported";
import type { Sweep } from "../measurement/response";
import { fillerDoubt, whyUnmeasured } from "./filler";
import { fromPolar } from "./polar";
import { parameterName } from "./table/roles";
import { linesOf, plainNumber, refuseLine, type Warn } from "./text";
import { Header } from "./touchstone-header";

const NOISE_COLUMNS = 5;

type NumberedLine = readonly [line: number, numbers: number[]];

function numbersIn(line: number, text: string): number[] {
  return text.split(/\s+/).map((token) => {
    // Some instruments follow the locale's decimal comma, and some write the level of an exact zero as −inf.
    const value = token === "-inf" ? -Infinity : plainNumber(token.replace(",", ".").replace("\u2212", "-"));
    return Number.isNaN(value)
      ? refuseLine(line, `${quote(token)} is not a number. Mend the line, or start it with ! to leave it out.`)
      : value;
  });
}

/** Yields the lines of network data, and fills in `header` from the other lines on the way. */
function* dataLines(text: string, header: Header): Generator<NumberedLine> {
  let skipping: "information" | "reference" | undefined;
  for (const [number, raw] of linesOf(text)) {
    const comment = raw.indexOf("!");
    const line = (comment < 0 ? raw : raw.slice(0, comment)).trim().toLowerCase();
    const keyword = /^\[([^\]]*)\](.*)$/s.exec(line);
    const name = keyword?.[1].replace(/[\s_-]+/g, " ").trim();
    if (skipping === "information") {
      if (name === "end information") skipping = undefined;
    } else if (keyword && name !== undefined) {
      if (name === "end" || name === "noise data") return;
      skipping = name === "begin information" ? "information" : name === "reference" ? "reference" : undefined;
      if (!skipping && name !== "network data") header.readKeyword(number, name, keyword[2].trim());
    } else if (line.startsWith("#")) {
      header.readOptions(number, line);
    } else if (line !== "" && !skipping) {
      if (!header.hasOptions)
        refuseLine(
          number,
          `${quote(raw.trim())} comes before the option line, such as "# GHz S RI R 50". Add that line, or start this one with !.`,
        );
      yield [number, numbersIn(number, line)];
    }
  }
}

/** Yields each frequency's numbers, which may span lines. In version 1, an odd count of numbers starts a record. */
function* records(text: string, header: Header): Generator<NumberedLine> {
  let [start, record]: [number, number[]] = [0, []];
  for (const [number, numbers] of dataLines(text, header)) {
    if (header.version === 2 && header.ports === undefined)
      refuseLine(number, "the data come before [Number of Ports]. Add that keyword.");
    const complete =
      header.version === 2 ? record.length >= header.recordLength(header.ports ?? 0) : numbers.length % 2 === 1;
    if (complete && record.length > 0) {
      yield [start, record];
      record = [];
    }
    if (record.length === 0) start = number;
    for (const value of numbers) record.push(value);
  }
  if (record.length > 0) yield [start, record];
}

/** One parameter of a Touchstone 1 or 2 file, at every frequency. */
function parameterIn(text: string, header: Header, to: number, from: number): Sweep {
  const [frequenciesHz, re, im]: number[][] = [[], [], []];
  let inNoise = false;
  for (const [line, record] of records(text, header)) {
    const ports = (header.ports ??= Math.max(1, Math.round(Math.sqrt((record.length - 1) / 2))));
    const hertz = Number((record[0] * header.hertz).toPrecision(15));
    const rising = frequenciesHz.length === 0 || hertz > frequenciesHz[frequenciesHz.length - 1];
    // In version 1, the noise parameters of a two-port start where the frequency stops rising.
    inNoise ||= header.version === 1 && ports === 2 && !rising && record.length === NOISE_COLUMNS;
    const expected = inNoise ? NOISE_COLUMNS : header.recordLength(ports);
    if (record.length !== expected) {
      refuseLine(
        line,
        `a frequency of this ${ports}-port file needs ${expected} numbers, and from here there are ${record.length}. Look for a missing value, or a file cut short.`,
      );
    }
    if (inNoise) continue;
    if (!rising || !(hertz >= 0 && hertz < Infinity))
      refuseLine(
        line,
        `the frequency ${record[0]} does not rise from the one before. Sort the lines, and remove repeats.`,
      );
    if (Math.max(to, from) > ports) {
      throw new WbanError(
        `toPort, fromPort: S(${to},${from}) is not in this ${ports}-port file. Choose ports from 1 to ${ports}.`,
      );
    }
    const at = 1 + 2 * header.pairIndex(ports, to, from);
    const [first, second] = [record[at], record[at + 1]];
    const value =
      header.format === "ri" ? [first, second] : fromPolar(header.format === "db" ? fromDb(first / 2) : first, second);
    if (!(Math.abs(value[0]) + Math.abs(value[1]) < 1e100))
      refuseLine(line, `${first} ${second} is too large for an S parameter. Check the option line's format.`);
    frequenciesHz.push(hertz);
    re.push(value[0]);
    im.push(value[1]);
  }
  if (frequenciesHz.length === 0) throw new WbanError("The Touchstone file holds no data. Export it again.");
  if (header.frequencies !== undefined && header.frequencies !== frequenciesHz.length) {
    throw new WbanError(
      `The file announces ${header.frequencies} frequencies and holds ${frequenciesHz.length}. It may have been cut short.`,
    );
  }
  return { frequenciesHz, re, im };
}

/** Whether the sweep is magnitude only: real, never negative, yet rippling. A smooth one may be a simulated line. */
function lacksPhase({ re, im }: Sweep): boolean {
  const turns = (k: number): boolean => k > 1 && (re[k] - re[k - 1]) * (re[k - 1] - re[k - 2]) < 0;
  const [least, most] = extent(re);
  return im.every((part) => part === 0) && least >= 0 && most > 1.05 * least && re.some((_, k) => turns(k));
}

const levelsOf = (sweep: Sweep): number[] => sweep.re.map((_, k) => toFiniteDb(powerAt(sweep, k)));

const isConstant = ({ re, im }: Sweep): boolean => re.every((part, k) => part === re[0] && im[k] === im[0]);

/** Refuses a parameter that was not measured, and doubts one that may not have been. */
function checkMeasured(text: string, sweep: Sweep, to: number, from: number, warn: Warn): void {
  const name = parameterName(to, from);
  const problem = whyUnmeasured(name, levelsOf(sweep));
  // A constant transmission beside a reflection that varies was not swept with it.
  const unswept = sweep.re.length > 2 && isConstant(sweep) && !isConstant(parameterIn(text, new Header(), from, from));
  const doubt = fillerDoubt(name, levelsOf(sweep), unswept);
  if (!problem) return doubt ? warn(doubt) : undefined;
  const remedy = whyUnmeasured(name, levelsOf(parameterIn(text, new Header(), from, to)))
    ? "Measure the transmission between both antennas, and export it again."
    : `The way back was measured: type ${from} as toPort and ${to} as fromPort.`;
  throw new WbanError(`${problem} ${remedy}`);
}

export function readTouchstone(text: string, options: ImportOptions, warn: Warn): Measurement {
  const { toPort: to, fromPort: from, gainOffsetDb } = options;
  const header = new Header();
  const written = parameterIn(text, header, to, from);
  checkMeasured(text, written, to, from, warn);
  const scaled = (parts: readonly number[]): number[] => parts.map((part) => part * fromDb(gainOffsetDb / 2));
  const sweep = { ...written, re: scaled(written.re), im: scaled(written.im) };
  if (to === from) warn(`S(${to},${from}) is a reflection, not a channel. Choose two different ports.`);
  if (!header.timed) return { kind: "response", hasPhase: !lacksPhase(sweep), ...sweep };
  warn(
    'The first column is seconds, not frequency, as the option line\'s "s" says. It was read as a level against time.',
  );
  return { kind: "trace", timesS: sweep.frequenciesHz, gainsDb: levelsOf(sweep) };
}

/** A reciprocal, matched two-port in Touchstone 1. */
export function writeTouchstone({ frequenciesHz, re, im }: Sweep, comments: readonly string[]): string {
  spend(2000 * re.length);
  const lines = frequenciesHz.map((hertz, k) => `${hertz} 0 0 ${re[k]} ${im[k]} ${re[k]} ${im[k]} 0 0`);
  return [...comments.map((comment) => `! ${comment.replace(/[^ -~]/g, "?")}`), "# Hz S RI R 50", ...lines, ""].join(
    "\n",
  );
}
