import type { Queue, QueueEvents } from "bullmq";
import type { Redis } from "ioredis";
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { WbanError } from "../base/errors";
import { isRecord } from "../base/objects";
import { PACKAGE_VERSION } from "../platform/package";
import { type AnyBatch, type Executor } from "../experiment/run/batch";
import { unlessAborted } from "../experiment/run/pipeline";
import { WRAP_UP_MS } from "../platform/threads";
import { type RedisAddress, describeAddress } from "./connection";
import { Engine } from "./engine";
import { type Job, QUEUE, type Receipt, jobId, jobOf, members } from "./protocol";
import { checkServer, troubleOf } from "./refusals";
import { KEPT, Store } from "./store";
import { Waiting } from "./waiting";
import type { ThreadResult } from "../platform/thread-main";

const WATCH_MS = 1000;
const MAX_CAPACITY = 2048;
const KEPT_FAILURES = { age: KEPT.seconds, count: 1000 };
/** When Redis has refused commands for this long, the waiting runs fail. */
const REFUSED_MS = 2500;
const PART_CHECK_MS = 100;
/** When a job has been in the queue for this long, the user is told that all workers are busy. */
const QUEUED_MS = 2500;
const ALL_BUSY = "no free worker: all are busy with other runs";

/** A listener that gets the reason why batches are waiting, or undefined when they are not waiting. */
export type OnTrouble = (sentence: string | undefined) => void;

interface Waiter {
  settle(outcome: ThreadResult): void;
  readonly onTrouble: OnTrouble;
  readonly onShare: ((share: number) => void) | undefined;
}

interface Pending {
  readonly job: Job;
  readonly inputs: AnyBatch["inputs"];
  readonly waiters: Set<Waiter>;
  readonly sentAt: number;
  checkedAt: number;
}

const ignore = (): void => undefined;

/** Sends batches through BullMQ. Results arrive as events; `watch` polls for missed results and for lost jobs. */
export class ClusterClient {
  private readonly id = randomUUID();
  private readonly redis: Redis;
  private readonly store: Store;
  private readonly queue: Queue<Job, Receipt>;
  private readonly events: QueueEvents;
  private readonly pending = new Map<string, Pending>();
  private readonly removals = new Set<Promise<unknown>>();
  private readonly uploads = new Map<string, Promise<void>>();
  private readonly timer: NodeJS.Timeout;
  private checked: Promise<unknown> | undefined;
  private slots = 0;
  private failure: { error: unknown; since: number } | undefined;
  private watching = false;

  private constructor(
    private readonly engine: Engine,
    private readonly address: RedisAddress,
    private readonly waiting: Waiting,
    private readonly warn: (sentence: string) => void,
  ) {
    this.redis = engine.connect(this.fail);
    this.store = new Store(this.redis);
    // BullMQ's own version check is skipped, because checkServer does that job.
    const options = { connection: this.redis, skipVersionCheck: true };
    const streams = { events: { maxLen: 1000 } };
    this.queue = new engine.bullmq.Queue<Job, Receipt>(QUEUE, { ...options, streams }).on("error", ignore);
    this.events = new engine.bullmq.QueueEvents(QUEUE, options).on("error", ignore);
    this.events.on("completed", ({ jobId: id, returnvalue }) => void this.collect(id, returnvalue).catch(this.fail));
    this.redis.on("ready", () => {
      this.checked = this.failure = undefined;
      void this.watch(true);
    });
    this.timer = setInterval(() => void this.watch(), WATCH_MS);
  }

  /** Runs fail when Redis or all workers have been unavailable for `waitS` seconds. 0 means no limit. */
  static async open(address: RedisAddress, waitS: number, warn: (sentence: string) => void): Promise<ClusterClient> {
    return new ClusterClient(await Engine.load(address), address, new Waiting(waitS), warn);
  }

  /** `onTrouble` is called about once a second, while this executor has batches under way. */
  executor(onTrouble: OnTrouble): Executor {
    const capacity = (): number => Math.min(MAX_CAPACITY, 2 + Math.ceil(1.5 * this.slots));
    const { waiting } = this;
    void this.watch(true);
    return {
      get capacity() {
        return capacity();
      },
      get trouble() {
        return waiting.trouble;
      },
      get waitedS() {
        return waiting.limitS > 0 ? waiting.totalS : undefined;
      },
      run: (batch, signal, onShare) => this.run(batch, signal, { onTrouble, onShare }),
    };
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.failAll("The cluster connection was closed.");
    const tidied = Promise.allSettled(this.removals).then(() =>
      this.redis.status === "ready" ? this.store.expireQueue() : undefined,
    );
    await this.engine.close([tidied.finally(() => this.queue.close()), this.events.close()]);
  }

