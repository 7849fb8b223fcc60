import { randomUUID } from "node:crypto";
import { messageOf } from "../base/errors";
import { PACKAGE_VERSION } from "../platform/package";
import { ThreadPool } from "../platform/threads";
import { type RedisAddress, describeAddress } from "./connection";
import { Engine } from "./engine";
import { JobRunner } from "./job-runner";
import { HEARTBEAT_MS, type Member, QUEUE, type Receipt, announce, withdraw } from "./protocol";
import { checkServer, troubleOf } from "./refusals";
import { Store } from "./store";

/** Another worker takes over a dead worker's batch within about 9 s: the lock expires, and two checks see that. */
const LOCK_MS = 5000;
const STALLED_CHECK_MS = 2000;
/** A batch fails for good after this many workers have died while running it. */
const MAX_STALLS = 20;

/** Runs a cluster's batches on this machine's threads, until the returned function is called. */
export async function startWorker(
  address: RedisAddress,
  threads: number | "auto",
  log: (line: string) => void,
): Promise<() => Promise<void>> {
  const engine = await Engine.load(address);
  const pool = ThreadPool.acquire(threads);
  // The worker fetches one more job than it has threads, so that no thread waits for Redis.
  const member: Member = { id: randomUUID(), version: PACKAGE_VERSION, slots: pool.threads + 1 };

  let state = "";
  const report = (line: string): void => void (line === state || log((state = line)));
  const reportTrouble = (error: unknown): void => {
    const { words, remedy } = troubleOf(address, error);
    report(`${words}; trying again${remedy ? `. ${remedy}` : ""}`);
  };
  const redis = engine.connect(reportTrouble);
  const store = new Store(redis);
  const threadsText = `${pool.threads} ${pool.threads === 1 ? "thread" : "threads"}`;
  let checked: Promise<unknown> | undefined;

  /** The heartbeat, which announces this worker to the clients. A worker that Redis refuses is not announced. */
  async function heartbeat(): Promise<void> {
    if (redis.status !== "ready") return;
    try {
      await (checked ??= checkServer(redis, address).then((warning) => warning && log(`warning: ${warning}`)));
      await redis.eval("return 0", 0);
      await store.expireQueue();
      await announce(redis, member);
      report(`ready: version ${PACKAGE_VERSION}, ${threadsText}, Redis at ${describeAddress(address)}`);
    } catch (error) {
      reportTrouble(error);
    }
  }
  redis.on("ready", () => {
    checked = undefined;
    void heartbeat();
  });
  const timer = setInterval(() => void heartbeat(), HEARTBEAT_MS);

  const runner = new JobRunner(pool, store, (error) => {
    const { words, remedy } = troubleOf(address, error);
    return remedy ? `A worker says: ${words}. ${remedy}.` : messageOf(error);
  });
  const worker = new engine.bullmq.Worker<unknown, Receipt>(QUEUE, ({ id = "", data }) => runner.run(id, data), {
    connection: redis,
    concurrency: member.slots,
    lockDuration: LOCK_MS,
    stalledInterval: STALLED_CHECK_MS,
    maxStalledCount: MAX_STALLS,
    runRetryDelay: HEARTBEAT_MS,
    removeOnComplete: { count: 0 },
    // BullMQ's own version check is skipped, because checkServer does that job.
    skipVersionCheck: true,
  }).on("error", () => undefined);

  return async () => {
    clearInterval(timer);
    await engine.close([withdraw(redis, member), worker.close().then(() => store.expireQueue())], LOCK_MS);
    await pool.release();
  };
}
