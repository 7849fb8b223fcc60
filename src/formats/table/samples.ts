import { MAX_PATHS } from "../../base/limits";
import { fromDb } from "../../base/units";
import type { ImportOptions } from "../../measurement/import-fields";
import type { Measurement } from "../../measurement/imported";
import { aboveNoiseFloor, isSampled } from "../../measurement/noise-floor";
import { fromPolar } from "../polar";
import { refuseLine, type Warn } from "../text";
import { type Settled } from "./levels";
import type { Rows } from "./rows";

// Turns rows against frequency into a sweep, and rows against delay into paths.

interface Sample {
  readonly line: number;
  readonly key: number;
  readonly value: readonly [re: number, im: number];
}

export function samplesOf(
  { lines, keys, firsts, seconds }: Rows,
  gainsDb: readonly number[],
  level: Settled,
  phase: Settled | undefined,
  offsetDb: number,
): Sample[] {
  // `gainsDb` includes the offset already, but amplitudes and complex parts do not.
  const scale = fromDb(offsetDb / 2);
  const samples = lines.map((line, i): Sample => {
    const [key, first, second] = [keys[i], scale * firsts[i], seconds[i]];
    if (level.role === "re") return { line, key, value: [first, scale * second] };
    const degrees = !phase ? 0 : phase.unit === "rad" ? (second * 180) / Math.PI : second;
    return { line, key, value: fromPolar(level.role === "amplitude" ? first : fromDb(gainsDb[i] / 2), degrees) };
  });
  return samples.sort((a, b) => a.key - b.key);
}

const partsOf = (samples: readonly Sample[]): { re: number[]; im: number[] } => ({
  re: samples.map(({ value }) => value[0]),
  im: samples.map(({ value }) => value[1]),
});

export function sweepOf(samples: readonly Sample[], hasPhase: boolean): Measurement {
  if (samples[0].key < 0)
    refuseLine(samples[0].line, `the frequency ${samples[0].key} Hz is negative. Give true frequencies, not offsets.`);
  const repeated = samples.find(({ key }, i) => key === samples[i - 1]?.key);
  if (repeated) refuseLine(repeated.line, `the frequency ${repeated.key} Hz comes twice. Keep one sweep in a table.`);
  return { kind: "response", hasPhase, frequenciesHz: samples.map(({ key }) => key), ...partsOf(samples) };
}

export function pathsOf(
  samples: readonly Sample[],
  hasPhase: boolean,
  { dynamicRangeDb }: ImportOptions,
  warn: Warn,
): Measurement {
  const sampled = isSampled(samples.map(({ key }) => key));
  if (samples[0].key < 0 && !sampled)
    refuseLine(
      samples[0].line,
      `the delay is ${samples[0].key} ns, which no path's can be. Mend the value, or delete the row.`,
    );
  const { keep, doubt } = aboveNoiseFloor(
    samples.map(({ value }) => value[0] ** 2 + value[1] ** 2),
    sampled,
    dynamicRangeDb,
  );
  if (doubt) warn(doubt);
  const paths = samples.filter((_, i) => keep(i));
  if (paths.length > MAX_PATHS)
    refuseLine(
      paths[MAX_PATHS].line,
      `the table has more than ${MAX_PATHS} paths, which is the limit. Keep the strongest, with dynamicRangeDb.`,
    );
  return { kind: "paths", hasPhase, delaysNs: paths.map(({ key }) => key), ...partsOf(paths) };
}
