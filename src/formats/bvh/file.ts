// The syntax of a BVH (Biovision hierarchy) file: a tree of joints, and then one line of numbers for each frame.
import { quote, WbanError } from "../../base/errors";
import type { Vector } from "../../propagation/body/vector";
import { linesOf, plainNumber, refuseLine, type Warn } from "../text";

export interface Joint {
  /** An end site has no name. */
  readonly name: string;
  readonly parent: Joint | undefined;
  readonly children: Joint[];
  offset: Vector;
  /** In the file's order, which is also the order of the rotations. `column` is the place in a frame. */
  readonly channels: { readonly turns: boolean; readonly axis: number; readonly column: number }[];
}

export interface Bvh {
  /** Every joint comes after its parent. */
  readonly joints: readonly Joint[];
  readonly frames: number;
  /** NaN if the file gives none. */
  readonly frameTimeS: number;
  /** The numbers of a frame. They last until the next call. */
  valuesAt(frame: number): Float64Array;
}

const MOST_JOINTS = 5000;
const MOTION_LINE = /^[ \t"]*MOTION\b/im;
const FILLER = /^[\s";,]*$/;

export const looksLikeBvh = (top: string): boolean => /^[ \t"]*HIERARCHY[\s";,]+ROOT\b/im.test(top);

/** A spreadsheet may have put quotes and separators round the words. A comma between two digits is a decimal mark. */
const wordsOf = (line: string): string[] => line.match(/[{}]|(?:[^\s{}";,]|(?<=^[^.]*\d),(?=\d))+/g) ?? [];

const numberIn = (word = ""): number => plainNumber(word.replace(",", "."));

function readJoints(header: string): Joint[] {
  const words = [...linesOf(header)].flatMap(([line, text]) =>
    wordsOf(text.slice(0, 1000)).map((word) => ({ line, word })),
  );
  const joints: Joint[] = [];
  let [open, columns]: [Joint | undefined, number] = [undefined, 0];
  for (let at = words.findIndex(({ word }) => /^root$/i.test(word)); at >= 0 && at < words.length;) {
    const { line, word } = words[at++];
    const next = (): string => words.at(at++)?.word ?? "";
    if (/^(root|joint|end|end_?site)$/i.test(word)) {
      const name: string[] = [];
      for (let part = next(); part !== "{"; part = next()) {
        if (name.push(part) > 8) refuseLine(line, `${word} has no { after its name. Export the motion again.`);
      }
      const own = /^end/i.test(word) ? "" : name.join(" ");
      const joint: Joint = { name: own, parent: open, children: [], offset: [0, 0, 0], channels: [] };
      open?.children.push(joint);
      if (joints.push((open = joint)) > MOST_JOINTS)
        refuseLine(line, `the skeleton has more than ${MOST_JOINTS} joints. Export one person only.`);
    } else if (open && word === "}") {
      open = open.parent;
    } else if (open && /^offset$/i.test(word)) {
      open.offset = [numberIn(next()), numberIn(next()), numberIn(next())];
      if (open.offset.some(Number.isNaN)) refuseLine(line, "OFFSET needs three numbers. Export the motion again.");
    } else if (open && /^channels$/i.test(word)) {
      for (let left = Number(next()); left !== 0; left--) {
        const [, axis, kind] =
          /^([xyz])(rotation|position|scale)$/.exec(next().toLowerCase()) ??
          refuseLine(line, "CHANNELS needs a count, and that many names such as Zrotation. Export the motion again.");
        open.channels.push({
          turns: kind === "rotation",
          axis: kind === "scale" ? -1 : "xyz".indexOf(axis),
          column: columns++,
        });
      }
    } else {
      refuseLine(line, `${quote(word)} does not belong here in a BVH skeleton. Export the motion again.`);
    }
  }
  if (joints.length === 0 || open)
    throw new WbanError("The BVH skeleton has no ROOT, or a { that is never closed. Export the motion again.");
  return joints;
}

export function parseBvh(text: string, warn: Warn): Bvh {
  const motionAt = text.search(MOTION_LINE);
  if (motionAt < 0) throw new WbanError("The BVH file has no MOTION part. Export the motion with its skeleton.");
  const joints = readJoints(text.slice(0, motionAt));
  const values = new Float64Array(joints.reduce((sum, { channels }) => sum + channels.length, 0));

  // Only the place of each frame is kept. Its numbers are read when the frame is needed.
  const [lines, starts, ends]: number[][] = [[], [], []];
  let [declared, frameTimeS, start] = [NaN, NaN, 0];
  for (const [line, content] of linesOf(text)) {
    if (start > motionAt && !FILLER.test(content)) {
      const [, name, value] = /^[\s"]*(frames|frame\s*time)\b[\s:";,]*([^\s";]*?),*(?:[\s";]|$)/i.exec(content) ?? [];
      if (name?.toLowerCase() === "frames") declared = numberIn(value);
      else if (name) frameTimeS = numberIn(value);
      else {
        lines.push(line);
        starts.push(start);
        ends.push(start + content.length);
      }
    }
    start += content.length + 1;
  }

  function cellsAt(frame: number): string[] {
    const content = text.slice(starts[frame], ends[frame]);
    // Commas separate the numbers only if nothing else does.
    const cells = content.match(/[^\s";]+/g) ?? [];
    return cells.length >= values.length ? cells : (content.match(/[^\s";,]+/g) ?? []);
  }
  let frames = lines.length;
  if (frames > 1 && cellsAt(frames - 1).length < values.length) {
    warn(`Line ${lines[--frames]} of the motion is cut short, and was left out.`);
  } else if (declared !== frames && frames > 0) {
    warn(`The file says that it has ${declared || "no"} frames, but holds ${frames}. All that it holds were read.`);
  }
  if (frames === 0) throw new WbanError("The BVH file holds no frames. Export the motion with its skeleton.");

  function valuesAt(frame: number): Float64Array {
    const cells = cellsAt(frame);
    if (cells.length !== values.length) {
      refuseLine(
        lines[frame],
        `this frame has ${cells.length} numbers, and the skeleton has ${values.length} channels. Export the motion again.`,
      );
    }
    for (let i = 0; i < cells.length; i++) {
      values[i] = Number(cells[i]);
      if (Number.isNaN(values[i])) values[i] = numberIn(cells[i].replace(/,$/, ""));
      if (!(Math.abs(values[i]) < 1e12))
        refuseLine(lines[frame], `${quote(cells[i])} is not a number. Fill the recording's gaps, and export it again.`);
    }
    return values;
  }
  return { joints, frames, frameTimeS, valuesAt };
}
