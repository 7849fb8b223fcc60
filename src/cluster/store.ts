// All that a cluster keeps in Redis expires by itself. BullMQ removes an old job only when another one finishes, and
// sets no expiry on its keys, so results are kept here, and its keys are given one.
import type { Redis } from "ioredis";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { WbanError } from "../base/errors";
import { MAX_FILE_BYTES } from "../base/limits";
import { inSlices } from "../platform/clock";
import { type Input, PIECE_BYTES, digestOf } from "../experiment/run/inputs";
import { QUEUE, type StoredInput, together } from "./protocol";

/** Finished batches stay for an hour, up to this many, so that a run which was cut off finds them again. */
export const KEPT = { seconds: 3600, count: 20_000 } as const;
/** A client renews its leases every few seconds. Those of one that has died lapse, and free the workers. */
const LEASE_S = 10;
/** An input is sent again whenever it is missing, so it need only outlast the gap between two points. */
const INPUT_S = 60;
/** A worker renews a job's progress twice a second. That of a worker which has died lapses. */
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

  /** Says that a client wants a job. A worker drops one that none wants. */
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

  /** BullMQ makes and deletes its lists as it goes, so this is done again and again while the queue is in use. */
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

  /** How far a job under way has come, from 0 to 1. */
  async keepProgress(id: string, share: number): Promise<void> {
    await together(this.redis.multi().set(key("progress", id), share, "EX", PROGRESS_S).del(key("part", id)));
  }

  /** Undefined for a job that no worker is at, or that tells of no progress. */
  async progress(ids: readonly string[]): Promise<(number | undefined)[]> {
    const shares = ids.length > 0 ? await this.redis.mget(ids.map((id) => key("progress", id))) : [];
    return shares.map((share) => (Number(share) > 0 ? Math.min(1, Number(share)) : undefined));
  }

  /** What a stopped job had simulated. It lies apart from the results, so that no later run takes it for a whole batch. */
  async keepPart(id: string, tally: unknown): Promise<void> {
    await together(this.redis.multi().set(key("part", id), packed(tally), "EX", LEASE_S).del(key("progress", id)));
  }

  part(id: string): Promise<unknown> {
    return this.tallyAt(key("part", id));
  }

  /** Sends an input unless it is there, in pieces that neither end blocks on, and renews its expiry. */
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
      // Half an input would keep a full server full.
      await this.redis.del(name);
      throw error;
    }
  }

  /** Undefined if it has expired, or is not what its digest says. */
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
