import { WbanError } from "../../src/base/errors";
import { personalChoice } from "../../src/flow/student";
import { findTarget, type Catalog, type Target } from "../../src/params/catalog";
import { flag, text, type Params } from "../../src/params/fields";
import { parseField } from "../../src/params/parse";
import { parseQuantity } from "../../src/params/quantity";
import { clean, parseValues, type Value } from "../../src/params/values";

export const CONTROL_TOPIC = "wban/control";

export const CONTROL_FIELDS = {
  param: text({
    label: "Field",
    help: "The field of a stage that this control sets.",
    default: "topology.distanceMm",
    offers: "fields",
  }),
  value: text({
    label: "Starts at",
    help: "The control's value until you move it. Leave it blank to start at the value in the node that the control sets.",
    default: "",
  }),
  min: text({ label: "From", help: "The low end of the slider. Leave it blank for a typical value.", default: "" }),
  max: text({ label: "To", help: "The high end of the slider. Leave it blank for a typical value.", default: "" }),
  step: text({
    label: "Step",
    help: "The slider's step. Leave it blank for a round step that suits the range, such as 0.1, 1 or 10.",
    default: "",
  }),
  personal: flag({
    label: "Personal",
    help: "A student's name picks one of the control's values, and the student cannot move it. With no name, the control is free.",
    default: false,
  }),
};

/** A control as the sidebar shows it: a slider if it has a range, and otherwise a list. */
export interface Control {
  readonly target: Target;
  readonly value: Value;
  readonly range?: { readonly min: number; readonly max: number; readonly step: number };
  /** A student's name has set the value. */
  readonly locked?: boolean;
}

/** Where sliders start and end, by unit, for fields whose limits are far too wide to slide over. */
const USUAL: Readonly<Record<string, readonly [number, number]>> = {
  mm: [50, 2000],
  dB: [-20, 40],
  dBm: [-60, 10],
  ns: [1, 200],
  ms: [1, 2000],
  s: [0, 10],
  Hz: [1e6, 1e10],
  bits: [8, 4096],
};

export function controlOf(catalog: Catalog, params: Params<typeof CONTROL_FIELDS>): Control {
  const target = findTarget(catalog, "param", params.param);
  const { field } = target;
  const value = parseField("value", field, params.value === "" ? field.default : params.value) as Value;
  if (field.kind !== "number") return { target, value };

  const [low, high] = USUAL[field.unit ?? ""] ?? (field.max - field.min <= 250 ? [field.min, field.max] : [1, 64]);
  const held = typeof value === "number" ? [value] : [];
  const end = (name: "min" | "max", usual: number): number =>
    params[name] === "" ? usual : Number(parseField(name, field, params[name]));
  const min = end("min", Math.min(Math.max(low, field.min), ...held));
  const max = end("max", Math.max(Math.min(high, field.max), ...held));
  if (!(min < max))
    throw new WbanError(
      `max: ${max} is not above the low end, ${min}. Type the two ends of the slider, the lower first.`,
    );
  const usualStep = field.step ?? Math.max(field.integer ? 1 : 0, 10 ** Math.round(Math.log10((max - min) / 200)));
  const step =
    params.step === "" ? usualStep : parseQuantity("step", params.step, field.unit === "dBm" ? "dB" : field.unit);
  if (!(step > 0) || (field.integer && !Number.isInteger(step))) {
    throw new WbanError(
      `step: ${step} cannot move this slider. Type a ${field.integer ? "whole number" : "value"} above 0.`,
    );
  }
  return { target, value, range: { min, max, step } };
}

/** A personal control as one student gets it. The starting value plays no part, because a page or a report may have moved it. */
export function controlFor(student: string, catalog: Catalog, params: Params<typeof CONTROL_FIELDS>): Control {
  const { target, range } = controlOf(catalog, { ...params, value: "" });
  const pick = (count: number): number => personalChoice(student, target.param, count);
  if (!range) {
    const options = parseValues(target.param, target.field, "all");
    return { target, value: options[pick(options.length)], locked: true };
  }
  const { min, max, step } = range;
  const steps = Math.floor((max - min) / step + 1e-9);
  return { target, range, value: clean(min + step * pick(steps + 1), step), locked: true };
}
