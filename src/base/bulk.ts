import { spend } from "./effort";

type Numbers = Float32Array | Uint8Array;

const isTyped = (value: unknown): value is Numbers => ArrayBuffer.isView(value) && !Buffer.isBuffer(value);

/** A checksum of a few values from all over the array, by which a replay of the array can be recognised. */
function fingerprint(values: Numbers): string {
  let sum = 0;
  for (let i = 0, step = Math.ceil(values.length / 61); i < values.length; i += step) sum += values[i] * (1 + (i % 7));
  return sum.toPrecision(6);
}

function summary(values: Numbers): string {
  const first = (index: number): string =>
    values instanceof Float32Array ? values[index].toPrecision(3) : String(values[index]);
  return `${values.length} values: ${first(0)}${values.length > 1 ? `, ${first(1)} …` : ""} (${fingerprint(values)})`;
}

/**
 * A section that holds long arrays. Node-RED deep-clones a message for every wire after the first, which takes a third
 * of a second for a million samples; it passes an object with a tag that it does not know by reference.
 */
export class Bulk {
  constructor(section: object) {
    Object.freeze(Object.assign(this, section));
  }

  get [Symbol.toStringTag](): string {
    return "WbanBulk";
  }

  toJSON(): Record<string, unknown> {
    const json: Record<string, unknown> = {};
    for (const [name, value] of Object.entries(this)) json[name] = isTyped(value) ? summary(value) : value;
    return json;
  }

  toString(): string {
    return JSON.stringify(this);
  }
}

/** Copies a section's arrays out of the workspace, so that no cache shares them, and drops its absent fields. */
export function seal<Section extends object>(section: Section): Section {
  const copy: Record<string, unknown> = {};
  let bulky = false;
  for (const name in section) {
    const value: unknown = section[name];
    if (value === undefined) continue;
    copy[name] = value;
    if (typeof value !== "object") continue;
    bulky ||= isTyped(value);
    if (!isTyped(value) && !Array.isArray(value)) continue;
    spend(4 * value.length);
    copy[name] = value.slice();
  }
  return (bulky ? new Bulk(copy) : copy) as Section;
}
