// The HTTP routes through which the editor talks to the running nodes.
import type { NodeAPI } from "node-red";
import { messageOf, WbanError } from "../../src/base/errors";
import { actionPath } from "./definition";

/** What the editor may ask of a running node: `reads` by GET, and `writes` by POST. */
export interface Actions {
  readonly reads?: Readonly<Record<string, () => unknown>>;
  readonly writes?: Readonly<Record<string, (body: unknown) => unknown>>;
}

/** A node in a subflow runs as `<instance>-<id>`. Its own id stands for all its instances. */
export function instancesOf(running: ReadonlyMap<string, Actions>, id: string): Actions[] {
  return [...running].flatMap(([other, actions]) =>
    (running.has(id) ? other === id : other.endsWith(`-${id}`)) ? actions : [],
  );
}

/** Old routes survive a reinstall of the package and answer first, so they look up the new nodes in this map. */
const latestFind = new Map<string, (id: string) => Actions[]>();

/** An HTTP status, and the data that go with it. */
export interface Answer {
  readonly status: number;
  readonly body?: unknown;
}

/** Answers one request to a node type's route. A write goes to all the nodes that have the id, and a read to the first. */
export async function answer(
  type: string,
  kind: keyof Actions,
  id: string,
  action: string,
  body: unknown,
): Promise<Answer> {
  const all = (latestFind.get(type)?.(id) ?? [])
    .slice(0, kind === "reads" ? 1 : undefined)
    .map((actions) => actions[kind] ?? {});
  // The editor asks about every node that it shows, deployed or not, so a missing node is no error.
  if (kind === "reads" && all.length === 0) return { status: 204 };
  if (!Object.hasOwn(all[0] ?? {}, action))
    return { status: 404, body: { error: "This node is not running. Deploy the flow first." } };
  try {
    const [first] = await Promise.all(all.map((actions) => actions[action](body)));
    return { status: 200, body: first ?? {} };
  } catch (error) {
    return { status: error instanceof WbanError ? 400 : 500, body: { error: messageOf(error) } };
  }
}

/**
 * Every admin route of the package is added here, so that none can lack its permission check. `needed` replaces the
 * usual permissions, for reads and writes alike.
 */
export function addRoutes(
  RED: NodeAPI,
  type: string,
  find: (id: string) => Actions[],
  needed?: readonly string[],
): void {
  latestFind.set(type, find);
  const path = `/${actionPath(type, ":id", ":action")}`;
  for (const [method, kind, permission] of [
    ["get", "reads", "wban.read"],
    ["post", "writes", "wban.write"],
  ] as const) {
    RED.httpAdmin[method](
      path,
      ...(needed ?? [permission]).map((one) => RED.auth.needsPermission(one)),
      (request, response) => {
        const { id, action } = request.params as Record<string, string>;
        answer(type, kind, id, action, request.body)
          .then(({ status, body }) => response.status(status).json(body))
          .catch((error: unknown) => response.status(500).json({ error: messageOf(error) }));
      },
    );
  }
}
