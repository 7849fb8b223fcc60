import type { NodeAPI } from "node-red";
import type { Channel } from "../../src/channel/types";
import { BUDGET_TOPIC, linkBudget } from "../../src/charts/budget";

const DELAY_MS = 60;

/** A sweep's many messages leave the budget of a single link in view for this long. */
const HOLD_MS = 2000;

let latest: Channel | undefined;
let singleAt = -Infinity;

/** Shows a channel's link budget in the sidebar. It waits a moment, for the later stages to complete it. */
export function publishBudget(RED: NodeAPI, channel: Channel, swept: boolean): void {
  if (!swept) singleAt = performance.now();
  else if (performance.now() - singleAt < HOLD_MS) return;
  if (!latest) {
    setTimeout(() => {
      if (latest) RED.comms.publish(BUDGET_TOPIC, linkBudget(latest), true);
      latest = undefined;
    }, DELAY_MS).unref();
  }
  latest = channel;
}
