/** "wban-path-gain" gives "pathGain", the node's name in msg.params. */
export const paramsName = (type: string): string =>
  type.replace(/^wban-/, "").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export const typeOfName = (name: string): string =>
  `wban-${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

// A stage that runs several times owns its settings as "interference", "interference2" and so on. Those that sweeps pass
// by are "fixedInterference", "fixedInterference2" and so on.

export const ownerName = (stage: string, fixed: boolean, nth: number): string =>
  (fixed ? `fixed${stage[0].toUpperCase()}${stage.slice(1)}` : stage) + (nth > 1 ? nth : "");

/** The name that a sweep would have for an owner's setting. */
export const sweptAs = (setting: string): string => setting.replace(/\d+(?=\.|$)/, "");

/** The stage of an owner, or the "stage.field" of its setting. */
export const declaredAs = (setting: string): string =>
  sweptAs(setting).replace(/^fixed([A-Z])/, (_, letter: string) => letter.toLowerCase());

/** The owners among some settings, for one stage. */
export const ownersOf = (stage: string, settings: readonly string[]): string[] =>
  [...new Set(settings.map((setting) => setting.split(".")[0]))].filter((owner) => declaredAs(owner) === stage);

/** The nodes whose runs go to threads or a cluster, and can search. */
export const RUNNERS: readonly string[] = ["wban-monte-carlo", "wban-mac"];

export const NETWORK_NODES: readonly string[] = ["traffic", "mac", "battery"];
