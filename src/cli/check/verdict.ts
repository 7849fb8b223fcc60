import type { Flow } from "../../flow/script";

export interface CheckRequest {
  readonly path: string;
  readonly handedOut?: Flow;
  readonly limitS: number;
  /** The threads that the report's runs may use. */
  readonly workers: number;
}

/** What `wban check` finds for one report. Every text in it comes from other people's files. */
export interface Verdict {
  readonly student: string;
  /** Each question with its answer, which is empty if there is none. */
  readonly answers: readonly (readonly [question: string, answer: string])[];
  readonly differences: readonly string[];
  readonly changes: readonly string[];
  /** Why the report could not be checked. */
  readonly refusal?: string;
  /** The worker was left in the middle of a run, and must not be used again. */
  readonly abandoned?: boolean;
}

export const UNREAD: Verdict = { student: "", answers: [], differences: [], changes: [] };

export const tooLate = (limitS: number): string =>
  `It did not finish within ${limitS} s. Allow more time with --limit.`;
