import { WbanError } from "../../base/errors";
import { Notes } from "../../base/notes";
import { isRecord, keysOf } from "../../base/objects";
import { checkFormat } from "../../base/version";
import { Bulk, seal } from "../../base/bulk";
import { firstDifference } from "../channel/compare";
import { hasOrigin, parseOrigin } from "../channel/origin";
import { SECTION_NODES } from "../channel/sections";
import { checkSection, refuseValue } from "../channel/shapes";
import { isRecipe } from "../channel/recipe-steps";
import type { Channel, Packet, Reception, Sections } from "../channel/types";
import { parseParams } from "../../params/parse";
import { bytesOf } from "../../phy/bytes";
import { transmitterStage } from "../stages/transmitter";
import { experimentWithDoubts, replayChannel } from "./recipe";
import { resolveRadio } from "../../phy/resolve";
import { familyOf } from "../../phy/families";

const SECTIONS = keysOf(SECTION_NODES);

export const looksLikeChannel = (payload: unknown): payload is Record<string, unknown> =>
  isRecord(payload) && "recipe" in payload && "version" in payload && "trial" in payload;

/** A packet's counts tell the kernels how much memory to use, so they are worked out again from its settings. */
function checkPacket(packet: Packet): Packet {
  const settings = parseParams(transmitterStage.fields, {
    ...packet,
    preset: "none",
    pulse: familyOf(packet.modulation).ownPulse ? "auto" : packet.pulse,
    bitRateBps: "auto",
    packetBits: packet.bits.length,
  });
  return { ...packet, ...resolveRadio(settings, "uwb", settings.packetBits), airTimeS: packet.airTimeS } as Packet;
}

function checkedSection(name: keyof Sections, section: unknown): unknown {
  if (section instanceof Bulk) return section;
  const checked = checkSection(name, section);
  if (name === "packet") return seal(checkPacket(checked as unknown as Packet));
  if (name === "reception" && checked.bytes) checked.bytes = bytesOf((checked as unknown as Reception).decidedBits);
  return name === "signal" || name === "taps" || name === "reception" ? seal(checked) : checked;
}

const corrected = (difference: string): string =>
  `Release 0.1.0 made this channel, and its recipe now gives another ${difference}, which is the one used. ` +
  "See the manual's upgrade notes, unless another node had changed it.";

/** JSON.stringify keeps only a summary of the samples. A replay restores them, if no other node changed them. */
function withSamplesRestored({ madeBy, ...stored }: Channel): Channel {
  const replayed = replayChannel(stored, stored.trial);
  const difference = firstDifference(JSON.parse(JSON.stringify(replayed)) as Channel, stored, 1e-9);
  if (difference && !madeBy) {
    throw new WbanError(
      `This channel was saved without its samples, and its recipe gives another ${difference}. Save it with the export node, which keeps every sample.`,
    );
  }
  const doubts = difference ? [corrected(difference)] : [];
  const notes = new Notes().addAll(stored).addDoubts(replayed.doubts).addDoubts(doubts).toData();
  return { ...stored, ...replayed, ...notes, recipe: experimentWithDoubts(replayed, doubts).recipe };
}

/**
 * The channel in a payload, or undefined if the payload holds something else. A channel that has been through JSON or
 * another package's node is checked and restored.
 */
export function adoptChannel(payload: unknown): Channel | undefined {
  if (!looksLikeChannel(payload)) return undefined;
  checkFormat("The channel object", payload.version);
  if (!isRecipe(payload.recipe)) refuseValue("recipe", payload.recipe, "a list of steps");
  if (!Array.isArray(payload.warnings)) refuseValue("warnings", payload.warnings, "a list of sentences");
  let channel = hasOrigin(payload) ? payload : { ...payload, ...parseOrigin(payload) };
  // Release 0.1.0 did not tell doubts from other notes, and some of its results have been corrected.
  if (payload.doubts === undefined) channel = { ...channel, doubts: [], madeBy: "0.1.0" };
  else if (!Array.isArray(payload.doubts)) refuseValue("doubts", payload.doubts, "a list of sentences");
  if (isRecord(payload.signal) && typeof payload.signal.re === "string")
    return withSamplesRestored(channel as unknown as Channel);
  for (const name of SECTIONS) {
    const section = payload[name];
    const checked = section === undefined ? section : checkedSection(name, section);
    if (checked !== section) channel = Object.assign({}, channel, { [name]: checked });
  }
  return channel as unknown as Channel;
}

/** Refuses a missing channel, for a node that cannot work without one. */
export function requireChannel(channel: Channel | undefined, title: string): Channel {
  if (channel) return channel;
  throw new WbanError(
    `The ${title} node needs a channel object in msg.payload. Wire it after a stage, such as the receiver.`,
  );
}

/** Refuses a channel that its recipe does not reproduce, since a replay would mislead. Returns any doubts. */
export function checkReplayable(
  channel: Channel,
  remedy: string,
  replayed: Channel = replayChannel(channel, channel.trial),
): string[] {
  const difference = firstDifference(replayed, channel, channel.madeBy ? 1e-9 : 0);
  if (!difference) return [];
  if (channel.madeBy) return [corrected(difference)];
  throw new WbanError(`Another node changed payload.${difference}, which a replay of the recipe would miss. ${remedy}`);
}
