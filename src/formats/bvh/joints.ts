// Finds a person's joints in a skeleton. Exporters disagree on the names: "LeftShoulder" may be the collar bone or the
// arm, and "LeftLeg" the thigh or the shank. So only the hands and the feet are found by name. The two joints above
// each of them are then the elbow and the shoulder, or the knee and the hip.
import { quote, WbanError } from "../../base/errors";
import { SIDES, type Side } from "../../propagation/body/pose";
import { lengthOf } from "../../propagation/body/vector";
import type { Joint } from "./file";
import type { Warn } from "../text";

/** The three joints of an arm or a leg, from the trunk outwards. */
export type Limb = readonly [Joint, Joint, Joint];

export interface Skeleton extends Readonly<Record<Side, { readonly arm: Limb; readonly leg: Limb }>> {
  /** The joint that carries both legs. */
  readonly pelvis: Joint | undefined;
  readonly head: Joint | undefined;
}

/** `end` names the last joint. A skeleton may stop before it, at the joint that `middle` names. */
const LIMBS = {
  arm: { joints: ["shoulder", "elbow", "wrist"], end: "hand|wrist", middle: "elbow|(fore|lower|low) ?arm|radius" },
  leg: { joints: ["hip", "knee", "ankle"], end: "foot|ankle", middle: "knee|shin|calf|(lower|low) ?leg|tibia" },
};

/** A name in lower-case words: "mixamorig:LeftHand" gives "left hand", and "Bip01_L_Foot" gives "bip 01 l foot". */
const wordsOf = ({ name }: Joint): string =>
  (name.replace(/^.*:/, "").match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).join(" ").toLowerCase();

/** Joints that help an animator, and are no joints of a person. */
const HELPER = /\b(ik|pole|target)\b/;

/** A name without its numbers, and without the words by which exporters name the pieces of one bone. */
const boneOf = (joint: Joint): string => wordsOf(joint).replace(/\d+|\b(part|bend|mid)\b| /g, "");

/** Some skeletons have joints in the middle of a bone, which only spread its twist over the skin. */
const isWithinBone = (joint: Joint): boolean =>
  /twist|roll( \d+)?( [lr])?$/.test(wordsOf(joint)) ||
  (joint.parent !== undefined && boneOf(joint) === boneOf(joint.parent));

function jointsNamed(joints: readonly Joint[], side: Side, names: string): Joint[] {
  const sideWord = `(${side}|${side[0]})`;
  const pattern = new RegExp(`\\b${sideWord} ?(${names})|(${names})(.* )?${side}\\b|(${names}).* ${side[0]}\\b`);
  return joints.filter((joint) => pattern.test(wordsOf(joint)) && !HELPER.test(wordsOf(joint)));
}

/** The joint at the other end of the bone that leads to this joint. */
function jointAbove(joint: Joint | undefined, skips: (joint: Joint) => boolean): Joint | undefined {
  let [above, length] = [joint, 0];
  do {
    length += above ? lengthOf(above.offset) : 0;
    above = above?.parent;
  } while (above && (length === 0 || skips(above)));
  return above;
}

function tipOf(joint: Joint): Joint {
  const [child] = joint.children;
  return child && isWithinBone(child) ? tipOf(child) : (child ?? joint);
}

/** The two halves of a person's arm or leg are about equally long. */
function isInProportion([top, middle, end]: readonly (Joint | undefined)[]): boolean {
  const lengthUpTo = (joint: Joint | undefined, last: Joint | undefined): number =>
    joint && joint !== last ? lengthOf(joint.offset) + lengthUpTo(joint.parent, last) : 0;
  const ratio = lengthUpTo(middle, top) / lengthUpTo(end, middle);
  return top !== undefined && ratio > 0.5 && ratio < 2;
}

function limbOf(joints: readonly Joint[], side: Side, kind: keyof typeof LIMBS): (Joint | undefined)[] {
  const [middleByName] = jointsNamed(joints, side, LIMBS[kind].middle);
  const end = jointsNamed(joints, side, LIMBS[kind].end).at(0) ?? (middleByName?.children[0] && tipOf(middleByName));
  // Names such as Arm1 and Arm2 may mean two pieces of one bone, or two bones. The lengths decide.
  const [byNames, byJoints] = [isWithinBone, () => false].map((skips) => {
    const middle = jointAbove(end, skips);
    return [jointAbove(middle, skips), middle, end];
  });
  return isInProportion(byNames) || !isInProportion(byJoints) ? byNames : byJoints;
}

function holds(joint: Joint, other: Joint | undefined): boolean {
  while (other && other !== joint) other = other.parent;
  return other === joint;
}

export function skeletonOf(joints: readonly Joint[], warn: Warn): Skeleton {
  const missing: string[] = [];
  function find(side: Side, kind: keyof typeof LIMBS): Limb {
    const otherEnd = limbOf(joints, side === "left" ? "right" : "left", kind)[2];
    // A joint that also carries the other side's limb belongs to the trunk.
    const limb = limbOf(joints, side, kind).map((joint) => (joint && !holds(joint, otherEnd) ? joint : undefined));
    missing.push(...LIMBS[kind].joints.filter((_, i) => !limb[i]).map((name) => `${side} ${name}`));
    return limb as unknown as Limb;
  }
  const [left, right] = SIDES.map((side) => ({ arm: find(side, "arm"), leg: find(side, "leg") }));
  if (missing.length > 0) {
    const own = joints.flatMap(({ name }) => (name ? quote(name) : [])).slice(0, 4);
    throw new WbanError(
      `The skeleton cannot be matched to a person. These joints are missing: ${missing.join(", ")}. Its joints have names such as ${own.join(", ")}. Export the whole body, or name its hands and feet like LeftHand and RightFoot.`,
    );
  }
  const odd = [left, right].flatMap(({ arm, leg }) => [arm, leg]).find((limb) => !isInProportion(limb));
  if (odd) {
    const names = odd.map(({ name }) => quote(name || "End Site")).join(", ");
    warn(
      `The joints ${names} were taken for one limb, but its halves differ much in length. Check the pose in a picture.`,
    );
  }
  const pelvis = joints.findLast((joint) => holds(joint, left.leg[0]) && holds(joint, right.leg[0]));
  return { left, right, pelvis, head: joints.find((joint) => /\bhead\b/.test(wordsOf(joint))) };
}
