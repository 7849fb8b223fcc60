// Every web worker runs the page's own script, so the page needs no second file. A worker's name says what it is for.

export type Role = "flow" | "tasks";

let address: string | undefined;

/** Call this once, in the page or in a worker, before it starts workers of its own. */
export function useScript(script: Blob): void {
  address = URL.createObjectURL(script);
}

export const startWorker = (role: Role): Worker => new Worker(String(address), { name: role });
