import { WbanError } from "../../base/errors";
import { MAX_SAMPLES } from "../../base/limits";
import { withField } from "../../base/long-text";
import { Notes, sentencesIn, type Noted } from "../../base/notes";
import { FORMAT_VERSION } from "../../base/version";
import { seal } from "../../base/bulk";
import { parseOrigin } from "../channel/origin";
import type { Channel, Message, Origin, Sections, Step } from "../channel/types";
import { Workspace } from "../../dsp/workspace";
import type { Fields, Params } from "../../params/fields";
import { nameKey } from "../../random/stream";
import { Context, FIRST_PACKET } from "../context";
import { checkOrder } from "../order";
import { stageNamed } from "../registry";
import type { Stage } from "../stage";

function messageIn(payload: unknown): { message?: Message } {
  if (typeof payload !== "string" && !ArrayBuffer.isView(payload)) return {};
  const size = typeof payload === "string" ? payload.length : payload.byteLength;
  if (size > MAX_SAMPLES) {
    throw new WbanError(
      `msg.payload has ${size} bytes, more than a packet of 2^25 samples can carry. Send it in parts.`,
    );
  }
  if (typeof payload === "string") return { message: { text: payload } };
  return { message: { base64: Buffer.from(payload.buffer, payload.byteOffset, size).toString("base64") } };
}

/** An empty channel, before any stage. Text or bytes in `payload` are kept for a transmitter to send. */
export function newChannel(origin: Partial<Origin> = {}, payload?: unknown): Channel {
  return {
    version: FORMAT_VERSION,
    ...parseOrigin(origin),
    recipe: [],
    warnings: [],
    doubts: [],
    ...messageIn(payload),
  };
}

/** Refuses NaN and Infinity, which would pass down the chain unnoticed and turn into null in JSON. */
function checkFinite(title: string, sections: Sections, workspace: Workspace): void {
  for (const [name, section] of Object.entries(sections) as [string, object][]) {
    for (const field in section) {
      const value = (section as Record<string, unknown>)[field];
      let finite = typeof value !== "number" || Number.isFinite(value);
      if (value instanceof Float32Array) finite = workspace.allFinite(value);
      if (finite) continue;
      throw new WbanError(
        `The ${title} node got a ${name}.${field} that is not finite. Check for an extreme setting, or a node that changed the samples.`,
      );
    }
  }
}

export interface StepResult {
  readonly sections: Sections;
  /** The channel's earlier notes, followed by those of the stage. */
  readonly notes: Noted;
  /** The step with the data that the stage captured from the channel. Absent if the stage captured nothing. */
  readonly captured?: Step;
}

export const stepOf = (stage: string, params: Step["params"], data?: string, doubts?: readonly string[]): Step => ({
  version: FORMAT_VERSION,
  stage,
  params,
  ...(data === undefined ? {} : { data }),
  ...(doubts?.length ? { doubts } : {}),
});

/** Adds doubts to a step. Every replay of the step raises them again. */
export const stepWithDoubts = (step: Step, sentences: readonly string[]): Step =>
  sentences.length ? withField(step, "doubts", [...sentencesIn(step.doubts), ...sentences]) : step;

/** Runs a step whose parameters have been parsed. It does not read the channel's recipe. */
export function runStep(channel: Channel, step: Step): StepResult {
  const stage = stageNamed(step.stage);
  const params = step.params as Params<Fields>;
  checkOrder(stage, channel);
  const { data: given, doubts } = step;
  const data = given ?? stage.capture?.(channel, params);
  const captured = data === given ? undefined : stepOf(stage.name, params, data, doubts);
  return Workspace.run((workspace) => {
    const notes = new Notes().addAll(channel).addDoubts(doubts);
    const context = new Context(
      workspace,
      notes,
      { stage, params, data, key: nameKey(stage.name) },
      channel,
      channel.link,
      FIRST_PACKET,
    );
    const sections = stage.run(channel, params, context);
    checkFinite(stage.title, sections, workspace);
    const sealed: Record<string, object> = {};
    for (const [name, section] of Object.entries(sections) as [string, object][]) sealed[name] = seal(section);
    return { sections: sealed, notes: notes.toData(), captured };
  });
}

/** The channel after a step. It uses Object.assign: in V8 a spread that adds properties is several times slower. */
export const withStep = (channel: Channel, step: Step, { sections, notes, captured }: StepResult): Channel =>
  Object.assign(Object.assign({}, channel, notes), { recipe: [...channel.recipe, captured ?? step] }, sections);

/** Runs one stage, and returns a new channel with its result and its recipe step. */
export function applyStage<F extends Fields>(
  stage: Stage<F>,
  channel: Channel,
  params: Params<F>,
  data?: string,
  doubts?: readonly string[],
): Channel {
  const step = stepOf(stage.name, params, data, doubts);
  return withStep(channel, step, runStep(channel, step));
}
