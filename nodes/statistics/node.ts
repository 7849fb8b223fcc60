import { snapshot } from "../../src/base/objects";
import { freshSlice, overdue } from "../../src/platform/clock";
import { requireChannel } from "../../src/link/chain/adopt";
import { experimentOf } from "../../src/link/chain/recipe";
import type { Stop } from "../../src/experiment/rows/row";
import { Counter } from "../../src/experiment/rows/counter";
import { number } from "../../src/params/fields";
import { Gatherer, type Closing, type Gathered } from "../runtime/messages/gatherer";
import { isReset, own } from "../runtime/messages/message";
import { branchAfter } from "../runtime/messages/branches";
import { Rows } from "../runtime/results/rows";
import { Revisions } from "../runtime/messages/cancellation";
import { asParts, newSequenceId, partsOf, restoreSweep, withParts } from "../runtime/messages/sequences";
import type { Work } from "../runtime/scheduling/work";
import { defineNode } from "../runtime/wrapper";
import { groupKey, placeAmongTrials, type Group } from "./groups";

const fields = {
  idleSeconds: number({
    label: "Give up after",
    help: "How long the node waits for another message before it sends its rows. This applies to messages that belong to no sequence, and to a sequence that has lost messages.",
    unit: "s",
    default: 1.5,
    min: 0.05,
    max: 86_400,
  }),
};

/** Each group holds about 50 kB of histograms. */
const MAX_GROUPS = 1000;

const STOPS: Readonly<Record<Closing, Stop>> = {
  whole: "complete",
  asked: "complete",
  short: "incomplete",
  silence: "idle",
  cancelled: "cancelled",
};

export = defineNode({ type: "wban-statistics", title: "statistics", group: "experiment", fields }, (host) => {
  const rows = new Rows(host);

  async function sendRows({ state, closing, missing }: Gathered<Map<string, Group>>, work: Work): Promise<void> {
    const id = newSequenceId(host.RED);
    for (const [index, { counter, experiment, first }] of [...state.values()].entries()) {
      if (overdue()) await freshSlice();
      const result = await work.run("resultOf", ...counter.counted(STOPS[closing]));
      if (missing > 0) result.row.missing = missing;
      const msg = host.clone(first);
      const parts = asParts(msg.parts);
      // The rows replace the trials in their sequence. The rows of a network's links stay in the links' sequence.
      if (parts && !own(msg, "sweep"))
        msg.parts =
          experiment.linkIndex > 0
            ? withParts(parts, asParts(parts.parts)?.parts)
            : partsOf(id, index, state.size, parts.parts);
      const branch = branchAfter(host, own(msg, "branch"));
      work.send(rows.placed(rows.make(msg, snapshot(experiment), result, branch, result.doubts)));
    }
  }

  const gatherer = new Gatherer(host, sendRows);
  const revisions = new Revisions(() => gatherer.flush("cancelled"));

  return {
    async input(msg, work) {
      if (isReset(msg)) return gatherer.flush("cancelled");
      if (!revisions.admit(msg)) return;
      const { idleSeconds } = host.settings.paramsFor(msg);
      if (!("complete" in msg) || typeof msg.payload === "object") {
        const channel = requireChannel(await work.adopt(msg.payload), "statistics");
        restoreSweep(msg, channel);
        const key = groupKey(msg, channel);
        const place = placeAmongTrials(msg, channel, key, idleSeconds);
        let full = false;
        const create = (): Map<string, Group> => new Map();
        gatherer.add(msg, work, place, create, (groups) => {
          const group = groups.get(key) ?? {
            counter: new Counter(channel),
            experiment: experimentOf(channel),
            first: { ...msg, payload: undefined },
          };
          groups.set(key, group);
          group.counter.add(channel);
          host.status.show("busy", `${group.counter.trials}${place.once ? ` of ${place.parts?.count}` : ""} trials`);
          full = groups.size >= MAX_GROUPS;
        });
        if (full) gatherer.flush("silence");
      }
      gatherer.completeIf(msg);
    },
    close: () => gatherer.end(),
  };
});
