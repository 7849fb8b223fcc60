export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

/** An array or typed array, from any realm: `instanceof` fails on those that function nodes make. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether a value is an object literal, from any realm. A Date or a section of samples has a tag, and so is not. */
export const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && Object.prototype.toString.call(value) === "[object Object]";

/** This is deeper than any of our data. The limit stops at a circular reference that another node has added. */
const SNAPSHOT_DEPTH = 5;

/** A copy that no later change to the original's lists and plain objects can reach. Samples are shared. */
export function snapshot<Value>(value: Value, depth = SNAPSHOT_DEPTH): Value {
  if (typeof value !== "object" || depth === 0) return value;
  if (Array.isArray(value))
    return (
      typeof value.at(0) === "object" ? value.map((item: unknown) => snapshot(item, depth - 1)) : value.slice()
    ) as Value;
  if (!isPlain(value)) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const name in copy) if (typeof copy[name] === "object") copy[name] = snapshot(copy[name], depth - 1);
  return copy as Value;
}

export function keysOf<Key extends string>(table: Readonly<Record<Key, unknown>>): Key[] {
  return Object.keys(table) as Key[];
}

export function mapValues<Key extends string, From, To>(
  table: Readonly<Record<Key, From>>,
  convert: (value: From, key: Key) => To,
): Record<Key, To> {
  return Object.fromEntries(keysOf(table).map((key) => [key, convert(table[key], key)])) as Record<Key, To>;
}
