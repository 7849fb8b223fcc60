import type { ChainableCommander, Redis } from "ioredis";
import { PACKAGE_VERSION } from "../platform/package";
import type { AnyBatch } from "../experiment/run/batch";
import type { Input } from "../experiment/run/inputs";
import { checksumOf } from "../platform/bytes";

/** Each release has its own queue, because another release may give other numbers. */
export const QUEUE = `wban-${PACKAGE_VERSION}`;

/** An input that lies in the store. */
export type StoredInput = Omit<Input, "bytes"> & { readonly length: number };

export interface Job {
  readonly version: string;
  readonly batch: Omit<AnyBatch, "inputs"> & { readonly inputs: readonly StoredInput[] };
}

/** What a job returns. Its tally goes into the store, since BullMQ would keep a copy in its stream of events. */
export type Receipt = { stored: true } | { unwanted: true } | { error: string };

export const jobOf = (batch: AnyBatch): Job => ({
  version: PACKAGE_VERSION,
  batch: { ...batch, inputs: batch.inputs.map(({ bytes, ...input }) => ({ ...input, length: bytes.length })) },
});

/** A job's id is a checksum of its content, so equal jobs from different runs are done only once. */
export const jobId = (job: Job): string => checksumOf(JSON.stringify(job));

const ROSTER = "wban:workers";
export const HEARTBEAT_MS = 1000;
const SILENT_MS = 3000;

export interface Member {
  readonly id: string;
  readonly version: string;
  /** The number of jobs that the worker takes at once. */
  readonly slots: number;
}

/** The replies of a transaction. ioredis would hand back a refusal as a reply, or hide it behind EXECABORT. */
export async function together(commands: ChainableCommander): Promise<unknown[]> {
  const replies = await commands.exec().catch((error: Error & { previousErrors?: Error[] }) => {
    throw error.previousErrors?.[0] ?? error;
  });
  return (replies ?? []).map(([error, reply]) => {
    if (error) throw error;
    return reply;
  });
}

/** The server's clock, since those of the machines may differ. */
async function serverMs(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Number(microseconds) / 1000;
}

export async function announce(redis: Redis, member: Member): Promise<void> {
  const now = await serverMs(redis);
  await together(
    redis
      .multi()
      .zadd(ROSTER, now, JSON.stringify(member))
      .zremrangebyscore(ROSTER, 0, now - SILENT_MS)
      .pexpire(ROSTER, SILENT_MS),
  );
}

export const withdraw = (redis: Redis, member: Member): Promise<unknown> => redis.zrem(ROSTER, JSON.stringify(member));

export async function members(redis: Redis): Promise<Member[]> {
  const entries = await redis.zrangebyscore(ROSTER, (await serverMs(redis)) - SILENT_MS, "+inf");
  return entries.map((entry) => JSON.parse(entry) as Member);
}
