import type { Node, NodeStatus } from "node-red";
import { Throttle } from "./throttle";

const TONES = {
  done: { fill: "green", shape: "dot" },
  busy: { fill: "blue", shape: "ring" },
  doubt: { fill: "yellow", shape: "dot" },
  idle: { fill: "grey", shape: "ring" },
  error: { fill: "red", shape: "ring" },
} satisfies Record<string, NodeStatus>;

export type Tone = keyof typeof TONES;

const INTERVAL_MS = 100;
const LONGEST = 120;

/** A node's status line. Each update crosses to every open editor, so a flood of them is thinned out. */
export class StatusLine {
  private readonly throttle = new Throttle(INTERVAL_MS);
  private tone: Tone | undefined;
  private closed = false;

  constructor(private readonly node: Node) {}

  /** Text given as a function is only made if it is shown. */
  show(tone: Tone, text: string | (() => string)): void {
    if (this.closed) return;
    // A first error, or the recovery from one, must not be thinned out.
    if ((tone === "error") !== (this.tone === "error")) this.throttle.stop();
    this.tone = tone;
    this.throttle.run(() => {
      const whole = typeof text === "string" ? text : text();
      this.node.status({ ...TONES[tone], text: whole.length > LONGEST ? `${whole.slice(0, LONGEST - 1)}…` : whole });
    });
  }

  close(): void {
    this.closed = true;
    this.throttle.stop();
    this.node.status({});
  }
}