  private readonly fail = (error: unknown): void => {
    this.failure = { error, since: this.failure?.since ?? performance.now() };
  };

  private run<Result>(batch: AnyBatch, signal: AbortSignal, listeners: Omit<Waiter, "settle">): Promise<Result> {
    if (this.waiting.isOverdue) return Promise.reject(new WbanError(this.givingUp()));
    const job = jobOf(batch);
    const id = jobId(job);
    const pending = this.pending.get(id) ?? {
      job,
      inputs: batch.inputs,
      waiters: new Set<Waiter>(),
      sentAt: performance.now(),
      checkedAt: 0,
    };
    return new Promise((resolve, reject) => {
      const abandon = (): void => {
        pending.waiters.delete(waiter);
        if (pending.waiters.size === 0) this.withdraw(id);
        void Promise.resolve(listeners.onShare && this.partialResultOf(id)).then((tally) =>
          waiter.settle(tally ? { tally } : { error: "The batch is no longer wanted." }),
        );
      };
      const waiter: Waiter = {
        ...listeners,
        settle(outcome) {
          signal.removeEventListener("abort", abandon);
          if ("tally" in outcome) resolve(outcome.tally as Result);
          else reject(new WbanError(outcome.error));
        },
      };
      signal.addEventListener("abort", abandon);
      pending.waiters.add(waiter);
      if (this.pending.has(id)) return;
      this.pending.set(id, pending);
      this.submit(id, pending).catch(this.fail);
    });
  }

  /** Adding an existing job does nothing, so a repeated call is safe: it fetches a result or replaces a lost job. */
  private async submit(id: string, pending: Pending): Promise<void> {
    // While Redis is unavailable, commands would pile up in memory. `watch` submits the job once Redis is back.
    if (this.redis.status !== "ready") return;
    const again = pending.checkedAt !== 0;
    pending.checkedAt = performance.now();
    await this.check();
    const tally = await this.store.result(id);
    if (tally) return this.settle(id, { tally });
    await Promise.all(pending.inputs.map((input) => this.upload(input)));
    if (!this.pending.has(id)) return;
    await this.store.lease(id, this.id);
    // A failed job stays in Redis until this client has seen it. Otherwise the job would be added again for ever.
    await this.queue.add("batch", pending.job, { jobId: id, removeOnComplete: true, removeOnFail: KEPT_FAILURES });
    await this.store.expireQueue(id);
    if (!this.pending.has(id)) return this.withdraw(id);
    const reason = again && (await this.queue.getJob(id))?.failedReason;
    if (reason)
      this.settle(id, { error: `The workers gave up a batch (${reason}). See their logs, or use shorter packets.` });
  }

  private check(): Promise<unknown> {
    return (this.checked ??= checkServer(this.redis, this.address).then((warning) => warning && this.warn(warning)));
  }

  private upload(input: AnyBatch["inputs"][number]): Promise<void> {
    const upload =
      this.uploads.get(input.digest) ?? this.store.keepInput(input).finally(() => this.uploads.delete(input.digest));
    this.uploads.set(input.digest, upload);
    return upload;
  }

  private async collect(id: string, receipt: unknown): Promise<void> {
    if (!this.pending.has(id) || !isRecord(receipt)) return;
    if (typeof receipt.error === "string") return this.settle(id, { error: receipt.error });
    const tally = await this.store.result(id);
    if (tally) this.settle(id, { tally });
  }

  private settle(id: string, outcome: ThreadResult): void {
    const waiters = this.pending.get(id)?.waiters ?? [];
    if ("tally" in outcome) this.pending.delete(id);
    else this.withdraw(id);
    for (const waiter of waiters) waiter.settle(outcome);
  }

  private failAll(error: string): void {
    for (const id of [...this.pending.keys()]) this.settle(id, { error });
  }

