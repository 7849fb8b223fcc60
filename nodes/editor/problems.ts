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

/** The result of `read`, or `fallback` if it throws, as it does for a half-typed value or a ${VARIABLE}. */
export function readOr<Result>(fallback: Result, read: () => Result): Result {
  try {
    return read();
  } catch {
    return fallback;
  }
}

/** Each field's value where it can be read, and otherwise its default. */
export function readable(fields: Fields, values: Values): Record<string, unknown> {
  const params: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    params[name] = defaultOf(field, params);
    if (values[name] === undefined) continue;
    params[name] = readOr(params[name], () =>
      followsAnother(field, values[name]) ? params[name] : parseField(name, field, values[name]),
    );
  }
  return params;
}

/** Why the runtime would refuse a field, if it would. A ${VARIABLE} is not checked: only the runtime knows it. */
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
