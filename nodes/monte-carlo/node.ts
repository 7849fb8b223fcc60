import { experimentOf } from "../../src/link/chain/recipe";
import type { Channel } from "../../src/link/channel/types";
import type { Chores } from "../../src/experiment/run/monte-carlo";
import { roughResult } from "../../src/experiment/run/rough";
import { resultWithDoubts } from "../../src/experiment/rows/row";
import { MONTE_CARLO_FIELDS, runExperiment } from "../../src/experiment/run/experiment";
import { outlineOf } from "../../src/experiment/run/sample";
import { refuseSweptSearch } from "../../src/experiment/sweep/unused";
import { runHere } from "../../src/tasks/run";
import { isReset, own, type Message } from "../runtime/messages/message";
import { branchAfter } from "../runtime/messages/branches";
import { fillWithRow, Rows, rulesOf } from "../runtime/results/rows";
import { roughRowListenersAfter } from "../runtime/results/rough-rows";
import { Cancelled, runWithStatus, type Work } from "../runtime/scheduling/work";
import { defineNode, type Host } from "../runtime/wrapper";
import { CLUSTER_REFERENCE, Executors } from "../runtime/scheduling/executors";
import { Jobs, ONE_TRIAL, type JobHandle } from "../runtime/scheduling/jobs";
import { WholeProgress } from "../runtime/scheduling/progress";

const definition = {
  type: "wban-monte-carlo",
  title: "monte carlo",
  group: "experiment",
  fields: MONTE_CARLO_FIELDS,
  references: CLUSTER_REFERENCE,
} as const;

const NOT_REPLAYABLE = "Use a statistics node instead, which counts the messages that really travel the wires.";

/** A run that is cancelled during planning still gives a row, with no trials, from the message's own channel. */
function choresOf(host: Host, signal: AbortSignal, outline: Channel): Chores {
  return {
    sampleOf: (experiment) =>
      runHere("sampleOf", [experiment])?.result ??
      runWithStatus(host, [signal], "sampleOf", [experiment]).catch((error: unknown) => {
        if (error instanceof Cancelled) return outline;
        throw error;
      }),
    resultOf: (...args) => runHere("resultOf", args)?.result ?? runWithStatus(host, [], "resultOf", args),
  };
}

export = defineNode(definition, (host) => {
  const progress = new WholeProgress(host.status);
  const executors = new Executors(host, progress.onTrouble);
  const jobs = new Jobs();
  const rows = new Rows(host);

  function enqueue(msg: Message, work: Work, channel: Channel): void {
    const params = host.settings.paramsFor(msg);
    const unused = host.settings.unusedFor(msg);
    refuseSweptSearch(params, own(msg, "sweep")?.values);
    const branch = {
      ...branchAfter(host, own(msg, "branch")),
      rules: rulesOf("monteCarlo", MONTE_CARLO_FIELDS, params),
    };
    // Drop the samples: a queue of them would fill the memory, and a run needs only the recipe.
    const experiment = (msg.payload = experimentOf(channel));
    const { doubts } = channel;
    const marginDb = params.search === "off" ? channel.reception?.marginDb : undefined;
    const outline = outlineOf(channel);
    const finished = new AbortController();
    const plots =
      (own(msg, "sweep")?.points ?? 1) > 1 || own(msg, "network") ? roughRowListenersAfter(host.RED, host.node.id) : [];

    async function sendRoughRow(job: JobHandle, chores: Chores): Promise<void> {
      const unwanted = AbortSignal.any([job.signal, finished.signal]);
      const executor = await executors.get(params.workers);
      const rough = await roughResult(experiment, outline, params, executor, {
        signal: unwanted,
        resultOf: chores.resultOf,
      });
      if (unwanted.aborted) return;
      // The sweep may now send its later points, so that they are drawn too.
      job.makeRoom();
      const row = { ...msg };
      fillWithRow(row, experiment, rough, branch);
      for (const plot of plots) plot(row);
    }

    function prepare(job: JobHandle): () => Promise<void> {
      const { signal } = job;
      const chores = choresOf(host, signal, outline);
      // Ignore a failure of the rough row, because the exact run will report the same error.
      if (plots.length) sendRoughRow(job, chores).catch(() => undefined);
      return async () => {
        const onProgress = progress.begin(msg, marginDb);
        const executor = await executors.get(params.workers);
        const result = await runExperiment(experiment, params, executor, { signal, onProgress, chores });
        finished.abort();
        if (signal.reason === "deployed") host.status.show("idle", "stopped by a deploy");
        else work.send(rows.placed(rows.make(msg, experiment, resultWithDoubts(result, unused), branch, doubts)));
      };
    }
    jobs.add(msg, work, prepare, () => finished.abort());
  }

  return {
    async input(msg, work) {
      if (isReset(msg)) return jobs.endAll("cancelled");
      const channel = await jobs.channelIn(msg, work, definition.title, NOT_REPLAYABLE);
      if (!channel) return;
      if (own(msg, "sweep")?.repeat) host.warnOnce(ONE_TRIAL);
      else enqueue(msg, work, channel);
    },
    writes: {
      cancel() {
        host.cancel();
        jobs.endAll("cancelled");
      },
    },
    close() {
      jobs.endAll("deployed");
      return executors.close();
    },
  };
});
