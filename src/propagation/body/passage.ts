import { spend } from "../../base/effort";
import type { Body } from "./anatomy";
import type { Antenna } from "./antenna";
import { detourRound, type Detour } from "./detour";
import { between, dot } from "./vector";

/** The straight line between two antennas, and the detours round all the parts that block it. */
export class Passage {
  readonly straightM: number;
  readonly detours: Detour[] = [];

  constructor(
    body: Body,
    readonly from: Antenna,
    readonly to: Antenna,
  ) {
    spend(15_000);
    this.straightM = between(from.point, to.point);
    for (const part of body) {
      const detour = detourRound(part, from.point, to.point);
      if (detour) this.detours.push(detour);
    }
  }

  /**
   * The share of each detour's cost that counts. Parts overlap at the joints, and a wave goes round such a place only
   * once. So each cost is spread over the stretch of the line inside its part, and only the highest counts at each point.
   */
  sharesOf(costs: readonly number[]): number[] {
    if (costs.length < 2) return costs.map(() => 1);
    const spans = this.detours.map((detour) => detour.span());
    const edges = spans.flat().sort((a, b) => a - b);
    const shares = costs.map(() => 0);
    for (let edge = 1; edge < edges.length; edge++) {
      const [low, high] = [edges[edge - 1], edges[edge]];
      let [highest, density] = [-1, 0];
      spans.forEach(([enters, leaves], i) => {
        if (enters <= low && leaves >= high && leaves > enters && costs[i] / (leaves - enters) > density)
          [highest, density] = [i, costs[i] / (leaves - enters)];
      });
      if (highest >= 0) shares[highest] += (high - low) / (spans[highest][1] - spans[highest][0]);
    }
    return shares;
  }

  /** The cost of all the detours together. */
  total(costOf: (detour: Detour) => number): number {
    const costs = this.detours.map(costOf);
    return this.sharesOf(costs).reduce((sum, share, i) => sum + share * costs[i], 0);
  }

  /** The share of all directions in which both antennas see the room. An antenna on the skin sees only half of them. */
  get sharedView(): number {
    const [one, other] = [this.from.facing, this.to.facing];
    if (!one || !other) return (one ?? other) ? 1 / 2 : 1;
    return Math.acos(Math.max(-1, Math.min(1, -dot(one, other)))) / (2 * Math.PI);
  }

  /** The length that the shorter way round a part adds to the straight line. */
  addedM({ ways: [near, far] }: Detour): number {
    return Math.min(near.lengthM, far.lengthM) - this.straightM;
  }

  /** The length of the shortest way round the body. */
  get lengthM(): number {
    return this.straightM + this.total((detour) => this.addedM(detour));
  }
}
