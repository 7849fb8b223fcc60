import { encodedTextIn } from "../../src/base/long-text";
import type { Experiment } from "../../src/link/chain/recipe";
import type { Channel } from "../../src/link/channel/types";
import { namesOf } from "../../src/experiment/rows/messages";
import type { Counter } from "../../src/experiment/rows/counter";
import { type Place, placeOf } from "../runtime/messages/gatherer";
import { type Message, own } from "../runtime/messages/message";
import { asParts } from "../runtime/messages/sequences";

/** The channels that make one row: they have the same settings, branch and link. */
export interface Group {
  readonly counter: Counter;
  readonly experiment: Experiment;
  readonly first: Message;
}

const texts = new WeakMap<object, string>();

/** A node gives every message the same frozen parameters, so their JSON text is cached. */
function textOf(params: object): string {
  const text = texts.get(params) ?? JSON.stringify(params);
  if (Object.isFrozen(params)) texts.set(params, text);
  return text;
}

export function groupKey(msg: Message, { seed, linkIndex, recipe }: Channel): string {
  const branch = own(msg, "branch");
  let key = JSON.stringify([branch?.route, seed, linkIndex, namesOf({ topic: msg.topic, branch })]);
  for (const step of recipe)
    key += `${step.stage}${textOf(step.params)}${encodedTextIn(step, "data")?.bytes.length ?? step.data?.length}`;
  return key;
}

/** In a sweep, the trials of one point are the sequence. A network's links are not trials, so the outer one is used. */
export function placeAmongTrials(msg: Message, channel: Channel, key: string, silenceS: number): Place {
  const sweep = own(msg, "sweep");
  if (sweep) {
    const parts = { id: sweep.id, index: sweep.repeat, count: sweep.trials };
    return { kind: `${sweep.index}${key}`, sequence: sweep.id, parts, once: true, silenceS };
  }
  if (channel.linkIndex === 0) return { ...placeOf(msg), silenceS };
  const parts = asParts(asParts(msg.parts)?.parts);
  return { kind: parts ? key : "", parts, sequence: parts && String(parts.id), silenceS };
}
