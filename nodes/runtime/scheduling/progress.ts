import { tenths } from "../../../src/base/units";
import type { OnTrouble } from "../../../src/cluster/client";
import type { Progress } from "../../../src/experiment/run/monte-carlo";
import { RUN } from "../../../src/flow/script";
import { own, type Message } from "../messages/message";
import type { Run } from "../results/run";
import type { StatusLine } from "../status";

/** With this much link margin and no errors so far, errors are unlikely to come. */
const WIDE_MARGIN_DB = 6;
const ENOUGH_TRIALS = 1000;

/** A long time in a unit that is easier to take in than seconds. */
function inLargerUnit(seconds: number): string {
  if (seconds < 120) return "";
  return seconds < 7200 ? ` (${Math.round(seconds / 60)} min)` : ` (${Math.round(seconds / 3600)} h)`;
}

/** Shows how far a node has come with all the points of a sweep, or all the links of a network, or why it waits. */
export class WholeProgress {
  private run = { id: "", started: 0, share: 0 };
  private latest = { text: "", secondsLeft: 0 };
  private waiting: { readonly trouble: string; readonly since: number } | undefined;

  constructor(private readonly status: StatusLine) {}

  /** A node that waits for its cluster stays busy and can be stopped. The estimate of time left ignores the wait. */
  readonly onTrouble: OnTrouble = (trouble) => {
    if (trouble === this.waiting?.trouble) return;
    const since = this.waiting?.since ?? performance.now();
    if (!trouble) this.run.started += performance.now() - since;
    this.waiting = trouble ? { trouble, since } : undefined;
    this.show(this.latest.text, this.latest.secondsLeft);
  };

  /** Starts on one message, and gives the listener for its progress. */
  begin(msg: Message, marginDb: number | undefined): (progress: Progress) => void {
    const [sweep, { index, count } = { index: 0, count: 1 }] = [own(msg, "sweep"), own(msg, "network")];
    if (sweep ? sweep.id !== this.run.id : index === 0)
      this.run = { id: sweep?.id ?? "", started: performance.now(), share: 0 };
    const { run } = this;
    const shareBefore = run.share;
    if (msg[RUN]) this.status.follow(msg[RUN] as Run);
    const place = sweep
      ? `point ${sweep.index + 1} of ${sweep.points}: `
      : count > 1
        ? `link ${index + 1} of ${count}: `
        : "";
    this.waiting = undefined;
    this.show("starting", 0);
    return ({ share, errors, trials }) => {
      // With several branches each point arrives several times, but the overall progress must never go backwards.
      const done = Math.max(shareBefore, ((sweep?.index ?? 0) + (index + share) / count) / (sweep?.points ?? 1));
      run.share = Math.max(run.share, done);
      const secondsLeft = done && (((performance.now() - run.started) / 1000) * (1 - done)) / done;
      const inVain = errors === 0 && trials >= ENOUGH_TRIALS && marginDb !== undefined && marginDb > WIDE_MARGIN_DB;
      const suffix = inVain ? `; no errors, at a margin of ${tenths(marginDb)} dB` : inLargerUnit(secondsLeft);
      const text = `${place}${Math.floor(100 * share)}%, ${Math.ceil(secondsLeft)} s left${place && " in all"}${suffix}`;
      this.show(text, secondsLeft);
    };
  }

  private show(text: string, secondsLeft: number): void {
    this.latest = { text, secondsLeft };
    this.status.show("busy", this.waiting?.trouble ?? text, { progress: { share: this.run.share, secondsLeft } });
  }
}
