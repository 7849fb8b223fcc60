import { WbanError, quote } from "../base/errors";
import { MAX_SWEEP_POINTS } from "../base/limits";
import { choiceItems } from "./choices";
import type { Field, NumberField } from "./fields";
import { parseField } from "./parse";
import { parseQuantity, tidy } from "./quantity";
import { unitIn, withSharedUnit } from "./shared-unit";

export type Value = number | string | boolean;

const FORMS = "Type a list (1, 2, 5), start:step:end (0:2:10) or log:start:end:count (log:10:1000:5).";

/** Removes floating-point rounding error, so that 0:0.1:1 contains exactly 0.3. */
export const clean = (value: number, scale: number): number =>
  Math.abs(value) < 1e-12 * scale ? 0 : Number(value.toPrecision(12));

function checkCount(name: string, typed: unknown, count: number): void {
  if (count <= MAX_SWEEP_POINTS) return;
  throw new WbanError(
    `${name}: ${quote(typed)} has ${count} points; the limit is ${MAX_SWEEP_POINTS}. Use fewer values or a larger step.`,
  );
}

function linearRange(name: string, field: NumberField, typed: string): number[] {
  const parts = typed.split(":");
  if (parts.length > 3) throw new WbanError(`${name}: ${quote(typed)} is not a range. ${FORMS}`);
  // A unit after only the last number, as in "10:10:50 cm", applies to all the numbers.
  const unit = /[a-zµμ%/]+$/.exec(typed)?.[0] ?? "";
  const numbers = parts.map((part) => parseQuantity(name, /\d ?$/.test(part) ? part + unit : part, field.unit));
  const start = numbers[0];
  const end = numbers[numbers.length - 1];
  const step = numbers.length === 3 ? numbers[1] : parseQuantity(name, `1${unit}`, field.unit);
  if (field.unit === "dBm" && /w/.test(typed)) {
    throw new WbanError(`${name}: ${quote(typed)} steps a power in watts. Step it in dBm, or list the values.`);
  }
  if (step === 0)
    throw new WbanError(`${name}: ${quote(typed)} has a step of zero. Type start:step:end, as in 0:2:10.`);
  const count = Math.floor((end - start) / step + 1e-9) + 1;
  if (count < 1) {
    throw new WbanError(
      `${name}: ${quote(typed)} steps away from its end. Change the sign of the step (start:step:end).`,
    );
  }
  checkCount(name, typed, count);
  return Array.from({ length: count }, (_, i) => clean(start + i * step, Math.abs(step)));
}

function logarithmicRange(name: string, field: NumberField, typed: string): number[] {
  const parts = typed.replace(/^log[ :]+/, "").split(":");
  if (parts.length !== 3) throw new WbanError(`${name}: ${quote(typed)} is not a logarithmic range. ${FORMS}`);
  const unit = unitIn(parts[0]) ? "" : unitIn(parts[1]);
  const [first] = unit ? withSharedUnit(field, [parts[0]], parts[1], unit) : parts;
  const [start, end] = [first, parts[1]].map((part) => parseQuantity(name, part, field.unit));
  const count = parseQuantity(name, parts[2], undefined);
  if (!(start > 0 && end > 0 && Number.isInteger(count) && count >= 2)) {
    throw new WbanError(`${name}: ${quote(typed)} needs two ends above zero and a count of 2 or more. ${FORMS}`);
  }
  checkCount(name, typed, count);
  const values = Array.from({ length: count }, (_, i) => clean(start * (end / start) ** (i / (count - 1)), 0));
  return field.integer ? [...new Set(values.map(Math.round))] : values;
}

function allChoices(name: string, field: Field): Value[] {
  if (field.kind === "flag") return [false, true];
  if (field.kind === "choice")
    return Object.keys(field.options).filter((option) => option !== "auto" && !field.notInAll?.includes(option));
  throw new WbanError(`${name}: "all" needs a field with a list of choices. ${FORMS}`);
}

/** Splits a list at semicolons, or at commas followed by a space. Any other commas are then decimal commas. */
function listItems(name: string, field: Field, typed: string): string[] {
  if (field.kind === "choice") return choiceItems(field.options, typed);
  if (typed.includes(";")) return typed.split(";");
  if (field.kind !== "number") return typed.split(",");
  if (typed.includes(", ")) return typed.split(", ");
  const spaced = typed.split(/(?<![:+-]|log) (?=[+-]?\.?\d)/);
  if (spaced.length > 1) return spaced;
  if (/^[+-]?\d+,\d+\D*$/.test(typed) && !field.integer) {
    const [list, decimal] = [typed.replace(",", ", "), typed.replace(",", ".")];
    throw new WbanError(`${name}: ${quote(typed)} is ambiguous. Type "${list}" for two values, or ${decimal} for one.`);
  }
  return typed.includes(":") && !/:.*,.*:.*:/.test(typed) ? [typed] : typed.split(",");
}

function expand(name: string, field: Field, item: string): Value[] {
  // A field may have a choice of its own that is called "all".
  if (item === "all" && !(field.kind === "choice" && item in field.options)) return allChoices(name, field);
  if (field.kind !== "number" || !item.includes(":")) return [item];
  return item.startsWith("log") ? logarithmicRange(name, field, item) : linearRange(name, field, item);
}

/** The values of a typed list, with its ranges written out. */
function listValues(name: string, field: Field, typed: string): unknown[] {
  let values: unknown[] = [];
  // The number of values at the end of the list that were typed with no unit.
  let bare = 0;
  for (const spaced of listItems(name, field, tidy(typed.replace(/^\s*\[(.*)\]\s*$/s, "$1")))) {
    const item = spaced.trim();
    if (item === "") continue;
    const [added, unit] = [expand(name, field, item), unitIn(item)];
    if (field.kind === "number" && unit && bare > 0) {
      const numbers = values.splice(-bare) as (string | number)[];
      values = values.concat(withSharedUnit(field, numbers, added[0] as string | number, unit));
    }
    bare = unit || item === "auto" ? 0 : bare + added.length;
    values = values.concat(added);
    checkCount(name, typed, values.length);
  }
  return values;
}

/** The values that one axis of a sweep takes, each checked against the field. */
export function parseValues(name: string, field: Field, typed: unknown): Value[] {
  let items: unknown[] = [];
  if (typeof typed === "string") {
    items = listValues(name, field, typed);
  } else if (typed !== undefined) {
    items = Array.isArray(typed) ? Array.from(typed) : [typed];
    checkCount(name, typed, items.length);
  }
  if (items.length === 0)
    throw new WbanError(
      `${name}: no values are given. ${field.kind === "number" ? FORMS : "Choose one or more, or type all."}`,
    );
  return items.map((item) => parseField(name, field, item) as Value);
}
