import type { Node, NodeStatus } from "node-red";
import { counted } from "../../src/base/units";
import type { NodeState } from "./results/node-states";
import type { Run } from "./results/run";
import { Throttle } from "./throttle";
import type { Timers } from "./timers";

const TONES = {
  done: { fill: "green", shape: "dot" },
  busy: { fill: "blue", shape: "ring" },
  doubt: { fill: "yellow", shape: "dot" },
  idle: { fill: "grey", shape: "ring" },
  error: { fill: "red", shape: "ring" },
} satisfies Record<string, NodeStatus>;

export type Tone = keyof typeof TONES;

/** Ends the status of a result that carries a doubt from an earlier node. */
export const IN_DOUBT = " (in doubt)";
/** Ends that of the node which raised it. */
export const SEE_DOUBT = " (doubt: see the WBAN sidebar)";

/** What the sidebar shows besides. */
type More = Pick<NodeState, "doubts" | "progress">;

const INTERVAL_MS = 100;
const LONGEST = 120;
const MOST_DOUBTS = 12;

/**
 * A node's status line. It tells of a whole run, not of its last message alone. Each update crosses to every open
 * editor, so a flood of them is thinned out.
 */
export class StatusLine {
  private readonly throttle: Throttle<[Tone, string]>;
  private tone: Tone | undefined;
  private closed = false;
  private run: Run | undefined;
  private readonly doubtsIn = new WeakMap<Run, readonly string[]>();
  private latest: Parameters<StatusLine["show"]> | undefined;

  constructor(
    private readonly node: Node,
    timers: Timers,
    /** Hears all of it, at once and in full. */
    private readonly listener: (tone: Tone, text: string, more?: More) => void,
  ) {
    this.throttle = new Throttle(timers, INTERVAL_MS, ([tone, text]) =>
      node.status({ ...TONES[tone], text: text.length > LONGEST ? `${text.slice(0, LONGEST - 1)}…` : text }),
    );
  }

  /** What is shown from now on is of this run. */
  follow(run: Run): void {
    if (run !== this.run) this.latest = undefined;
    this.run = run;
  }

  /** A gap may come after the node's last message. */
  readonly onGap = (run: Run): void => {
    if (run === this.run && this.latest) this.show(...this.latest);
  };

  show(given: Tone, words: string, more?: More): void {
    if (this.closed) return;
    this.latest = [given, words, more];
    const { run } = this;
    let doubts = run ? this.doubtsIn.get(run) : more?.doubts;
    if (run && more?.doubts?.length)
      this.doubtsIn.set(run, (doubts = [...new Set([...(doubts ?? []), ...more.doubts])].slice(0, MOST_DOUBTS)));
    const isResult = given === "done" || given === "doubt";
    const gaps = isResult ? run?.countGapsAt(this.node.id) : 0;
    const suffix = (given === "done" && doubts?.length ? IN_DOUBT : "") + (gaps ? `; ${counted(gaps, "gap")}` : "");
    const [tone, text]: [Tone, string] = [suffix ? "doubt" : given, words + suffix];
    this.listener(tone, text, { ...more, doubts });
    // A first error, or the recovery from one, must not be thinned out.
    if ((tone === "error") !== (this.tone === "error")) this.throttle.stop();
    this.tone = tone;
    this.throttle.offer([tone, text]);
  }

  /** A result, which is in doubt also if some messages of its sequence never came. */
  showResult(text: string, doubtful: boolean, missing = 0): void {
    const suffix = missing ? `; ${missing} never came` : doubtful ? IN_DOUBT : "";
    this.show(suffix ? "doubt" : "done", text + suffix);
  }

  close(): void {
    this.closed = true;
    this.throttle.stop();
    this.node.status({});
  }
}
