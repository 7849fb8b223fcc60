import { applies, unmetCondition, type Fields, type Values } from "./fields";

/** The property of a saved node in which `wban run` lists the fields that --set changed. */
export const SET_BY_COMMAND = "setByCommand";

/** Every way of giving a setting uses this sentence, so that a doubt that is found twice is shown only once. */
export const unusedSetting = (param: string, reason: string): string => `${param} was set but not used: ${reason}.`;

/** The reason why a field does not apply, or undefined if it applies. */
export const whyInapplicable = (fields: Fields, name: string, params: Values): string | undefined =>
  applies(fields, name, params) ? undefined : `it applies only when ${unmetCondition(fields, name, params)}`;

/** A doubt for each field in `names` that does not apply. */
export const unusedAmong = (owner: string, fields: Fields, names: readonly string[], params: Values): string[] =>
  names.flatMap((name) => {
    const reason = Object.hasOwn(fields, name) ? whyInapplicable(fields, name, params) : undefined;
    return reason && params[name] !== "auto" ? unusedSetting(`${owner}.${name}`, reason) : [];
  });

/**
 * The conditional fields that the user set on purpose: those given without any field that they depend on, and those
 * that differ from their default. A dialog saves hidden fields with their last values, so only the first kind counts.
 */
export function namesMeant(fields: Fields, given: Values, params: Values, fromDialog = false): string[] {
  return Object.entries(fields).flatMap(([name, { when, default: usual }]) => {
    if (!when || given[name] === undefined || given[name] === "") return [];
    const alone = Object.keys(when).every((other) => given[other] === undefined);
    return alone || (!fromDialog && String(params[name]) !== String(usual)) ? name : [];
  });
}

/** The doubts about settings that a program gave and that do not apply. */
export const unusedSettings = (owner: string, fields: Fields, given: Values, params: Values): string[] =>
  unusedAmong(owner, fields, namesMeant(fields, given, params), params);
