import { isCount } from "../../../src/base/objects";
import type { Parts } from "./sequences";

interface Arrivals {
  count: number | undefined;
  came: number;
  indexSum: number;
}

/** After k whole rounds of n messages, their indices add up to k·n(n − 1)/2. Branches that are under way give less. */
const isWhole = ({ count, came, indexSum }: Arrivals): boolean =>
  count !== undefined && came % count === 0 && indexSum === (came * (count - 1)) / 2;

/** Counts which messages of some sequences have come, on any number of branches, in memory that does not grow. */
export class ArrivalCounter {
  private readonly sequences = new Map<unknown, Arrivals>();
  /** One bit for each index. */
  private marks: Uint8Array | undefined;

  /** With `marking`, it can tell whether a given index has come. */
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
