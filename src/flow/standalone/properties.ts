// Message properties and typed values, as the dialogs of Node-RED's inject and switch nodes save them.
import { quote, WbanError } from "../../base/errors";

export type Msg = Record<string | symbol, unknown>;

/** One step of a path: a name after a dot, or an index or a quoted name in brackets. */
const STEP = /(?:^|\.)([^.[\]"'\s]+)|\[(\d+)\]|\["([^"]*)"\]|\['([^']*)'\]/gy;

/** The steps of a path such as `payload.tx` or `sweep.values["noise.levelDb"]`. */
export function pathOf(text: unknown): string[] {
  const given = String(text).replace(/^msg\./, "");
  const steps = [...given.matchAll(STEP)];
  const path = steps.map(([, name, index, double, single]) => name ?? index ?? double ?? single);
  if (typeof text !== "string" || !given || steps.map(([whole]) => whole).join("") !== given)
    throw new WbanError(`${quote(text)} is not a plain property`);
  return path;
}

/** Only a value's own properties are followed, so that a path cannot reach the prototypes that all objects share. */
const childOf = (parent: unknown, name: string): unknown =>
  parent !== undefined && parent !== null && (Object.hasOwn(parent, name) || name === "length")
    ? (parent as Msg)[name]
    : undefined;

export const valueAt = (msg: Msg, path: readonly string[]): unknown => path.reduce<unknown>(childOf, msg);

export function setAt(parent: object, [name, ...rest]: readonly string[], given: unknown): void {
  const value = rest.length ? (childOf(parent, name) ?? (/^\d+$/.test(rest[0]) ? [] : {})) : given;
  if (rest.length) setAt(value as object, rest, given);
  Object.defineProperty(parent, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Gives a typed value for one message. */
export type Getter = (msg: Msg) => unknown;

const DATES: Readonly<Record<string, Getter>> = {
  "": () => Date.now(),
  iso: () => new Date().toISOString(),
  object: () => new Date(),
};

const NAMES: Readonly<Record<string, string | undefined>> = {
  jsonata: "a JSONata expression",
  env: "an environment variable",
  flow: "the flow's context",
  global: "the global context",
  prev: "the previous value",
  date: "a date in a format of its own",
};

/** Refuses the types that would run code, or would read anything but the message. */
export function getterOf(value: unknown, type: unknown): Getter {
  const text = typeof value === "string" ? value : (JSON.stringify(value) ?? "");
  if (type === "str") return () => text;
  if (type === "num") return () => Number(text);
  if (type === "bool") return () => text.toLowerCase() === "true";
  if (type === "json") return () => JSON.parse(text) as unknown;
  if (type === "bin") return () => Buffer.from(JSON.parse(text) as number[]);
  if (type === "date" && Object.hasOwn(DATES, text)) return DATES[text];
  if (type !== "msg") throw new WbanError(`it uses ${NAMES[String(type)] ?? `a value of the type ${quote(type)}`}`);
  const path = pathOf(value);
  return (msg) => valueAt(msg, path);
}
