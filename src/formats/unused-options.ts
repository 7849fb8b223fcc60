import { keysOf } from "../base/objects";
import { IMPORT_FIELDS, type ImportOptions } from "../measurement/import-fields";
import { applies } from "../params/fields";
import { unusedSetting } from "../params/unused";

type OptionName = keyof ImportOptions;

/** For each field that a file ignored, the reason. */
export type Reasons = Partial<Record<OptionName, string | false>>;

/** The doubts on ignored fields that the user changed. A field that the format hides gets its doubt elsewhere. */
export const unusedOptions = (options: ImportOptions, reasons: Reasons): string[] =>
  keysOf(IMPORT_FIELDS).flatMap((name) => {
    const reason = reasons[name];
    const typed = options[name] !== IMPORT_FIELDS[name].default && applies(IMPORT_FIELDS, name, options);
    return reason && typed ? unusedSetting(`import.${name}`, reason) : [];
  });

const KINDS = {
  touchstone: ["a Touchstone file", ["toPort", "fromPort", "gainOffsetDb", "band", "carrierHz"]],
  castalia: ["a Castalia map", ["link", "band", "carrierHz"]],
  losses: ["a whole map with its sites", ["sites", "band", "carrierHz"]],
  motion: ["a motion", ["frameRateHz"]],
  // The import stage gives its own doubt on a band typed for a recording, so the band is listed as used.
  recording: ["a recording", ["powerDbm", "band", "carrierHz"]],
  saved: ["a saved channel, fit or list", []],
  rows: ["a file of results", ["sheet"]],
} satisfies Record<string, [string, OptionName[]]>;

/** The reasons for a file that is not a table of measurements. */
export function reasonsOfKind(kind: keyof typeof KINDS): Reasons {
  const [what, used]: [string, OptionName[]] = KINDS[kind];
  const unused = keysOf(IMPORT_FIELDS).filter((name) => name !== "format" && !used.includes(name));
  return Object.fromEntries(unused.map((name) => [name, `this is ${what}`]));
}
