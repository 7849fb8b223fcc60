import { isCount } from "../../base/objects";
import { number } from "../../params/fields";
import { parseParams } from "../../params/parse";
import type { Origin } from "./types";

const whole = (label: string, help: string, initial = 0): ReturnType<typeof number> =>
  number({ label, help, default: initial, min: 0, max: Number.MAX_SAFE_INTEGER, integer: true });

export const ORIGIN_FIELDS = {
  seed: whole("Seed", "The same seed and trial give the same random draws.", 1),
  trial: whole("Trial", "The number of the trial: one random draw of the channel."),
  point: whole("Point", "The position in a sweep."),
  instant: whole("Instant", "The position on a sweep's time axis."),
  linkIndex: whole("Link", "The sensor in a network."),
};

/** Reads and checks the origin in an object. A missing number gets its default. */
export const parseOrigin = (given: object): Origin => parseParams(ORIGIN_FIELDS, given as Record<string, unknown>);

const NAMES = Object.keys(ORIGIN_FIELDS);

/** Whether an object has a complete, valid origin that needs no parsing. Every channel on a wire has one. */
export const hasOrigin = (given: Readonly<Record<string, unknown>>): boolean =>
  NAMES.every((name) => isCount(given[name]));
