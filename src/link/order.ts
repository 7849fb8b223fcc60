import { WbanError } from "../base/errors";
import { SECTION_NODES, sectionInWords } from "./channel/sections";
import type { Sections } from "./channel/types";
import type { Stage } from "./stage";

/** Refuses a stage that is out of place, and says which node to add or move. */
export function checkOrder({ title, adds, needs = [], precedes = [] }: Stage, channel: Sections): void {
  if (adds === "pathGain" && channel.lossMap)
    throw new WbanError("The imported map of losses gives the path gain. Remove the path gain node.");
  if (channel.lossMap && !channel.link && precedes.includes("noise"))
    throw new WbanError(
      "A map of losses needs a topology node after the import node, to choose the hub and the sensors.",
    );
  if (adds && channel[adds]) {
    throw new WbanError(
      `The ${title} node would run twice: this channel already has its ${sectionInWords(adds)}. Remove one of the two, or put them on separate branches.`,
    );
  }
  for (const section of precedes) {
    if (!channel[section]) continue;
    throw new WbanError(`The ${title} node comes too late. Move it before the ${SECTION_NODES[section]} node.`);
  }
  for (const section of needs) {
    if (channel[section]) continue;
    throw new WbanError(
      `The ${title} node needs a ${sectionInWords(section)} in msg.payload. Add a ${SECTION_NODES[section]} node before it.`,
    );
  }
}

/** Refuses a signal that has bypassed the channel which the flow describes. */
export function checkConvolved(title: string, { pathGain, profile, fading, taps }: Sections): void {
  if (taps || !(pathGain ?? profile ?? fading)) return;
  throw new WbanError(`The signal has not crossed the channel. Add a convolution node before the ${title} node.`);
}
