import { lineBetween } from "../body/simple/line";
import type { Site } from "../body/sites";
import { PATH_GAIN_MODELS, type PathGainModel, type PathGainModelName } from "./path-gain-table";
import type { Posture } from "../motion/postures";

/** A warning if a path gain model ignores something that matters for the link between two body sites. */
export function blindSpot(name: PathGainModelName, tx: Site, rx: Site, posture: Posture): string | undefined {
  const model: PathGainModel = PATH_GAIN_MODELS[name];
  const { blocked, inTissue } = lineBetween(tx, rx, posture);
  const subject = `The path gain model ${name}`;
  if (model.medium === "room")
    return `${subject} is of a link to an access point in the room, not between two body sites. Give the topology a distance.`;
  if (model.medium === "tissue") {
    return inTissue
      ? undefined
      : `${subject} takes the whole way to be tissue, but the line between these sites leaves the body. Choose two sites on the trunk.`;
  }
  if (!blocked || model.seesShadow) return undefined;
  return `${subject} knows only the distance, and cannot see the trunk or head between the sites. At 2.4 GHz, up to 30 dB more loss was measured there. Choose the model "body", which sees them.`;
}
