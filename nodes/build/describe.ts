import type { Field } from "../../src/params/fields";
import { describeRange } from "../../src/params/parse";
import type { Definition } from "../runtime/definition";

export interface FieldEntry {
  readonly name: string;
  readonly label: string;
  readonly help: string;
  readonly values: string;
  readonly initial: string;
}

function valuesOf(field: Field): string {
  if (field.kind === "number") return describeRange(field) + (field.default === "auto" ? ", or auto" : "");
  if (field.kind === "choice" || field.kind === "choices") return Object.keys(field.options).join(", ");
  return field.kind === "flag" ? "true, false" : "";
}

/** A node's fields in words, for its help and for the manual. */
export function describeFields({ fields, references = {}, secrets = {} }: Definition): FieldEntry[] {
  const declared = Object.entries(fields).map(([name, field]) => {
    const initial = field.kind === "data" ? "" : String(field.default).replaceAll(",", ", ");
    const help = field.rare ? `${field.help} In the dialog it is under “more settings”.` : field.help;
    return { name, label: field.label, help, values: valuesOf(field), initial };
  });
  const others = Object.entries({ ...references, ...secrets }).map(([name, { label, help }]) => ({
    name,
    label,
    help,
    values: "",
    initial: "",
  }));
  return [...declared, ...others];
}
