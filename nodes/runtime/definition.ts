import type { Fields } from "../../src/params/fields";
import { paramsName } from "../../src/params/names";

/** The colour of each group of nodes. */
export const COLOURS = {
  channel: "#a9d6c2",
  radio: "#a8c8ec",
  experiment: "#f2cd8d",
  view: "#dcc0e0",
  measurement: "#cfd8a0",
  network: "#f0b8a8",
};

/** The description of a node from which its dialog and its page of the manual are built. It is plain data. */
export interface Definition<F extends Fields = Fields> {
  readonly type: string;
  readonly title: string;
  /** Sets the colour in the palette; a config node has none. */
  readonly group: "channel" | "radio" | "experiment" | "view" | "measurement" | "network" | "config";
  readonly fields: F;
  /** Properties that name a config node. */
  readonly references?: Readonly<Record<string, { type: string; label: string; help: string }>>;
  /** Properties that Node-RED keeps among the credentials. */
  readonly secrets?: Readonly<Record<string, { label: string; help: string }>>;
  /** Settings of Node-RED that the node's dialog needs. Each name starts with the node's type, in camel case. */
  readonly editorSettings?: Readonly<Record<string, { from: string; otherwise: string }>>;
}

/** The admin route by which the editor asks a running node for something. */
export const actionPath = (type: string, id: string, action: string): string =>
  `wban/${paramsName(type)}/${id}/${action}`;
