// The routes of the waves between two antennas, for pictures.
import type { Passage } from "../body/passage";
import type { Vector } from "../body/vector";
import { lossRoundDb, powersRound, type Carrier } from "./body-waves";

export interface Route {
  readonly points: readonly Vector[];
  /** The wave's power over that of the strongest wave. */
  readonly strength: number;
}

/**
 * The strongest wave and, if the link is blocked, the wave round the other side of the part that costs most. A detour
 * that mostly lies within another one is left out. Without a carrier, the only route is the shortest.
 */
export function routesOver(passage: Passage, carrier?: Carrier): Route[] {
  const { detours, from, to } = passage;
  const costs = detours.map((detour) => (carrier ? lossRoundDb(detour, passage, carrier) : passage.addedM(detour)));
  const shares = passage.sharesOf(costs);
  const taken = detours
    .map((detour, i) => {
      const powers = carrier ? powersRound(detour, passage, carrier) : detour.ways.map(({ lengthM }) => 1 / lengthM);
      const [best, other] = powers[0] >= powers[1] ? [0, 1] : [1, 0];
      const strength = powers[other] / powers[best];
      return { ways: [detour.ways[best], detour.ways[other]], strength, cost: costs[i], enters: detour.span()[0] };
    })
    .filter((_, i) => shares[i] > 0.75)
    .sort((a, b) => a.enters - b.enters);
  const [main] = taken.toSorted((a, b) => b.cost - a.cost);
  const route = (swapped?: typeof main): Route => ({
    points: [from.point, ...taken.flatMap((one) => one.ways[Number(one === swapped)].points), to.point],
    strength: swapped?.strength ?? 1,
  });
  return carrier && main ? [route(), route(main)] : [route()];
}
