// The student's name and answers for the open tab. They stay in this browser, so students who share a server keep their own.
import { isRecord } from "../../../src/base/objects";
import { cleanName } from "../../../src/flow/student";
import { RED } from "../red";
import { notifyFailure } from "../requests";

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

/** Calls back when the same lab, open in another tab of the browser, has changed the work. */
export const onStudentWork = (listener: () => void): void =>
  addEventListener("storage", (event) => event.key === key() && listener());

let warned = false;

export function warnOfNoStorage(): void {
  if (!warned) notifyFailure(new Error("This browser does not store your work. Save the report before you leave."));
  warned = true;
}

export function keepStudentWork(change: Partial<StudentWork>): void {
  const work = { ...studentWork(), ...change };
  try {
    localStorage.setItem(key(), JSON.stringify(work));
    unstored.delete(key());
  } catch {
    unstored.set(key(), work);
    warnOfNoStorage();
  }
}
