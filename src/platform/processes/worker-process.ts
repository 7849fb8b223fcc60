import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { WbanError, messageOf } from "../../base/errors";
import { inSlices } from "../clock";
import { type Parcel, heapBytesOf, pack, unpack } from "./parcel";
import { readParcels, writeParcel } from "./pipe";
import type { Reply, Request } from "./answer";

const MB = 2 ** 20;
/** A worker that has grown past this size is ended after its task, which frees all its memory at once. */
const KEPT_BYTES = 400 * MB;
const OUT_OF_MEMORY = /out of memory|allocation failed|invalid (size|array length|string length|table size)/i;

const heapLimitMb = (): number => Math.round(getHeapStatistics().heap_size_limit / MB);

const MORE_MEMORY = "Use a smaller file or packet, or start Node-RED with a larger --max-old-space-size.";

const outOfMemory = (): WbanError =>
  new WbanError(`The worker ran out of memory, with a heap of ${heapLimitMb()} MB. ${MORE_MEMORY}`);

/** A full heap would end Node-RED, and the nodes that come next need room too. */
function whyNoRoom(bytes: number): WbanError | undefined {
  if (bytes < MB || bytes < getHeapStatistics().total_available_size / 2) return undefined;
  return new WbanError(
    `The result needs about ${Math.ceil(bytes / MB)} MB of memory, over half of what is left of Node-RED's ${heapLimitMb()} MB. ${MORE_MEMORY}`,
  );
}

/**
 * Runs tasks, one at a time. It is a process and not a thread, because one large allocation that fails in a thread
 * aborts its whole process.
 */
export class WorkerProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly inbox: Parcel[] = [];
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  /** `file` is a program that calls `serveTasks`. */
  constructor(file = join(__dirname, "../../tasks/serve.js")) {
    const program = [`--max-old-space-size=${heapLimitMb()}`, file];
    const child = (this.child = spawn(process.execPath, program, { windowsHide: true }));
    const broken = (error: unknown): void =>
      void this.stop(
        new WbanError(`The worker process failed (${messageOf(error)}). Free some memory, and try again.`),
      );
    let said = "";
    child.on("error", broken).on("close", (code, signal) => {
      // The kernel ends the largest process with SIGKILL when the machine's memory runs out.
      if (signal === "SIGKILL" || OUT_OF_MEMORY.test(said)) this.stop(outOfMemory());
      else broken(signal ?? `exit code ${code}`);
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => (said = (said + text).slice(-20_000)));
    child.stdin.on("error", () => undefined);
    readParcels(child.stdout.on("error", broken), (parcel) => {
      this.inbox.push(parcel);
      this.wake?.();
    });
  }

  get alive(): boolean {
    return this.failure === undefined;
  }

  stop(reason = new Error("The worker process was stopped.")): Error {
    this.failure ??= reason;
    this.child.kill("SIGKILL");
    this.wake?.();
    return this.failure;
  }

  async run(request: Request, signal: AbortSignal, onProgress?: (words: string) => void): Promise<unknown> {
    const abort = (): void => void this.stop();
    signal.addEventListener("abort", abort);
    this.keepAwake("ref");
    try {
      writeParcel(this.child.stdin, await inSlices(pack(request), signal));
      for (;;) {
        const parcel = await this.nextParcel();
        const refusal = whyNoRoom(heapBytesOf(parcel));
        if (refusal) throw this.stop(refusal);
        const reply = (await inSlices(unpack(parcel, true), signal)) as Reply;
        if ("progress" in reply) {
          onProgress?.(reply.progress);
          continue;
        }
        if (reply.peakBytes > KEPT_BYTES) this.stop();
        if ("result" in reply) return reply.result;
        if (reply.refusal) throw new WbanError(reply.error);
        throw OUT_OF_MEMORY.test(reply.error) ? outOfMemory() : new Error(reply.error);
      }
    } catch (error) {
      signal.throwIfAborted();
      throw error;
    } finally {
      signal.removeEventListener("abort", abort);
      this.keepAwake("unref");
    }
  }

  private async nextParcel(): Promise<Parcel> {
    for (;;) {
      const parcel = this.inbox.shift();
      if (parcel) return parcel;
      if (this.failure) throw this.failure;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** An idle worker must not keep its parent alive. */
  private keepAwake(how: "ref" | "unref"): void {
    const { stdin, stdout, stderr } = this.child;
    for (const handle of [this.child, stdin as Socket, stdout as Socket, stderr as Socket]) handle[how]();
  }
}
