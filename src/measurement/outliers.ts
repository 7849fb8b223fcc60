import { spend } from "../base/effort";
import { isRecord } from "../base/objects";
import { short, tenths } from "../base/units";
import { studentCritical } from "../random/distributions";
import type { GainPoint } from "./fits";
import { Regression } from "./regression";

/** A point with its line number in the file. Plain points carry none, since flows sort, filter and join them. */
export interface PointOnLine extends GainPoint {
  readonly line: number;
}

const MOST_OUTLIERS = 5;
/** The probability of reporting an outlier in a table whose scatter is normal. */
const FALSE_ALARM = 0.001;
/** A smaller residual is never reported as an outlier, however small the scatter of the others is. */
const LEAST_DB = 3;

interface Residual {
  readonly index: number;
  /** Its residual from the line through the other points: `offDb` in dB, and `studentised` in standard errors. */
  readonly offDb: number;
  readonly studentised: number;
}

/** The points that lie furthest from their line, furthest first. */
function largestResiduals(points: readonly GainPoint[], most: number): Residual[] {
  const regression = new Regression();
  for (const { distanceMm, gainDb } of points) regression.add(Math.log10(distanceMm), gainDb);
  const { count, meanX, spreadX } = regression;
  const { slope, intercept, sigma } = regression.fit(0.95);
  let found: Residual[] = [];
  points.forEach(({ distanceMm, gainDb }, index) => {
    const x = Math.log10(distanceMm);
    const [residual, free] = [gainDb - slope[0] * x - intercept[0], 1 - 1 / count - (x - meanX) ** 2 / spreadX];
    const others = Math.max(1e-12, (count - 2) * sigma[0] ** 2 - residual ** 2 / free) / (count - 3);
    const studentised = Math.abs(residual) / Math.sqrt(free * others);
    if (!(free > 1e-9 && studentised > (found.at(most - 1)?.studentised ?? 0))) return;
    found = [...found, { index, offDb: residual / free, studentised }]
      .sort((a, b) => b.studentised - a.studentised)
      .slice(0, most);
  });
  return found;
}

/** The points that a fit may report as outliers, with their line numbers. */
export const furthestPoints = (points: readonly GainPoint[], lines: readonly number[]): PointOnLine[] =>
  points.length < 4
    ? []
    : largestResiduals(points, 4 * MOST_OUTLIERS).map(({ index }) => ({ ...points[index], line: lines[index] }));

/** Rosner's test. The furthest point is removed several times over, so that two outliers cannot mask each other. */
export function outlierDoubts(
  all: readonly GainPoint[],
  isExact: (point: GainPoint) => boolean,
  pointsWithLines: readonly unknown[],
): string[] {
  spend(500 * all.length);
  const points = all.filter(isExact);
  const found: { point: GainPoint; offDb: number }[] = [];
  let proven = 0;
  while (found.length < MOST_OUTLIERS && points.length >= (found.length ? 10 : 5)) {
    const [worst] = largestResiduals(points, 1) as (Residual | undefined)[];
    if (!worst) break;
    const { index: at, offDb, studentised } = worst;
    if (Math.abs(offDb) > LEAST_DB && studentised > studentCritical(points.length - 3, 1 - FALSE_ALARM / points.length))
      proven = found.length + 1;
    found.push({ point: points.splice(at, 1)[0], offDb });
  }
  return found.slice(0, proven).map(({ point, offDb }) => {
    const { distanceMm, gainDb } = point;
    const twin = pointsWithLines.filter(isRecord).find((one) => one.distanceMm === distanceMm && one.gainDb === gainDb);
    const name = typeof twin?.line === "number" ? `Line ${twin.line}` : `Point ${all.indexOf(point) + 1}`;
    return `${name}, ${tenths(gainDb)} dB at ${short(distanceMm, 4)} mm, is an outlier: it lies ${short(Math.abs(offDb))} dB ${offDb < 0 ? "below" : "above"} the line of the others. It is in the fit; check it.`;
  });
}
