import { WbanError } from "../../src/base/errors";
import { requireChannel } from "../../src/chain/adopt";
import { experimentInDoubt, experimentOf } from "../../src/chain/recipe";
import type { Channel } from "../../src/channel/types";
import type { Chores } from "../../src/experiment/monte-carlo";
import { roughResult } from "../../src/experiment/rough";
import { resultInDoubt } from "../../src/experiment/row";
import { MONTE_CARLO_FIELDS, runExperiment } from "../../src/experiment/run";
import { outlineOf } from "../../src/experiment/sample";
import { runHere } from "../../src/tasks/run";
import { isReset, own, type Message } from "../shared/message";
import { rowMessage } from "../shared/rows";
import { Revisions, SweepRun, type Ending } from "../shared/runs";
import { restoreSweep } from "../shared/sequences";
import { sketchersAfter } from "../shared/sketches";
import { Cancelled, runAside, type Work } from "../shared/work";
import { defineNode, type Host } from "../shared/wrapper";
import { Executors } from "./executors";
import { WholeProgress } from "./progress";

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

const SILENT = { status: { show: () => undefined }, warnOnce: () => undefined };

const NOT_REPLAYABLE = "Use a statistics node instead, which counts the messages that really travel the wires.";

/** A run that is cancelled while it is planned still gets its row, of no trials, from the message's own channel. */
function choresOf(host: Host, signal: AbortSignal, outline: Channel): Chores {
  return {
    sampleOf: (experiment) =>
      runHere("sampleOf", [experiment])?.result ??
      runAside(host, [signal], "sampleOf", [experiment]).catch((error: unknown) => {
        if (error instanceof Cancelled) return outline;
        throw error;
      }),
    resultOf: (...args) => runHere("resultOf", args)?.result ?? runAside(host, [], "resultOf", args),
  };
}

export = defineNode(definition, (host) => {
  const executors = new Executors(host);
  const progress = new WholeProgress(host.status);
  const jobs = new Set<{ controller: AbortController; run: SweepRun | undefined }>();
  let queue: Promise<void> = Promise.resolve();
  const endAll = (reason: Ending): void => {
    for (const { controller, run } of jobs) {
      controller.abort(reason);
      run?.end(reason);
    }
  };
  const revisions = new Revisions(() => endAll("cancelled"));

  async function checkedChannel(msg: Message, work: Work, run: SweepRun | undefined): Promise<Channel> {
    try {
      const channel = requireChannel(await work.adopt(msg.payload), definition.title);
      restoreSweep(msg, channel);
      if (own(msg, "sweep")?.repeat) return channel;
      return { ...channel, ...experimentInDoubt(channel, await work.run("checkReplayable", channel, NOT_REPLAYABLE)) };
    } catch (error) {
      if (error instanceof Cancelled) run?.end(work.signal.reason as Ending);
      throw error;
    }
  }

  function enqueue(msg: Message, work: Work, run: SweepRun | undefined, channel: Channel): void {
    const params = host.settings.paramsFor(msg);
    const unused = host.settings.unusedFor(msg);
    // The samples of a queue of messages would fill the memory, and the recipe is all that a run needs.
    const experiment = (msg.payload = experimentOf(channel));
    const { doubts } = channel;
    const marginDb = params.search === "off" ? channel.reception?.marginDb : undefined;
    const job = { controller: new AbortController(), run };
    const { signal } = job.controller;
    const outline = outlineOf(channel);
    const chores = choresOf(host, signal, outline);
    const finished = new AbortController();
    const follow = (): void => job.controller.abort(run?.signal.reason);
    let release = run?.hold();
    const letGo = (): void => {
      release?.();
      release = undefined;
    };
    const done = work.keep();
    run?.signal.addEventListener("abort", follow);
    jobs.add(job);

    const plots =
      (own(msg, "sweep")?.points ?? 1) > 1 || own(msg, "network") ? sketchersAfter(host.RED, host.node.id) : [];
    async function sketch(): Promise<void> {
      const unwanted = AbortSignal.any([signal, finished.signal]);
      const executor = await executors.get(params.workers);
      const rough = await roughResult(experiment, outline, params, executor, {
        signal: unwanted,
        resultOf: chores.resultOf,
      });
      if (unwanted.aborted) return;
      // The sweep may now send its later points, so that they are drawn too.
      if (jobs.size < MAX_QUEUED / 2) letGo();
      const row = rowMessage(SILENT, { ...msg }, experiment, rough, []);
      for (const plot of plots) plot(row);
    }
    // Whatever goes wrong here, the run itself will report.
    if (plots.length) sketch().catch(() => undefined);

    queue = queue
      .then(async () => {
        if (signal.aborted) return;
        const onProgress = progress.begin(msg, marginDb);
        const executor = await executors.get(params.workers);
        const result = await runExperiment(experiment, params, executor, { signal, onProgress, chores });
        finished.abort();
        if (signal.reason === "deployed") host.status.show("idle", "stopped by a deploy");
        else work.send(rowMessage(host, msg, experiment, resultInDoubt(result, unused), doubts));
      })
      .finally(() => {
        jobs.delete(job);
        run?.signal.removeEventListener("abort", follow);
        finished.abort();
        letGo();
      })
      .then(() => done(), done);
  }

  return {
    async input(msg, work) {
      if (isReset(msg)) return endAll("cancelled");
      const run = SweepRun.of(msg);
      if (!revisions.admit(msg) || run?.signal.aborted) return;
      if (jobs.size >= MAX_QUEUED) {
        throw new WbanError(
          `The queue is full: ${MAX_QUEUED} messages are waiting, and this one is refused. Send one message a point, pace them with a sweep node, or send msg.reset.`,
        );
      }
      const channel = await checkedChannel(msg, work, run);
      if (work.signal.aborted || run?.signal.aborted) return;
      if (!own(msg, "sweep")?.repeat) return enqueue(msg, work, run, channel);
      host.warnOnce(
        "The sweep sends several trials of each point. This node makes its own trials, so it runs each point once.",
      );
    },
    writes: {
      cancel() {
        host.cancel();
        endAll("cancelled");
      },
    },
    close() {
      endAll("deployed");
      return executors.close();
    },
  };
});
