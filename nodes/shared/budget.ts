import type { NodeAPI } from "node-red";
import type { Channel } from "../../src/channel/types";
import { BUDGET_TOPIC, linkBudget } from "../../src/charts/budget";

const DELAY_MS = 60;

let latest: Channel | undefined;

/** Shows a channel's link budget in the sidebar. It waits a moment, for the later stages to complete it. */
export function publishBudget(RED: NodeAPI, channel: Channel): void {
  if (!latest) {
    setTimeout(() => {
      if (latest) RED.comms.publish(BUDGET_TOPIC, linkBudget(latest), true);
      latest = undefined;
    }, DELAY_MS).unref();
  }
  latest = channel;
}
