/** "wban-path-gain" gives "pathGain", the node's name in msg.params. */
export const paramsName = (type: string): string =>
  type.replace(/^wban-/, "").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export const typeOfName = (name: string): string =>
  `wban-${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

// The "owner" is the part of a setting's name before the dot. A stage that occurs several times has the owners
// "interference", "interference2" and so on. Those that sweeps skip are "fixedInterference", "fixedInterference2", ….

export const ownerName = (stage: string, fixed: boolean, nth: number): string =>
  (fixed ? `fixed${stage[0].toUpperCase()}${stage.slice(1)}` : stage) + (nth > 1 ? nth : "");

/** The name by which a sweep refers to a setting: "interference2.sirDb" gives "interference.sirDb". */
export const sweptAs = (setting: string): string => setting.replace(/\d+(?=\.|$)/, "");

/** The declared name of an owner or a setting: "fixedInterference2.sirDb" gives "interference.sirDb". */
export const declaredAs = (setting: string): string =>
  sweptAs(setting).replace(/^fixed([A-Z])/, (_, letter: string) => letter.toLowerCase());

/** The owners of one stage that occur in a list of settings. */
export const ownersOf = (stage: string, settings: readonly string[]): string[] =>
  [...new Set(settings.map((setting) => setting.split(".")[0]))].filter((owner) => declaredAs(owner) === stage);

/** The node types that can run on threads or on a cluster, and that can search. */
export const RUNNERS: readonly string[] = ["wban-monte-carlo", "wban-mac"];
