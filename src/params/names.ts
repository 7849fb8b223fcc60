/** "wban-path-gain" gives "pathGain", the node's name in msg.params. */
export const paramsName = (type: string): string =>
  type.replace(/^wban-/, "").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

export const typeOfName = (name: string): string =>
  `wban-${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
