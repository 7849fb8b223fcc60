import { snapshot } from "../../src/base/objects";
import { stepWithDoubts, newChannel, withStep } from "../../src/link/chain/apply";
import { parseOrigin } from "../../src/link/channel/origin";
import type { Channel, Step } from "../../src/link/channel/types";
import { rateFollowsSweep } from "../../src/experiment/sweep/unused";
import type { Fields } from "../../src/params/fields";
import type { Stage } from "../../src/link/stage";
import { runHere } from "../../src/tasks/run";
import { branchAfter } from "./messages/branches";
import { dropBudgets, keepBudget } from "./results/budget";
import { own, type Message } from "./messages/message";
import { ActiveSweep } from "./messages/cancellation";
import { runOf } from "./results/run";
import { newSequenceId, partsOf, placeIn, type Parts } from "./messages/sequences";
import { SEE_DOUBT } from "./status";
import type { Work } from "./scheduling/work";
import type { Host } from "./wrapper";

interface Link {
  readonly linkIndex: number;
  readonly step: Step;
  /** The message properties that differ from link to link. */
  readonly marks: Message;
}

/** Runs one stage inside a node: it finds or starts the channel, applies the stage, and shows the result. */
export class StageRunner<F extends Fields> {
  private nextTrial = 0;
  private student = "";
  private latestSweep: ActiveSweep | undefined;

  constructor(
    private readonly host: Host,
    private readonly stage: Stage<F>,
  ) {}

  /** The channel in the message, or a new one. */
  async channelIn(work: Work, msg: Message, seed?: unknown): Promise<Channel> {
    return (await work.adopt(msg.payload)) ?? this.start(msg, seed, msg.payload);
  }

  /** A new channel. Each message takes the next trial, but the move of a control repeats the last. A new student starts at 0. */
  start(msg: Message, seed?: unknown, payload?: unknown): Channel {
    const { point, instant } = own(msg, "sweep") ?? {};
    const run = runOf(this.host.RED, msg);
    const student = run.deployed.studentAt(this.host.node.id);
    if (student !== this.student) this.nextTrial = 0;
    this.student = student;
    const next = msg.revision === undefined ? this.nextTrial : Math.max(0, this.nextTrial - 1);
    const automatic = msg.trial === undefined ? run.trialFor(this.host.node.id, next) : next;
    const origin = parseOrigin({ seed: msg.seed ?? seed, trial: msg.trial ?? automatic, point, instant });
    if (msg.trial === undefined) this.nextTrial = automatic + 1;
    for (const name of ["branch", "network"] as const) if (own(msg, name)) delete msg[name];
    return newChannel(origin, payload);
  }

  /** Sends `msg` with the stage's result as its payload. `suffix` follows the summary in the status. */
  async apply(work: Work, msg: Message, channel: Channel, given: Step, suffix = ""): Promise<void> {
    const { host, stage } = this;
    this.latestSweep = ActiveSweep.of(msg) ?? this.latestSweep;
    const step = stepWithDoubts(given, [
      ...host.settings.unusedFor(msg),
      ...rateFollowsSweep(channel, given, own(msg, "sweep")?.values),
    ]);
    // The recipe may hold a whole file, which need not travel to a worker.
    const added =
      runHere("runStep", [channel, step])?.result ??
      (await work.runInWorker("runStep", { ...channel, recipe: [] }, step));
    const result = withStep(channel, step, added);

    const raised = result.doubts.filter((doubt) => !channel.doubts.includes(doubt));
    for (const doubt of raised) host.warnOnce(doubt);
    if (raised.length) host.status.show("doubt", stage.summary(result) + suffix + SEE_DOUBT, { doubts: raised });
    else host.status.showResult(stage.summary(result) + suffix, result.doubts.length > 0);

    if (msg.branch === undefined || own(msg, "branch")) msg.branch = branchAfter(host, own(msg, "branch"));
    if (result.noise) keepBudget(host.RED, host.node.id, result, msg);
    msg.payload = result;
    work.send(msg);
  }

  /**
   * Sends a message for each link, no faster than the flow takes them. The messages form a new sequence. If `flat` is
   * given, they replace the input in that sequence instead.
   */
  async applyToEach(work: Work, msg: Message, channel: Channel, links: readonly Link[], flat?: Parts): Promise<void> {
    const sequence = flat ?? partsOf(newSequenceId(this.host.RED), 0, 1, msg.parts);
    const { id, index: first, count: rounds = 1, parts: outer } = sequence;
    for (const [index, { linkIndex, step, marks }] of links.entries()) {
      if (index > 0) await work.pace();
      const copy = { ...this.host.clone({ ...msg, payload: undefined }), ...marks };
      const parts = partsOf(id, first * links.length + index, rounds * links.length, outer);
      placeIn(copy, parts, index === links.length - 1);
      await this.apply(work, copy, { ...snapshot(channel), linkIndex }, step);
    }
  }

  /** Ends the sweep under way. If it continued after a deploy, one curve would mix old and new settings. */
  close(): void {
    this.latestSweep?.end("deployed");
    dropBudgets(this.host.node.id);
  }
}
