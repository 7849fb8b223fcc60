// A student's name gives the student's own seed and settings. Stored reports rest on these draws, so they cannot change.
import { printable } from "../base/printable";
import { nameKey, RandomStream } from "../random/stream";
import type { SavedNode } from "./wiring";

export const LONGEST_NAME = 80;
/** So many seeds that two of 1,000 students share one in about 1 class of 200, and few enough to be typed. */
const SEEDS = 1e8;

/** A name or number as it is shown: one line, with single spaces. */
export const cleanName = (name: unknown): string =>
  typeof name === "string" ? printable(name.replace(/\s+/g, " ").trim(), LONGEST_NAME).trim() : "";

/** The student whose work a tab is. A report's flow has the name in the tab's property `student`. */
export const studentOn = (flow: readonly SavedNode[], tab: string | undefined): string =>
  cleanName(flow.find(({ id }) => id === tab)?.student);

/** The flow with a student's name on some tabs. An empty name removes it. */
export const withStudent = (flow: readonly SavedNode[], nameOn: (tab: string) => string): SavedNode[] =>
  flow.map((node) => {
    if (node.type !== "tab") return node;
    const [{ student: before, ...rest }, student] = [node, nameOn(node.id)];
    return student ? { ...node, student } : before === undefined ? node : rest;
  });

/** One of the whole numbers from 0 to `count` − 1. Letter case does not matter, nor how an accent was typed. */
export function personalChoice(student: string, subject: string, count: number): number {
  const stream = new RandomStream([nameKey(student.normalize("NFKC").toLowerCase()), nameKey(subject)]);
  return Math.floor(stream.uniform() * count);
}

export const seedOf = (student: string): number => personalChoice(student, "seed", SEEDS);
