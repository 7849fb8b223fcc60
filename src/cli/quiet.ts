import { setTimeout as sleep } from "node:timers/promises";
import { activity } from "../base/activity";
import { type CoreNode, Holders } from "../flow/holders";
import type { Wiring } from "../flow/wiring";
import type { NodeRed } from "./runtime";

const TICK_MS = 25;
const QUIET_TICKS = 8;
/** A wait for a core node is reported once it has lasted this many ticks. */
const REPORT_TICKS = 80;

const nameOf = ({ name, type }: CoreNode): string => (name ? `the ${type} node "${name}"` : `a ${type} node`);

/** Detects the end of a flow's work: no message moves, no node is busy, and no core node has more to send. */
export class QuietWatch {
  private readonly holders: Holders;
  private moved = false;
  private waitsForCoreNodes = true;

  constructor({ hooks }: Pick<NodeRed, "hooks">, wiring: () => Wiring) {
    this.holders = new Holders((id) => wiring().nodes.get(id)?.saved);
    hooks.add("onReceive", (event) => {
      this.moved = true;
      this.holders.onReceive(event);
    });
    hooks.add("onComplete", this.holders.onComplete);
  }

  /** Stops waiting for core nodes. */
  hurry(): void {
    this.waitsForCoreNodes = false;
  }

  async untilQuiet(say: (line: string) => void): Promise<void> {
    for (let quiet = 0, still = 0; quiet < QUIET_TICKS;) {
      await sleep(TICK_MS);
      const busy = this.waitsForCoreNodes ? this.holders.busy() : [];
      still = this.moved ? 0 : still + 1;
      quiet = this.moved || activity.pending > 0 || busy.length > 0 ? 0 : quiet + 1;
      this.moved = false;
      if (still === REPORT_TICKS) for (const node of busy) say(`waiting: ${nameOf(node)} holds a message`);
    }
    for (const node of this.holders.stuck())
      say(`warning: ${nameOf(node)} still holds messages, and waits for others that never came`);
  }
}