  /** Removes a queued job. A running job cannot be removed, but its worker sees that the lease has gone. */
  private withdraw(id: string): void {
    this.pending.delete(id);
    if (this.redis.status !== "ready") return;
    const removal = (async () => {
      if (!(await this.store.unlease(id, this.id)) && !this.pending.has(id)) await this.queue.remove(id);
    })().catch(ignore);
    this.removals.add(removal);
    void removal.finally(() => this.removals.delete(removal));
  }

  /** The partial result of a withdrawn job. There is none if another run still wants the job. */
  private partialResultOf(id: string): Promise<unknown> {
    const late = AbortSignal.timeout(WRAP_UP_MS);
    const fetchPart = async (): Promise<unknown> => {
      await Promise.resolve().then(() => Promise.allSettled(this.removals));
      while (!late.aborted && !this.pending.has(id) && this.redis.status === "ready") {
        const [[share], wanted] = await Promise.all([this.store.progress([id]), this.store.isWanted(id)]);
        const tally = (await this.store.result(id)) ?? (await this.store.part(id));
        if (tally || wanted || share === undefined) return tally;
        await sleep(PART_CHECK_MS);
      }
      return undefined;
    };
    return unlessAborted(fetchPart().catch(ignore), late);
  }

  private async reportProgress(): Promise<void> {
    const followed = [...this.pending].filter(([, { waiters }]) => [...waiters].some(({ onShare }) => onShare));
    const shares = await this.store.progress(followed.map(([id]) => id));
    followed.forEach(([id], i) => {
      const share = shares[i];
      if (share) for (const { onShare } of this.pending.get(id)?.waiters ?? []) onShare?.(share);
    });
  }

  private givingUp(): string {
    const { trouble, limitS } = this.waiting;
    return `The run waited ${limitS} s for its cluster: ${trouble}. Put that right, and run again. To wait longer, raise the cluster's "Longest wait", or --wait of "wban run".`;
  }

  /** Whether all workers are busy with other clients' jobs, while ours have waited for `QUEUED_MS` or more. */
  private async isQueued(): Promise<boolean> {
    const [oldest] = this.pending.values();
    if (this.pending.size === 0 || performance.now() - oldest.sentAt < QUEUED_MS) return false;
    const active = await this.queue.getRanges(["active"], 0, -1);
    return active.length >= this.slots && !active.some((id) => this.pending.has(id));
  }

  /** Gives `sentence` to the listeners. Only time with a `trouble` counts towards the longest wait. */
  private report(trouble: string | undefined, sentence = trouble): void {
    this.waiting.hear(trouble);
    const listeners = new Set(
      [...this.pending.values()].flatMap(({ waiters }) => [...waiters].map(({ onTrouble }) => onTrouble)),
    );
    for (const onTrouble of listeners) onTrouble(sentence);
    if (this.waiting.isOverdue) this.failAll(this.givingUp());
  }

  private reportFailure(): void {
    const { words, remedy } = troubleOf(this.address, this.failure?.error);
    this.report(words);
    if (remedy && performance.now() - (this.failure?.since ?? Infinity) > REFUSED_MS)
      this.failAll(`${words}. ${remedy}.`);
  }

  private async watch(evenIfIdle = false): Promise<void> {
    if (this.pending.size === 0 && !evenIfIdle) return;
    if (this.redis.status !== "ready" || this.watching)
      return evenIfIdle || this.uploads.size > 0 ? undefined : this.reportFailure();
    this.watching = true;
    try {
      await this.check();
      const all = await members(this.redis);
      this.slots = all.reduce((sum, { version, slots }) => sum + (version === PACKAGE_VERSION ? slots : 0), 0);
      const stale = [...this.pending].filter(
        ([, { checkedAt }]) => this.failure || checkedAt === 0 || performance.now() - checkedAt > 2 * WATCH_MS,
      );
      await Promise.all(stale.map(([id, pending]) => this.submit(id, pending)));
      await this.store.expireQueue();
      await this.reportProgress();
      this.failure = undefined;
      const refused = `no worker of version ${PACKAGE_VERSION}; one of version ${all[0]?.version} is refused`;
      const missing = all.length
        ? refused
        : `no worker at ${describeAddress(this.address)}: start one with "wban worker"`;
      if (this.slots === 0) this.report(missing);
      else this.report(undefined, (await this.isQueued()) ? ALL_BUSY : undefined);
    } catch (error) {
      this.fail(error);
      this.reportFailure();
    } finally {
      this.watching = false;
    }
  }
}
