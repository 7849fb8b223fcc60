import { EvenSample } from "../base/even-sample";
import { studentCritical } from "../random/distributions";
import { gammaQuantile } from "../vendor/special";

/** An estimate and the ends of its confidence interval. */
export type Estimate = readonly [value: number, low: number, high: number];

export type LineEstimates = Readonly<Record<"slope" | "intercept" | "sigma", Estimate>>;

/** A standard deviation from a sum of squares, with its chi-squared confidence interval. */
export function deviationOf(squares: number, degrees: number, confidence: number): Estimate {
  const at = (probability: number): number => Math.sqrt(squares / (2 * gammaQuantile(probability, degrees / 2)));
  return [Math.sqrt(squares / degrees), at((1 + confidence) / 2), at((1 - confidence) / 2)];
}

export const around = (value: number, halfWidth: number): Estimate => [value, value - halfWidth, value + halfWidth];

/** The least-squares line y = slope·x + intercept through a stream of points, by Welford's updates. */
export class Regression {
  count = 0;
  meanX = 0;
  /** Σ(x − x̄)² */
  spreadX = 0;
  /** A sample of the points, as [shown, x, y]. `shown` is the value to plot, such as d where x = log d. */
  readonly sample = new EvenSample<readonly [number, number, number]>();
  private meanY = 0;
  private spreadY = 0;
  private spreadXY = 0;

  add(x: number, y: number, shown = x): void {
    const [stepX, stepY] = [x - this.meanX, y - this.meanY];
    this.meanX += stepX / ++this.count;
    this.meanY += stepY / this.count;
    this.spreadX += stepX * (x - this.meanX);
    this.spreadY += stepY * (y - this.meanY);
    this.spreadXY += stepX * (y - this.meanY);
    this.sample.add([shown, x, y]);
  }

  /** The intervals use Student's t for the line, and chi-squared for the standard deviation about it. */
  fit(confidence: number): LineEstimates & { points: [number, number, number][] } {
    const { count, meanX, meanY, spreadX, spreadY, spreadXY } = this;
    const slope = spreadXY / spreadX;
    const intercept = meanY - slope * meanX;
    const degrees = count - 2;
    const squares = Math.max(0, spreadY - slope * spreadXY);
    const halfWidth = studentCritical(degrees, confidence) * Math.sqrt(squares / degrees);
    return {
      slope: around(slope, halfWidth / Math.sqrt(spreadX)),
      intercept: around(intercept, halfWidth * Math.sqrt(1 / count + meanX ** 2 / spreadX)),
      sigma: deviationOf(squares, degrees, confidence),
      points: this.sample.items.map(([shown, x, y]) => [shown, y, y - slope * x - intercept]),
    };
  }
}
