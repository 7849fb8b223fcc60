// What the page and the worker that runs its flow say to each other. The worker stands where Node-RED's server would.
import type { Flow } from "../../src/flow/script";

export type StoredFiles = readonly (readonly [path: string, text: string])[];

export type ToWorker =
  | { readonly kind: "start"; readonly flow: Flow; readonly files: StoredFiles }
  /** What the editor would send by HTTP. A read has no body. */
  | { readonly kind: "request"; readonly number: number; readonly url: string; readonly json?: string };

export type FromWorker =
  | { readonly kind: "answer"; readonly number: number; readonly status: number; readonly json?: string }
  | { readonly kind: "notice"; readonly topic: string; readonly data: unknown }
  | { readonly kind: "status"; readonly id: string; readonly text: string }
  /** A file with no text was removed. */
  | { readonly kind: "file"; readonly path: string; readonly text?: string }
  | { readonly kind: "failure"; readonly reason: string };
