import { isCount } from "../../../src/base/objects";
import type { Parts } from "./sequences";

interface Arrivals {
  count: number | undefined;
  came: number;
  indexSum: number;
}

/** After k whole rounds of n messages, their indices add up to k·n(n − 1)/2. Unfinished branches give a smaller sum. */
const isWhole = ({ count, came, indexSum }: Arrivals): boolean =>
  count !== undefined && came % count === 0 && indexSum === (came * (count - 1)) / 2;

/** Counts the arrivals of some sequences, on any number of branches. Its memory does not grow as messages arrive. */
export class ArrivalCounter {
  private readonly sequences = new Map<unknown, Arrivals>();
  /** One bit for each index. */
  private marks: Uint8Array | undefined;

  /** With `marking`, the counter also records each index that has arrived, for `has`. */
  constructor(private readonly marking = false) {}

  get whole(): boolean {
    for (const arrivals of this.sequences.values()) if (!isWhole(arrivals)) return false;
    return this.sequences.size > 0;
  }

  get missing(): number {
    let missing = 0;
    for (const { count, came } of this.sequences.values()) if (count) missing += (count - (came % count)) % count;
    return missing;
  }

  has(index: number): boolean {
    return ((this.marks?.[index >> 3] ?? 0) & (1 << (index & 7))) !== 0;
  }

  add({ id, index, count }: Parts): void {
    if (this.marking) {
      this.marks ??= new Uint8Array(Math.ceil(Number(count) / 8));
      this.marks[index >> 3] |= 1 << (index & 7);
    }
    const arrivals = this.sequences.get(id) ?? { count: undefined, came: 0, indexSum: 0 };
    this.sequences.set(id, arrivals);
    if (isCount(count) && count) arrivals.count = count;
    arrivals.came++;
    arrivals.indexSum += index;
  }
}
