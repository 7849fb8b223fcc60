import { checkReplayable, requireChannel } from "../../src/chain/adopt";
import { experimentOf } from "../../src/chain/recipe";
import type { Progress } from "../../src/experiment/monte-carlo";
import { MONTE_CARLO_FIELDS, runExperiment } from "../../src/experiment/run";
import { type Message, isReset, own } from "../shared/message";
import { TaskQueue } from "../shared/queue";
import { rowMessage } from "../shared/rows";
import { type Ending, Revisions, SweepRun, unanswered } from "../shared/runs";
import { type Send, defineNode } from "../shared/wrapper";
import { Executors } from "./executors";

const MAX_QUEUED = 1000;

const definition = {
  type: "wban-monte-carlo",
  title: "monte carlo",
  group: "experiment",
  fields: MONTE_CARLO_FIELDS,
  references: {
    cluster: {
      type: "wban-cluster",
      label: "Cluster",
      help: "Sends the work to other machines. With none, it runs on this one.",
    },
  },
} as const;

function describeProgress({ share, secondsLeft }: Progress, msg: Message): string {
  const sweep = own(msg, "sweep");
  const place = sweep ? `point ${sweep.index + 1} of ${sweep.points}: ` : "";
  return `${place}${Math.floor(100 * share)}%, ${Math.ceil(secondsLeft)} s left`;
}

export = defineNode(definition, (host) => {
  const queue = new TaskQueue(MAX_QUEUED, "Send one message a point, pace them with a sweep node, or send msg.reset.");
  const executors = new Executors(host);
  const jobs = new Set<{ controller: AbortController; run: SweepRun | undefined }>();
  const endAll = (reason: Ending): void => {
    for (const { controller, run } of jobs) {
      controller.abort(reason);
      run?.end(reason);
    }
  };
  const revisions = new Revisions(() => endAll("cancelled"));

  async function enqueue(msg: Message, send: Send, run: SweepRun | undefined): Promise<void> {
    queue.checkRoom();
    const params = host.settings.paramsFor(msg);
    const channel = requireChannel(msg.payload, definition.title);
    checkReplayable(channel, "Use a statistics node instead, which counts the messages that really travel the wires.");
    // The samples of a queue of messages would fill the memory, and the recipe is all that a run needs.
    const experiment = (msg.payload = experimentOf(channel));

    const job = { controller: new AbortController(), run };
    const { signal } = job.controller;
    const follow = (): void => job.controller.abort(run?.signal.reason);
    const release = run?.hold();
    run?.signal.addEventListener("abort", follow);
    jobs.add(job);
    unanswered.add(msg);
    return queue
      .add(async () => {
        if (signal.aborted) return;
        host.status.show("busy", "starting");
        const onProgress = (progress: Progress): void =>
          host.status.show("busy", () => describeProgress(progress, msg));
        const result = await runExperiment(experiment, params, await executors.get(params.workers), {
          signal,
          onProgress,
        });
        if (signal.reason === "deployed") host.status.show("idle", "stopped by a deploy");
        else send(rowMessage(host, msg, experiment, result));
      })
      .finally(() => {
        jobs.delete(job);
        unanswered.delete(msg);
        run?.signal.removeEventListener("abort", follow);
        release?.();
      });
  }

  return {
    input(msg, send) {
      if (isReset(msg)) return endAll("cancelled");
      const run = SweepRun.of(msg);
      if (!revisions.admit(msg) || run?.signal.aborted) return;
      if (!own(msg, "sweep")?.repeat) return enqueue(msg, send, run);
      host.warnOnce(
        "The sweep sends several trials of each point. This node makes its own trials, so it runs each point once.",
      );
    },
    writes: { cancel: () => endAll("cancelled") },
    close() {
      endAll("deployed");
      return executors.close();
    },
  };
});
