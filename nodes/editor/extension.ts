import type { Catalog } from "../../src/params/catalog";
import type { Fields, Params } from "../../src/params/fields";
import type { Dialog } from "./dialog";
import type { EditorNode } from "./red";

export type Values = Readonly<Record<string, unknown>>;

/** What a node's editor.ts may add to the form that its fields give it. */
export interface Extension {
  /** Once, as the editor loads. */
  install?(catalog: Catalog): void;
  /** As its dialog opens. */
  prepare?(dialog: Dialog): void;
  /** What is wrong with a field beyond its own declaration, if anything. */
  problem?(name: string, values: Values, catalog: Catalog): string | undefined;
  /** The node's label when it has no name. */
  label?(node: EditorNode, catalog: Catalog): string | undefined;
  readonly button?: { onclick(this: EditorNode): void };
}

/** The parameters of a stage, typed as its own module declares them. */
export type ParamsOf<Stage extends { fields: Fields }> = Params<Stage["fields"]>;
