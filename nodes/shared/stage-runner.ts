import { adoptChannel } from "../../src/chain/adopt";
import { applyStage, newChannel } from "../../src/chain/apply";
import { parseOrigin } from "../../src/channel/origin";
import type { Channel } from "../../src/channel/types";
import { type Fields, type Params, applies, unmetCondition } from "../../src/params/fields";
import { nameKey } from "../../src/random/stream";
import type { Stage } from "../../src/stages/stage";
import { publishBudget } from "./budget";
import { type Message, own } from "./message";
import { SweepRun } from "./runs";
import type { Host } from "./wrapper";

/** Warnings that a sound flow has too. */
const ROUTINE = /assumed|is one flat path/;
const MAX_NAMES = 32;

/** Puts one stage on the wires: it finds or starts the channel, applies the stage, and shows the result. */
export class StageRunner<F extends Fields> {
  private nextTrial = 0;
  private latestRun: SweepRun | undefined;
  private readonly routeKey: number;

  constructor(
    private readonly host: Host,
    private readonly stage: Stage<F>,
  ) {
    this.routeKey = nameKey(host.node.id);
  }

  /** The channel in the message, or a new one. */
  channelIn(msg: Message, seed?: unknown): Channel {
    return adoptChannel(msg.payload) ?? this.start(msg, seed, msg.payload);
  }

  /** A new channel. Each message takes the next trial, but the move of a control repeats the last. */
  start(msg: Message, seed?: unknown, payload?: unknown): Channel {
    const { point, instant } = own(msg, "sweep") ?? {};
    const automatic = msg.revision === undefined ? this.nextTrial : Math.max(0, this.nextTrial - 1);
    const origin = parseOrigin({ seed: msg.seed ?? seed, trial: msg.trial ?? automatic, point, instant });
    if (msg.trial === undefined) this.nextTrial = automatic + 1;
    for (const name of ["branch", "network"] as const) if (own(msg, name)) delete msg[name];
    return newChannel(origin, payload);
  }

  /** Makes the stage's result the payload of `msg`. */
  apply(msg: Message, channel: Channel, params: Params<F>, data?: string): Message {
    const { host, stage } = this;
    const unused = this.unusedOverrides(msg, params);
    const input = unused.length ? { ...channel, warnings: [...channel.warnings, ...unused] } : channel;
    const result = applyStage(stage, input, params, data);

    const notes = result.warnings.slice(channel.warnings.length);
    const doubts = notes.filter((note) => !ROUTINE.test(note));
    for (const doubt of doubts) host.warnOnce(doubt);
    host.status.show(
      doubts.length ? "doubt" : "done",
      () => stage.summary(result) + (doubts.length ? " (see warnings)" : ""),
    );
    if (result.noise) publishBudget(host.RED, result, msg.sweep !== undefined);

    const { route = 0, names = [] } = own(msg, "branch") ?? {};
    if (msg.branch === undefined || own(msg, "branch")) {
      const named = host.node.name && names.length < MAX_NAMES ? [...names, host.node.name] : names;
      msg.branch = { route: (Math.imul(route, 31) + this.routeKey) | 0, names: named };
    }
    this.latestRun = SweepRun.of(msg) ?? this.latestRun;
    msg.payload = result;
    return msg;
  }

  /** A sweep that went on past a deploy would mix two settings in one curve. */
  close(): void {
    this.latestRun?.end("deployed");
  }

  private unusedOverrides(msg: Message, params: Params<F>): string[] {
    const { name, fields } = this.stage;
    return Object.keys(this.host.settings.overridesIn(msg))
      .filter((field) => field in fields && !applies(fields, field, params))
      .map(
        (field) =>
          `${name}.${field} was set but not used: it applies only when ${unmetCondition(fields, field, params)}.`,
      );
  }
}
