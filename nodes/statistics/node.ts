import { requireChannel } from "../../src/chain/adopt";
import type { Stop } from "../../src/experiment/row";
import { number } from "../../src/params/fields";
import { IdleTimer } from "../shared/idle";
import { isReset } from "../shared/message";
import { rowMessage } from "../shared/rows";
import { Revisions, SweepRun } from "../shared/runs";
import { defineNode } from "../shared/wrapper";
import { type Group, Groups } from "./groups";

const fields = {
  idleSeconds: number({
    label: "Give up after",
    help: "When no message has come for this long, the rows go out with what they have.",
    unit: "s",
    default: 1.5,
    min: 0.05,
    max: 86_400,
  }),
};

export = defineNode({ type: "wban-statistics", title: "statistics", group: "experiment", fields }, (host) => {
  const groups = new Groups((group) => finish(group));
  const idle = new IdleTimer(() => finishAll());
  const revisions = new Revisions(() => finishAll("cancelled"));

  function finish(group: Group, reason?: Stop): void {
    const { counter, first, sweep } = group;
    groups.remove(group);
    if (groups.open.size === 0) idle.stop();
    const ending = SweepRun.of(first)?.signal.reason as string | undefined;
    if (ending === "deployed") return;
    try {
      const missing = sweep ? sweep.trials - counter.trials : 0;
      const stop = reason ?? (!sweep ? "idle" : missing === 0 ? "complete" : ending ? "cancelled" : "incomplete");
      const result = counter.result(stop);
      if (missing > 0) result.row.missing = missing;
      host.send(rowMessage(host, first, counter.sample, result));
    } catch (error) {
      host.fail(error, first);
    }
  }

  function finishAll(reason?: Stop): void {
    for (const group of groups.open.values()) finish(group, reason);
  }

  return {
    input(msg) {
      if (isReset(msg)) return finishAll("cancelled");
      if (!revisions.admit(msg)) return;
      const { idleSeconds } = host.settings.paramsFor(msg);
      const complete = "complete" in msg;
      if (!complete || typeof msg.payload === "object") {
        const group = groups.add(msg, requireChannel(msg.payload, "statistics"));
        const { counter, sweep } = group;
        host.status.show("busy", () => `${counter.trials}${sweep ? ` of ${sweep.trials}` : ""} trials`);
        idle.restart(idleSeconds);
        if (counter.trials === sweep?.trials) finish(group);
      }
      if (complete) finishAll("complete");
    },
    close() {
      idle.stop();
      for (const { first } of groups.open.values()) SweepRun.of(first)?.end("deployed");
    },
  };
});
