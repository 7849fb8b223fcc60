import { isCount } from "../../base/objects";
import { number } from "../../params/fields";
import { parseParams } from "../../params/parse";
import type { Origin } from "./types";

const whole = (label: string, help: string, initial = 0): ReturnType<typeof number> =>
  number({ label, help, default: initial, min: 0, max: Number.MAX_SAFE_INTEGER, integer: true });

export const ORIGIN_FIELDS = {
  seed: whole("Seed", "The same seed and trial give the same random draws.", 1),
  trial: whole("Trial", "The number of the realisation."),
  point: whole("Point", "The place in a sweep."),
  instant: whole("Instant", "The place on a sweep's time axis."),
  linkIndex: whole("Link", "The sensor in a network."),
};

/** The origin that an object names, checked, with a default for whatever it leaves out. */
export const parseOrigin = (given: object): Origin => parseParams(ORIGIN_FIELDS, given as Record<string, unknown>);

const NAMES = Object.keys(ORIGIN_FIELDS);

/** Whether an object has a whole origin that needs no parsing, as every channel on a wire has. */
export const hasOrigin = (given: Readonly<Record<string, unknown>>): boolean =>
  NAMES.every((name) => isCount(given[name]));
