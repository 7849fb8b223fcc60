// An imported loss is one number. A topology node beside it only says where it was measured.
import { doubt, type Note } from "../../base/notes";
import type { Sections } from "./types";
import { motionPeriodS } from "../../propagation/motion/postures";

/** The distance of a topology node that nobody has changed. */
export const USUAL_DISTANCE_MM = 300;

const unchangedBy = (what: string): Note =>
  doubt(
    `The imported loss is fixed, so the topology's ${what} does not change it. To let the loss follow the topology, use a path gain node in place of the import node.`,
  );

/** The doubt on a body that walks or takes a posture, while its loss stays as it was imported. */
export function postureDoubts({ link, pathGain }: Sections): Note[] {
  if (pathGain?.model !== "imported" || (link?.posture ?? "standing") === "standing") return [];
  return [unchangedBy(motionPeriodS(link) ? "walk" : "posture")];
}

/** The same for a typed distance. A fit reads that distance, so this is a doubt only where a signal is received. */
export function distanceDoubts({ link, pathGain }: Sections): Note[] {
  const typed = link !== undefined && !link.tx && link.distanceMm !== USUAL_DISTANCE_MM;
  return typed && pathGain?.model === "imported" ? [unchangedBy("distance")] : [];
}
