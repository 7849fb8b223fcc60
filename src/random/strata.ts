import { RandomStream, nameKey } from "./stream";

/** This many consecutive network runs share out the fine strata among them. */
const BLOCK = 32;

function shuffled(count: number, random: RandomStream): number[] {
  const order: number[] = [];
  for (let i = 0; i < count; i++) {
    const place = Math.floor((i + 1) * random.uniform());
    order[i] = order[place];
    order[place] = i;
  }
  return order;
}

/**
 * A Latin hypercube on two levels. Each quantity's range is cut into as many equal strata as a network run has parts,
 * and the run has one draw in each stratum. Each stratum is cut into fine strata, one for each run of a block. So every
 * draw is uniform, every run is a fair sample by itself, and the quantities are independent of each other.
 */
export class Strata {
  private readonly tables = new Map<string, number[][]>();
  private block = 0;

  constructor(
    private readonly seed: number,
    private readonly runs: number,
    private readonly parts: number,
  ) {}

  /** The draw of a quantity for one part of one network run, in the open interval (0, 1). */
  shareOf(quantity: string, run: number, part: number): number {
    const block = Math.floor(run / BLOCK);
    if (block !== this.block) this.tables.clear();
    this.block = block;
    let table = this.tables.get(quantity);
    if (!table) this.tables.set(quantity, (table = this.tableOf(quantity)));
    return table[run % BLOCK][part];
  }

  private tableOf(quantity: string): number[][] {
    const { seed, block, parts } = this;
    const runs = Math.min(BLOCK, this.runs - BLOCK * block);
    const random = new RandomStream([seed, block, nameKey("strata"), nameKey(quantity)]);
    const strata = Array.from({ length: parts }, (_, stratum) =>
      shuffled(runs, random).map((fine) => (stratum + (fine + random.uniform()) / runs) / parts),
    );
    return Array.from({ length: runs }, (_, run) => shuffled(parts, random).map((stratum) => strata[stratum][run]));
  }
}
