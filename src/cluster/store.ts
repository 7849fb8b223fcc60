// Everything that a cluster keeps in Redis expires by itself. BullMQ removes an old job only when another finishes, and
// sets no expiry on its keys. So this store holds the results, and gives BullMQ's keys an expiry.
import type { Redis } from "ioredis";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { WbanError } from "../base/errors";
import { MAX_FILE_BYTES } from "../base/limits";
import { inSlices } from "../platform/clock";
import { type Input, PIECE_BYTES, digestOf } from "../experiment/run/inputs";
import { QUEUE, type StoredInput, together } from "./protocol";

/** Up to this many finished batches stay for an hour, so that an interrupted run can find them again. */
export const KEPT = { seconds: 3600, count: 20_000 } as const;
/** A client renews its leases every few seconds. A dead client's leases expire, which frees the workers. */
const LEASE_S = 10;
/** A missing input is sent again, so an input need only last from one sweep point to the next. */
const INPUT_S = 60;
/** A worker renews a job's progress twice a second. A dead worker's progress expires. */
const PROGRESS_S = 3;
const MAX_INPUT_BYTES = 4 * MAX_FILE_BYTES;
const MAX_TALLY_BYTES = 2 ** 20;

const QUEUE_KEYS = ["meta", "id", "events", "wait", "active", "marker", "stalled", "completed", "failed"];

const key = (kind: string, name: string): string => `wban:${QUEUE}:${kind}:${name}`;
const queueKey = (name: string): string => `bull:${QUEUE}:${name}`;
const piecesIn = (length: number): number => Math.ceil(length / PIECE_BYTES);
const packed = (tally: unknown): Buffer => deflateRawSync(JSON.stringify(tally), { level: 1 });

export class Store {
  constructor(private readonly redis: Redis) {}

  /** Records that a client wants a job. A worker drops a job that no client wants. */
  async lease(id: string, client: string): Promise<void> {
    await together(this.redis.multi().sadd(key("lease", id), client).expire(key("lease", id), LEASE_S));
  }

  /** Gives up a lease, and tells whether another client still has one. */
  async unlease(id: string, client: string): Promise<boolean> {
    const [, left] = await together(this.redis.multi().srem(key("lease", id), client).scard(key("lease", id)));
    return left !== 0;
  }

  async isWanted(id: string): Promise<boolean> {
    return (await this.redis.exists(key("lease", id))) === 1;
  }

  /** Renews the expiry of BullMQ's keys. Call it regularly, because BullMQ keeps deleting and recreating them. */
  async expireQueue(...jobIds: string[]): Promise<void> {
    const names = jobIds.length ? jobIds : QUEUE_KEYS;
    await together(names.reduce((all, name) => all.expire(queueKey(name), KEPT.seconds), this.redis.pipeline()));
  }

  async keepResult(id: string, tally: unknown): Promise<void> {
    const index = key("results", "index");
    const [, count] = await together(
      this.redis
        .multi()
        .set(key("result", id), packed(tally), "EX", KEPT.seconds)
        .rpush(index, id)
        .expire(index, KEPT.seconds),
    );
    const oldest = Number(count) > KEPT.count && (await this.redis.lpop(index, Number(count) - KEPT.count));
    if (oldest) await this.redis.del(oldest.map((old) => key("result", old)));
  }

  result(id: string): Promise<unknown> {
    return this.tallyAt(key("result", id));
  }

  /** Stores the progress of a running job, from 0 to 1. */
  async keepProgress(id: string, share: number): Promise<void> {
    await together(this.redis.multi().set(key("progress", id), share, "EX", PROGRESS_S).del(key("part", id)));
  }

  /** The progress of each job. It is undefined if no worker is running the job, or the job reports no progress. */
  async progress(ids: readonly string[]): Promise<(number | undefined)[]> {
    const shares = ids.length > 0 ? await this.redis.mget(ids.map((id) => key("progress", id))) : [];
    return shares.map((share) => (Number(share) > 0 ? Math.min(1, Number(share)) : undefined));
  }

  /** Stores a stopped job's partial result. It has its own key, so that no later run takes it for a whole batch. */
  async keepPart(id: string, tally: unknown): Promise<void> {
    await together(this.redis.multi().set(key("part", id), packed(tally), "EX", LEASE_S).del(key("progress", id)));
  }

  part(id: string): Promise<unknown> {
    return this.tallyAt(key("part", id));
  }

  /** Renews an input's expiry, and uploads it if it is missing. Small pieces keep either end from blocking. */
  async keepInput({ digest, bytes }: Input): Promise<void> {
    const name = key("input", digest);
    const [, there] = await together(this.redis.multi().expire(name, INPUT_S).hlen(name));
    if (there === piecesIn(bytes.length)) return;
    try {
      for (let piece = 0; piece < piecesIn(bytes.length); piece++) {
        const part = Buffer.from(bytes.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES));
        await together(this.redis.multi().hset(name, piece, part).expire(name, INPUT_S));
      }
    } catch (error) {
      // Delete the partial upload, which would keep a full server full.
      await this.redis.del(name);
      throw error;
    }
  }

  /** Fetches an input. Undefined if the input has expired, or does not match its digest (checksum). */
  async input({ length, ...input }: StoredInput): Promise<Input | undefined> {
    if (!(Number.isInteger(length) && length > 0 && length <= MAX_INPUT_BYTES))
      throw new WbanError("The job names an input of no possible length.");
    const bytes = new Uint8Array(new SharedArrayBuffer(length));
    for (let at = 0; at < length; at += PIECE_BYTES) {
      const part = await this.redis.hgetBuffer(key("input", input.digest), String(at / PIECE_BYTES));
      if (part?.length !== Math.min(PIECE_BYTES, length - at)) return undefined;
      bytes.set(part, at);
    }
    if ((await inSlices(digestOf({ ...input, bytes }))) === input.digest) return { ...input, bytes };
    await this.redis.del(key("input", input.digest));
    return undefined;
  }

  private async tallyAt(name: string): Promise<unknown> {
    const bytes = await this.redis.getBuffer(name);
    return bytes
      ? (JSON.parse(inflateRawSync(bytes, { maxOutputLength: MAX_TALLY_BYTES }).toString()) as unknown)
      : undefined;
  }
}
