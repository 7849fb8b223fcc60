import type { Catalog } from "../../src/params/catalog";
import { applies } from "../../src/params/fields";
import { typeOfName } from "../../src/params/names";
import { isEnvironmentReference } from "../../src/params/parse";
import type { Dialog, Values } from "./extension";
import { fillInput } from "./inputs";
import { overridesOf } from "./overrides";
import { nodeBefore } from "./places";
import { problemWith, readable, type NodeKind } from "./problems";
import { element, type EditorNode } from "./red";

/** The dialog that a node's fields give it. It shows the fields that apply, and the reason why any value is refused. */
export class FormDialog implements Dialog {
  readonly catalog: Catalog;
  readonly extra: JQuery;
  readonly data: Record<string, unknown> = {};
  private readonly form: JQuery;
  private readonly prefix: string;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly kind: NodeKind,
    readonly node: EditorNode,
  ) {
    const { definition, extension, catalog } = kind;
    this.catalog = catalog;
    this.prefix = definition.group === "config" ? "node-config-input-" : "node-input-";
    this.form = this.input("name").closest(".wban-form");
    this.extra = this.form.find(".wban-extra");
    for (const [name, field] of Object.entries(definition.fields)) {
      if (field.kind === "data") this.data[name] = structuredClone(node[name] ?? field.default);
      else fillInput(this.input(name), field, node[name], catalog);
    }
    extension.prepare?.(this);
    this.form.on("input change", () => this.refresh());
    for (const [name, sentence] of overridesOf(node)) this.row(name).append(element("div", "wban-override", sentence));
    this.form.on("focusin", ".wban-row", ({ currentTarget }) => this.showHint(currentTarget as HTMLElement));
    this.form.on("focusout", () => void this.form.find(".wban-hint").empty());
    this.refresh();
  }

  input(name: string): JQuery {
    return $(`#${this.prefix}${name}`);
  }

  row(name: string): JQuery {
    return this.form.find(`.wban-row[data-field="${name}"]`);
  }

  values(): Values {
    const entries = Object.keys(this.kind.definition.fields).map((name) => {
      const input = this.input(name);
      return [name, name in this.data ? this.data[name] : input.is(":checkbox") ? input.is(":checked") : input.val()];
    });
    return Object.fromEntries(entries) as Values;
  }

  params<Params>(): Params {
    return readable(this.kind.definition.fields, this.values()) as Params;
  }

  paramsBefore<Params>(stage: string): Params | undefined {
    const node = nodeBefore(this.node, typeOfName(stage));
    return node && (readable(this.catalog[stage].fields, node) as Params);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  refresh(): void {
    const { fields } = this.kind.definition;
    const values = this.values();
    const params = readable(fields, values);
    for (const [name, field] of Object.entries(fields)) {
      const problem = problemWith(this.kind, name, values);
      const undecided = Object.keys(field.when ?? {}).some((other) => isEnvironmentReference(values[other]));
      const row = this.row(name).toggle(applies(fields, name, params) || undecided || problem !== undefined);
      row.find(".wban-problem").text(problem ?? "");
      this.input(name).toggleClass("input-error", problem !== undefined);
    }
    for (const listener of this.listeners) listener();
  }

  /** Beside the dialog, level with its field: within the form it would move the field that is being clicked. */
  private showHint(row: HTMLElement): void {
    const { top, left } = row.getBoundingClientRect();
    this.form
      .find(".wban-hint")
      .text(row.title)
      .css({ top: Math.min(top, innerHeight - 110), right: innerWidth - left + 30 });
  }

  /** The node gets a copy, which an answer that reaches the closing dialog cannot change. */
  save(): void {
    Object.assign(this.node, structuredClone(this.data));
  }
}
