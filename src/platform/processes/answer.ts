// What a worker does with a request, on any platform.
import { listenToProgress } from "../../base/effort";
import { WbanError, messageOf } from "../../base/errors";
import { inSlices } from "../clock";
import { type Parcel, pack, smallParcel, unpack } from "./parcel";

export interface Request {
  readonly name: string;
  readonly args: readonly unknown[];
}

export type Answer = ({ result: unknown } | { error: string; refusal: boolean }) & { readonly peakBytes: number };
export type Reply = Answer | { readonly progress: string };

export type Tasks = Readonly<Record<string, (...args: never[]) => unknown>>;

const PROGRESS_MS = 200;

/** Returns the handler for a worker's requests. It gives `reply` the task's progress, and then its answer. */
export function answering(
  tasks: Tasks,
  reply: (parcel: Parcel) => void,
  peakBytes: () => number,
): (request: Parcel) => void {
  let reportedAt = 0;
  listenToProgress((words) => {
    if (performance.now() - reportedAt < PROGRESS_MS) return;
    reportedAt = performance.now();
    reply(smallParcel({ progress: words() } satisfies Reply));
  });
  async function answer(parcel: Parcel): Promise<Parcel> {
    reportedAt = performance.now();
    try {
      const { name, args } = (await inSlices(unpack(parcel, false))) as Request;
      const result = await tasks[name](...(args as never[]));
      return await inSlices(pack({ result, peakBytes: peakBytes() } satisfies Answer));
    } catch (error) {
      const refusal = error instanceof WbanError;
      return smallParcel({ error: messageOf(error), refusal, peakBytes: peakBytes() } satisfies Answer);
    }
  }
  return (parcel) => void answer(parcel).then(reply);
}
