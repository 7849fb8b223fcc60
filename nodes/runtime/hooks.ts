import type { NodeAPI } from "node-red";

interface Hooks {
  add(name: string, hook: (event: never) => void): void;
  remove(name: string): void;
}

/** Node-RED's messaging hooks. Its test helper has none. */
export const hooksOf = (RED: NodeAPI): Hooks | undefined => (RED as { hooks?: unknown }).hooks as Hooks | undefined;
