// An imported or typed loss is one fixed number. A topology node in the same chain only records where it was measured.
import { doubt, type Note } from "../../base/notes";
import type { Sections } from "./types";

/** The topology node's default distance. */
export const DEFAULT_DISTANCE_MM = 300;

const unchangedBy = (what: string): Note =>
  doubt(
    `The imported loss is fixed, so the topology's ${what} does not change it. To let the loss follow the topology, use a path gain node in place of the import node.`,
  );

/** A doubt if the body moves or is not standing, because an imported or a typed loss does not follow the posture. */
export function postureDoubts({ link, pathGain }: Sections): Note[] {
  const isFixed = pathGain?.model === "imported" || pathGain?.model === "table";
  if (!isFixed || (link?.posture ?? "standing") === "standing") return [];
  const what = link?.posture === "walking" ? "walk" : "posture";
  if (pathGain.model === "imported") return [unchangedBy(what)];
  const sentence = `The table's losses are fixed, so the topology's ${what} does not change them. To let the loss follow the posture, choose the model "body".`;
  return [doubt(sentence)];
}

/** A doubt if a distance was typed. A fit does use that distance, so only a chain that receives a signal asks. */
export function distanceDoubts({ link, pathGain }: Sections): Note[] {
  const typed = link !== undefined && !link.tx && link.distanceMm !== DEFAULT_DISTANCE_MM;
  return typed && pathGain?.model === "imported" ? [unchangedBy("distance")] : [];
}
