import { answering } from "../../processes/answer";
import type { Parcel } from "../../processes/parcel";
import type * as Node from "../../processes/serve";
import { postParcel } from "./serial";

/** A browser does not tell how much memory a worker has used. */
const peakBytes = (): number => 0;

export const serveTasks: typeof Node.serveTasks = (tasks) => {
  self.onmessage = ({ ports: [port] }) => {
    const answer = answering(tasks, (parcel) => postParcel(port, parcel), peakBytes);
    port.onmessage = ({ data }: MessageEvent<Parcel>) => answer(data);
  };
};
