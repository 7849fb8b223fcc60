import type { Redis } from "ioredis";
import { messageOf } from "../base/errors";
import { type RedisAddress, describeAddress } from "./connection";

/** A problem that stops the cluster from working. Its text never contains the password. */
export interface Trouble {
  readonly words: string;
  /** What the user must do. It is present only if waiting will not help. */
  readonly remedy?: string;
}

export const NO_SUCH_DATABASE = /DB index is out of range|SELECT is not allowed|NOPERM.*'select'/i;

/** Redis's error replies, each with what it means. */
const REFUSALS: readonly (readonly [reply: RegExp, cause: string, remedy?: string])[] = [
  [/WRONGPASS|NOAUTH|invalid password|without any password/i, "refused the password"],
  [/\bOOM\b/, "is out of memory (OOM)", "Raise its maxmemory, or free some"],
  [
    /CROSSSLOT|MOVED \d|CLUSTERDOWN|cluster mode|non local key/i,
    "runs in cluster mode",
    "Use a single server, with cluster-enabled no",
  ],
  [/DB index is out of range/i, "has no database of that number", "Choose a lower one in the URL, such as /0"],
  [
    /(NOPERM|can't run).*'(eval|evalsha|script)|unknown command .(eval|script)/i,
    "forbids scripts to this user (ACL)",
    "BullMQ needs them: allow +@scripting",
  ],
  [/(NOPERM|can't access).*\bkeys?\b/i, "forbids this user the keys (ACL)", "Allow ~bull:wban-* and ~wban:*"],
  [/NOPERM|can't run this command/i, "forbids this user a command (ACL)", "Allow +@all -@dangerous +info"],
  [/READONLY/, "is a read-only replica", "Give the address of its primary"],
  [/MISCONF/, "refuses writes, because it cannot save to its disk (MISCONF)", "See its log"],
  [/DENIED.*protected mode/i, "is in protected mode", "Give it a password"],
  [/^version /, "is older than 6.2", "Update it"],
  [/max number of clients/i, "has too many clients"],
  [/\bLOADING\b/, "is still loading its data"],
  [/\bBUSY\b/, "is busy with a script"],
];

export function troubleOf(address: RedisAddress, error: unknown): Trouble {
  const place = describeAddress(address);
  const [, cause, remedy] = REFUSALS.find(([reply]) => reply.test(messageOf(error))) ?? [];
  if (cause) return { words: `Redis at ${place} ${cause}`, remedy };
  const { code, name } = (error ?? {}) as { code?: unknown; name?: unknown };
  // Only the first words of a reply are shown. They name the error, and the rest may repeat a command's arguments.
  if (name === "ReplyError")
    return {
      words: `Redis at ${place} refused a command (${messageOf(error).split(" ", 3).join(" ")})`,
      remedy: "Use a Redis server of its own for this",
    };
  return { words: `no Redis at ${place}${typeof code === "string" ? ` (${code})` : ""}` };
}

/**
 * Throws if the server cannot do the work, and returns a warning if it may lose jobs. This replaces BullMQ's own check,
 * which only prints to the console, and which fails for a user who is not allowed the INFO command.
 */
export async function checkServer(redis: Redis, address: RedisAddress): Promise<string | undefined> {
  const info = await redis.info().catch(() => "");
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];
  const [major, minor] = (field("redis_version") ?? "").split(".").map(Number);
  if (field("cluster_enabled") === "1") throw new Error("cluster mode");
  if (minor !== undefined && major + minor / 100 < 6.02) throw new Error(`version ${major}.${minor}`);
  const policy = field("maxmemory_policy") ?? "noeviction";
  if (policy === "noeviction") return undefined;
  return `Redis at ${describeAddress(address)} has the eviction policy ${policy}, and may drop jobs when it is full. Set maxmemory-policy to noeviction.`;
}
