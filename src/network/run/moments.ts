import { studentCritical } from "../../random/distributions";

/** The means and covariances of a few figures over the runs. */
export class Moments {
  count = 0;
  readonly means: number[];
  private readonly products: number[][];

  constructor(size: number) {
    this.means = new Array<number>(size).fill(0);
    this.products = this.means.map(() => [...this.means]);
  }

  add(values: readonly number[]): void {
    const steps = values.map((value, i) => value - this.means[i]);
    this.count++;
    steps.forEach((step, i) => (this.means[i] += step / this.count));
    steps.forEach((step, i) => values.forEach((value, j) => (this.products[i][j] += step * (value - this.means[j]))));
  }

  /** The covariance of the means, times the square of Student's t for 95%. Undefined for a single run. */
  spread(): number[][] | undefined {
    const { count } = this;
    if (count < 2) return undefined;
    const squared = studentCritical(count - 1) ** 2;
    return this.products.map((row) => row.map((product) => (product * squared) / count / (count - 1)));
  }
}

/** The half-width of the 95% interval of a weighted sum of the means. */
export function halfWidthOf(spread: readonly (readonly number[])[], weights: readonly number[]): number {
  const square = weights.reduce((sum, a, i) => weights.reduce((inner, b, j) => inner + a * b * spread[i][j], sum), 0);
  return Math.sqrt(Math.max(0, square));
}
