const BINS = 1024;
const FINEST = 2 ** -20;

export interface DistributionData {
  count: number;
  mean: number;
  /** Σ(x − mean)² */
  squares: number;
  min: number;
  max: number;
  /** counts[i] holds the values from (firstBin + i)·binWidth up to the next bin. */
  binWidth: number;
  firstBin: number;
  counts: number[];
}

/**
 * The moments and the histogram of a metric, in fixed memory. The bin width is the least power of two at which the
 * values span fewer than 1,024 bins; such bins nest, so the histogram does not depend on the order of the values.
 */
export class Distribution {
  count = 0;
  mean = 0;
  min = Infinity;
  max = -Infinity;
  private squares = 0;
  private binsPerUnit = 1 / FINEST;
  /** A ring buffer: bin b is at index b mod 1,024, so no counts have to move when the range shifts. */
  private ring = new Float64Array(BINS);

  add(given: number): void {
    // A smaller value could underflow to 0 when it is scaled, and land in the bin on the wrong side of 0.
    const value = Math.abs(given) < 1e-100 ? 0 : given;
    if (value < this.min || value > this.max) this.cover(value, value, this.binsPerUnit);
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
    this.ring[Math.floor(value * this.binsPerUnit) & (BINS - 1)]++;
  }

  merge(other: DistributionData): void {
    this.cover(other.min, other.max, 1 / other.binWidth);
    const count = this.count + other.count;
    const step = other.mean - this.mean;
    this.squares += other.squares + (step * step * this.count * other.count) / count;
    this.mean += step * (other.count / count);
    this.count = count;
    this.addBins(other);
  }

  toData(): DistributionData {
    const { count, mean, squares, min, max } = this;
    const firstBin = Math.floor(min * this.binsPerUnit);
    const length = count === 0 ? 0 : Math.floor(max * this.binsPerUnit) - firstBin + 1;
    const counts: number[] = [];
    for (let i = 0; i < length; i++) counts.push(this.ring[(firstBin + i) & (BINS - 1)]);
    return { count, mean, squares, min, max, binWidth: 1 / this.binsPerUnit, firstBin, counts };
  }

  private addBins({ counts, firstBin, binWidth }: DistributionData): void {
    const ratio = binWidth * this.binsPerUnit;
    for (let i = 0; i < counts.length; i++) this.ring[Math.floor((firstBin + i) * ratio) & (BINS - 1)] += counts[i];
  }

  private cover(low: number, high: number, mostBinsPerUnit: number): void {
    const [min, max] = [Math.min(this.min, low), Math.max(this.max, high)];
    let binsPerUnit = Math.min(this.binsPerUnit, mostBinsPerUnit);
    while (Math.floor(max * binsPerUnit) - Math.floor(min * binsPerUnit) >= BINS) binsPerUnit /= 2;
    if (binsPerUnit !== this.binsPerUnit) {
      const old = this.toData();
      this.binsPerUnit = binsPerUnit;
      this.ring.fill(0);
      this.addBins(old);
    }
    [this.min, this.max] = [min, max];
  }
}

/** The value below which a share of the distribution lies, accurate to one bin width. */
export function quantile({ counts, count, firstBin, binWidth, min, max }: DistributionData, share: number): number {
  let rest = share * count;
  for (let i = 0; i < counts.length; rest -= counts[i++]) {
    if (counts[i] > 0 && rest <= counts[i])
      return Math.min(max, Math.max(min, (firstBin + i + rest / counts[i]) * binWidth));
  }
  return max;
}
