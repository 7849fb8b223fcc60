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

/** The status suffix for a result that carries a doubt from an earlier node. */
export const IN_DOUBT = " (in doubt)";
/** The status suffix for the node that raised the doubt. */
export const SEE_DOUBT = " (doubt: see the WBAN sidebar)";

/** The details that the sidebar shows in addition to the status text. */
type More = Pick<NodeState, "doubts" | "progress">;

const INTERVAL_MS = 100;
const LONGEST = 120;
const MOST_DOUBTS = 12;

/**
 * A node's status line. It describes a whole run, and not just the last message. Each update is sent to every open
 * editor, so the updates are throttled.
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
    /** Receives every update at once, neither throttled nor shortened. */
    private readonly listener: (tone: Tone, text: string, more?: More) => void,
  ) {
    this.throttle = new Throttle(timers, INTERVAL_MS, ([tone, text]) =>
      node.status({ ...TONES[tone], text: text.length > LONGEST ? `${text.slice(0, LONGEST - 1)}…` : text }),
    );
  }

  /** Sets the run that later statuses describe. */
  follow(run: Run): void {
    if (run !== this.run) this.latest = undefined;
    this.run = run;
  }

  /** Shows the status again with the new count of gaps, because a gap may arise after the node's last message. */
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
    // A first error, or the recovery from one, must not be throttled.
    if ((tone === "error") !== (this.tone === "error")) this.throttle.stop();
    this.tone = tone;
    this.throttle.offer([tone, text]);
  }

  /** Shows a result. It is also marked as doubtful if some messages of its sequence never arrived. */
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
