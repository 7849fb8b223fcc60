import { quote } from "../base/errors";
import { isRecord } from "../base/objects";
import { PACKAGE_VERSION } from "../platform/package";
import type { AnyBatch } from "../experiment/run/batch";
import type { Input } from "../experiment/run/inputs";
import type { ThreadPool } from "../platform/threads";
import type { Job, Receipt } from "./protocol";
import type { Store } from "./store";

const LEASE_CHECK_MS = 400;

/** Runs jobs on a thread pool. A job is only data: the thread checks its recipe and counts like any user input. */
export class JobRunner {
  /** A cache of the last job's inputs, because the next job usually needs the same ones. */
  private inputs = new Map<string, Promise<Input | undefined>>();

  constructor(
    private readonly pool: ThreadPool,
    private readonly store: Store,
    private readonly describe: (error: unknown) => string,
  ) {}

  async run(id: string, job: unknown): Promise<Receipt> {
    if (!isRecord(job) || !isRecord(job.batch) || !isRecord(job.batch.experiment))
      return { error: "The job is not a batch of trials." };
    if (job.version !== PACKAGE_VERSION) {
      return {
        error: `A worker of version ${PACKAGE_VERSION} refused a job of version ${quote(job.version)}. Install one version on every machine.`,
      };
    }
    const unwanted = new AbortController();
    const checkLease = async (): Promise<void> => void ((await this.store.isWanted(id)) || unwanted.abort());
    let share = 0;
    const check = (): Promise<unknown> => Promise.all([checkLease(), share > 0 && this.store.keepProgress(id, share)]);
    const timer = setInterval(() => void check().catch(() => undefined), LEASE_CHECK_MS);
    try {
      await checkLease();
      const batch = !unwanted.signal.aborted && (await this.withInputs((job as unknown as Job).batch));
      if (!batch) return { unwanted: true };
      const tally = await this.pool.run(batch, unwanted.signal, (latest) => (share = latest));
      clearInterval(timer);
      if (unwanted.signal.aborted) {
        await this.store.keepPart(id, tally);
        return { unwanted: true };
      }
      await this.store.keepResult(id, tally);
      return { stored: true };
    } catch (error) {
      return unwanted.signal.aborted ? { unwanted: true } : { error: this.describe(error) };
    } finally {
      clearInterval(timer);
    }
  }

  /** The batch with its inputs fetched. Undefined if an input is missing; the client then sends that input again. */
  private async withInputs({ inputs: stored = [], bytes, ...batch }: Job["batch"]): Promise<AnyBatch | undefined> {
    const fetched = stored.map((input) => this.inputs.get(input.digest) ?? this.store.input(input));
    this.inputs = new Map(stored.map(({ digest }, i) => [digest, fetched[i]]));
    const found = await Promise.all(fetched).catch((error: unknown) => {
      this.inputs.clear();
      throw error;
    });
    const inputs = found.flatMap((input, i) => (input ? [{ ...input, step: stored[i].step }] : []));
    if (inputs.length === stored.length)
      return { ...batch, inputs, bytes: bytes > 0 && bytes < Infinity ? Number(bytes) : 0 };
    this.inputs.clear();
    return undefined;
  }
}
