// Records the route that a message takes through the flow, so that the results of different branches stay apart.
import type { Branch } from "../../../src/experiment/rows/branch";
import { nameKey } from "../../../src/random/stream";
import type { PathOf } from "../../../src/results/coordinates";
import { deployedNow } from "../deployed";
import { Recent } from "../recent";
import type { Host } from "../wrapper";

/** The most nodes recorded for a route. Without a limit, a flow with a loop would lengthen its route for ever. */
const LONGEST = 32;

/** The ids of the nodes on each route. */
const paths = new Recent<readonly string[]>(10_000);

/** The branch of a message once it has passed one more node. */
export function branchAfter(
  { node }: Pick<Host, "node">,
  { route, names, rules }: Branch = { route: 0, names: [] },
): Branch {
  const longer = (Math.imul(route, 31) + nameKey(node.id)) | 0;
  if (!paths.get(longer)) paths.set(longer, [...(paths.get(route) ?? []), node.id].slice(0, LONGEST));
  return {
    route: longer,
    names: node.name && names.length < LONGEST ? [...names, node.name] : names,
    ...(rules && { rules }),
  };
}

export const pathsIn =
  ({ RED }: Pick<Host, "RED">): PathOf =>
  (route) =>
    paths.get(route)?.map(deployedNow(RED).flowIndexOf) ?? [];
