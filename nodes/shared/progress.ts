import { tenths } from "../../src/base/units";
import type { Progress } from "../../src/experiment/monte-carlo";
import { RUN } from "../../src/flow/script";
import { own, type Message } from "./message";
import type { Run } from "./run";
import type { StatusLine } from "./status";

/** With this much margin and no errors so far, none is likely to come. */
const WIDE_MARGIN_DB = 6;
const ENOUGH_TRIALS = 1000;

/** Shows how far a node has come with all the points of a sweep, or all the links of a network. */
export class WholeProgress {
  private run = { id: "", started: 0, share: 0 };

  constructor(private readonly status: StatusLine) {}

  /** Starts on one message, and gives the listener for its progress. */
  begin(msg: Message, marginDb: number | undefined): (progress: Progress) => void {
    const [sweep, { index, count } = { index: 0, count: 1 }] = [own(msg, "sweep"), own(msg, "network")];
    if (sweep ? sweep.id !== this.run.id : index === 0)
      this.run = { id: sweep?.id ?? "", started: performance.now(), share: 0 };
    const { run } = this;
    if (msg[RUN]) this.status.follow(msg[RUN] as Run);
    const place = sweep
      ? `point ${sweep.index + 1} of ${sweep.points}: `
      : count > 1
        ? `link ${index + 1} of ${count}: `
        : "";
    this.status.show("busy", "starting", { progress: { share: run.share, secondsLeft: 0 } });
    return ({ share, errors, trials }) => {
      // Several branches bring each point several times, and the whole must not go back.
      run.share = Math.max(run.share, ((sweep?.index ?? 0) + (index + share) / count) / (sweep?.points ?? 1));
      const secondsLeft = run.share && (((performance.now() - run.started) / 1000) * (1 - run.share)) / run.share;
      const inVain = errors === 0 && trials >= ENOUGH_TRIALS && marginDb !== undefined && marginDb > WIDE_MARGIN_DB;
      const remark = inVain ? `; no errors, at a margin of ${tenths(marginDb)} dB` : "";
      const text = `${place}${Math.floor(100 * share)}%, ${Math.ceil(secondsLeft)} s left${place && " in all"}${remark}`;
      this.status.show("busy", text, { progress: { share: run.share, secondsLeft } });
    };
  }
}
