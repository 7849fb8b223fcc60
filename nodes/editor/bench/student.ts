// The student's name and answers for the open tab. They stay in this browser, so students who share a server keep their own.
import { isRecord } from "../../../src/base/objects";
import { cleanName } from "../../../src/flow/student";
import { RED } from "../red";

export interface StudentWork {
  readonly name: string;
  /** By the text of their questions. */
  readonly answers: Readonly<Record<string, string>>;
}

/** The work that the browser would not store, by its key. It lasts until the page is closed. */
const unstored = new Map<string, StudentWork>();

const key = (): string => `wban:student:${RED.workspaces.active()}`;

function stored(): StudentWork {
  try {
    const { name, answers } = JSON.parse(localStorage.getItem(key()) ?? "") as Record<string, unknown>;
    return { name: cleanName(name), answers: isRecord(answers) ? (answers as StudentWork["answers"]) : {} };
  } catch {
    return { name: "", answers: {} };
  }
}

export const studentWork = (): StudentWork => unstored.get(key()) ?? stored();

/** False if the browser has refused to store the change. */
export function keepStudentWork(change: Partial<StudentWork>): boolean {
  const work = { ...studentWork(), ...change };
  try {
    localStorage.setItem(key(), JSON.stringify(work));
    unstored.delete(key());
  } catch {
    unstored.set(key(), work);
  }
  return !unstored.has(key());
}
