import { WbanError } from "../../../base/errors";
import { inSlices } from "../../clock";
import type { Reply, Request } from "../../processes/answer";
import { type Parcel, pack, unpack } from "../../processes/parcel";
import type * as Node from "../../processes/worker-process";
import { askForWorker } from "../workers";
import { postParcel } from "./serial";

/** Runs tasks, one at a time, in a web worker. */
export class WorkerProcess implements Pick<Node.WorkerProcess, keyof Node.WorkerProcess> {
  private readonly worker = askForWorker(() =>
    this.stop(new WbanError("A web worker has failed. Close other tabs to free some memory, and try again.")),
  );
  private failure: Error | undefined;
  private fail: ((reason: Error) => void) | undefined;

  get alive(): boolean {
    return this.failure === undefined;
  }

  stop(reason = new Error("The web worker was stopped.")): Error {
    this.failure ??= reason;
    this.worker.end();
    this.fail?.(this.failure);
    return this.failure;
  }

  async run(request: Request, signal: AbortSignal, onProgress?: (words: string) => void): Promise<unknown> {
    const abort = (): void => void this.stop(signal.reason as Error);
    signal.addEventListener("abort", abort);
    try {
      const parcel = await inSlices(pack(request), signal);
      return await new Promise((resolve, reject) => {
        this.fail = reject;
        if (this.failure) throw this.failure;
        const hear = (reply: Reply): void => {
          if ("progress" in reply) onProgress?.(reply.progress);
          else if ("result" in reply) resolve(reply.result);
          else reject(reply.refusal ? new WbanError(reply.error) : new Error(reply.error));
        };
        this.worker.port.onmessage = ({ data }: MessageEvent<Parcel>) =>
          void inSlices(unpack(data, true)).then((reply) => hear(reply as Reply), reject);
        postParcel(this.worker.port, parcel);
      });
    } finally {
      signal.removeEventListener("abort", abort);
    }
  }
}
