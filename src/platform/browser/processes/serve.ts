import { answering } from "../../processes/answer";
import type { Parcel } from "../../processes/parcel";
import type * as Node from "../../processes/serve";
import { postParcel } from "./serial";

export const serveTasks: typeof Node.serveTasks = (tasks) => {
  // A browser does not tell how much memory a worker has used.
  const answer = answering(
    tasks,
    (parcel) => postParcel(self, parcel),
    () => 0,
  );
  self.onmessage = ({ data }: MessageEvent<Parcel>) => answer(data);
};
