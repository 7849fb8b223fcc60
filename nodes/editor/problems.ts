import { messageOf } from "../../src/base/errors";
import type { Catalog } from "../../src/params/catalog";
import { applies, defaultOf, followsAnother, type Fields } from "../../src/params/fields";
import { isEnvironmentReference, parseField } from "../../src/params/parse";
import type { Definition } from "../runtime/definition";
import type { Extension, Values } from "./extension";
import { inPlainWords } from "../../src/params/words";

export interface NodeKind {
  readonly definition: Definition;
  readonly extension: Extension;
  readonly catalog: Catalog;
}

/** Each field's value where it can be read, and otherwise its default. */
export function readable(fields: Fields, values: Values): Record<string, unknown> {
  const params: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    params[name] = defaultOf(field, params);
    try {
      if (values[name] !== undefined && !followsAnother(field, values[name]))
        params[name] = parseField(name, field, values[name]);
    } catch {
      // The dialog tells the reason under the field.
    }
  }
  return params;
}

/** Why the runtime would refuse a field, if it would. A ${VARIABLE} is only known there. */
export function problemWith(
  { definition: { fields }, extension, catalog }: NodeKind,
  name: string,
  values: Values,
): string | undefined {
  const value = values[name];
  if (value === undefined || isEnvironmentReference(value)) return undefined;
  if (typeof value === "string" && value.trim() === "" && !applies(fields, name, readable(fields, values)))
    return undefined;
  try {
    parseField(name, fields[name], value);
    const problem = extension.problem?.(name, values, catalog);
    return problem && inPlainWords(problem, catalog, fields);
  } catch (error) {
    return inPlainWords(messageOf(error), catalog, fields);
  }
}
