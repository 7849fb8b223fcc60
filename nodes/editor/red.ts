import type { SavedNode } from "../../src/flow/wiring";

// Types for the parts of the editor's API that this package uses, and helpers that make page elements.

export interface EditorNode {
  readonly id: string;
  readonly type: string;
  readonly z?: string;
  name?: string;
  [property: string]: unknown;
}

export interface Editor {
  readonly nodes: {
    node(id: string): EditorNode | undefined;
    subflow(id: string): { readonly name: string } | undefined;
    filterNodes(filter: { type?: string; z?: string }): EditorNode[];
    /** The flow as a deploy would send it. */
    createCompleteNodeSet(options: { credentials: boolean }): SavedNode[];
    workspace(id: string): { readonly label: string; readonly disabled?: boolean } | undefined;
    id(): string;
    getType(type: string): { readonly defaults: Readonly<Record<string, { readonly value: unknown }>> };
    import(nodes: readonly SavedNode[]): unknown;
    /** Whether the editor has changes that are not deployed. */
    dirty(now?: boolean): boolean;
    /** The revision of the deployed flow that the editor was loaded from, and that flow. */
    version(revision?: string | null): string | null;
    originalFlow(flow: readonly SavedNode[]): void;
  };
  readonly comms: { subscribe<Data>(topic: string, listener: (topic: string, data: Data) => void): void };
  readonly events: { on(name: string, listener: () => void): void; emit(name: string, subject?: object): void };
  readonly hooks: {
    add(
      name: "debugPreProcessMessage",
      hook: (event: { message: { type?: string; msg?: unknown; format?: string } }) => void,
    ): void;
    add(name: string, hook: (event: { node: EditorNode; el: SVGGElement }) => void): void;
  };
  readonly plugins: { registerPlugin(id: string, plugin: { onadd(): void }): void };
  readonly sidebar: { addTab(tab: object): void; show(id: string): void };
  readonly workspaces: { active(): string; count(): number; show(id: string): void };
  readonly view: { redraw(): void };
  readonly runtime: { readonly started: boolean };
  readonly actions: { add(name: string, action: () => void): void; invoke(name: string): void };
  /** The server's settings. `get` and `set` also reach the user's own, which the server keeps. */
  readonly settings: Readonly<Record<string, unknown>> & {
    get(path: string): unknown;
    set(path: string, value: unknown): void;
  };
  readonly user: { hasPermission(permission: string): boolean };
  notify(message: JQuery, typeOrOptions: string | object): { close(): void };
}

export const RED = (window as unknown as { RED: Editor }).RED;

/** Emitted when the runtime has accepted the move of a control. */
export const MOVED_EVENT = "wban:moved";

/** Makes an element. Its text is never parsed as HTML. */
export const element = (tag: string, className = "", text = ""): JQuery => $(`<${tag}>`).addClass(className).text(text);

export function svgElement(
  tag: string,
  attributes: Readonly<Record<string, string | number>>,
  parent?: Element,
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  parent?.appendChild(made);
  return made;
}

/** `detail` counts the clicks in quick succession. A key press has no count. */
export interface ClickEvent {
  readonly detail?: number;
}

export const isFirstClick = (click?: ClickEvent): boolean => (click?.detail ?? 0) <= 1;

export const button = (text: string, click: (event: ClickEvent) => unknown, className = ""): JQuery =>
  element("button", `red-ui-button ${className}`, text).attr("type", "button").on("click", click);

export const smallButton = (text: string, click: () => unknown): JQuery => button(text, click, "red-ui-button-small");

export const mayWrite = (): boolean => RED.user.hasPermission("wban.write");
