import { refusalOf } from "../../src/base/errors";
import { FORMAT_VERSION, checkFormat } from "../../src/base/version";
import { subflowOf } from "../../src/flow/wiring";
import type { Catalog } from "../../src/params/catalog";
import type { Definition } from "../runtime/definition";
import { wordDebugMessages } from "./debug-words";
import { FormDialog } from "./dialog";
import type { Extension } from "./extension";
import { problemWith, type NodeKind } from "./problems";
import { RED, type EditorNode } from "./red";

/** The open dialogs, by node id. A config node's dialog may be open on top of another dialog. */
const dialogs = new Map<string, FormDialog>();

/** Node-RED shows a validator's text only if the validator takes two arguments. */
type Validator = (this: EditorNode, value: unknown, options: unknown) => true | string;

function defaultsOf(kind: NodeKind): Record<string, object> {
  const { fields, references = {} } = kind.definition;
  const validateFormat: Validator = (version, _options) => refusalOf(() => checkFormat("This node", version)) ?? true;
  const defaults: Record<string, object> = {
    name: { value: "" },
    formatVersion: { value: FORMAT_VERSION, validate: validateFormat },
  };
  for (const [name, field] of Object.entries(fields)) {
    const validate: Validator = function (value, _options) {
      const dialog = dialogs.get(this.id);
      return problemWith(kind, name, dialog ? dialog.values() : { ...this, [name]: value }) ?? true;
    };
    defaults[name] = { value: ("fresh" in field && field.fresh) || field.default, validate };
  }
  for (const [name, { type }] of Object.entries(references)) defaults[name] = { value: "", type, required: false };
  return defaults;
}

/** The parts of a node's registration that its generated HTML takes from here. */
function registrationOf(kind: NodeKind): object {
  const { definition, extension, catalog } = kind;
  return {
    defaults: defaultsOf(kind),
    button: extension.button,
    label(this: EditorNode): string {
      return this.name || (extension.label?.(this, catalog) ?? definition.title);
    },
    labelStyle(this: EditorNode): string {
      return this.name ? "node_label_italic" : "";
    },
    oneditprepare(this: EditorNode): void {
      dialogs.set(this.id, new FormDialog(kind, this));
    },
    oneditsave(this: EditorNode): void {
      dialogs.get(this.id)?.save();
      dialogs.delete(this.id);
    },
    oneditcancel(this: EditorNode): void {
      dialogs.delete(this.id);
    },
  };
}

/** A node's own call of registerType, which takes the parts that are supplied for each type. */
type Registration = (supplied: Readonly<Record<string, object>>) => void;

/** Redraws subflow instances. If drawn before the hooks were added, they lack their pictures and stop buttons. */
function redrawInstances(): void {
  for (const node of RED.nodes.filterNodes({ z: RED.workspaces.active() }).filter(subflowOf)) {
    document.getElementById(node.id)?.remove();
    node.dirty = node.dirtyStatus = true;
    RED.view.redraw();
  }
}

/**
 * An editor that is starting loads this bundle first, then the nodes, and then the flows. An editor that is open during
 * the install has its flows already, and loads the bundle and the nodes in any order.
 */
export function install(catalog: Catalog, kinds: readonly [Definition, Extension][]): void {
  const page = window as { wbanNodes?: Registration[] | { push(register: Registration): void } };
  const waiting = page.wbanNodes ?? [];
  // The package was removed and installed again, and the earlier bundle still serves this page.
  if (!Array.isArray(waiting)) return;
  RED.plugins.registerPlugin("wban-editor", {
    onadd: () => kinds.forEach(([, extension]) => extension.install?.(catalog)),
  });
  const definitions = kinds.map(([definition]) => definition);
  wordDebugMessages(catalog, definitions);
  const supplied = Object.fromEntries(
    kinds.map(([definition, extension]) => [definition.type, registrationOf({ definition, extension, catalog })]),
  );
  page.wbanNodes = { push: (register: Registration) => register(supplied) };
  for (const register of waiting as Registration[]) register(supplied);
  redrawInstances();
}
