import { WbanError } from "../base/errors";
import { stepOf } from "../link/chain/apply";
import type { Step } from "../link/channel/types";
import type { ImportOptions } from "../measurement/import-fields";
import { importStage } from "../link/stages/import";
import { headOf } from "./binary";
import { measured, readContent, type Content, type Listener } from "./read";
import { readSigmf } from "./sigmf";
import { type TableReading } from "./table/roles";
import { reasonsOfKind, unusedOptions, type Reasons } from "./unused-options";

/** The content of a file, with each measurement turned into a step of a recipe. */
export type ImportedSteps =
  | Exclude<Content, { kind: "measurements" }>
  | {
      readonly kind: "steps";
      readonly importedAs?: TableReading;
      readonly items: readonly { readonly name?: string; readonly step: Step }[];
    };

function withSteps(content: Content, options: ImportOptions, doubts?: readonly string[]): ImportedSteps {
  if (content.kind !== "measurements") return content;
  const items = content.items.map(({ name, measurement }) => {
    try {
      return { name, step: stepOf(importStage.name, options, JSON.stringify(measurement), doubts) };
    } catch {
      throw new WbanError(
        "The measurement has more values than a recipe can carry, 500 MB as text. Cut the file down.",
      );
    }
  });
  return { kind: "steps", items, importedAs: content.importedAs };
}

/** Why this kind of file ignores some fields. The table reader adds the reasons that depend on the columns. */
function reasonsOf(content: Content, file: string | Uint8Array): Reasons {
  if (content.kind === "rows") return reasonsOfKind("rows");
  if (content.importedAs) {
    const sheet = !/^(PK|.\x8b)/.test(headOf(file, 2)) && "the file is no workbook";
    return { sheet, sites: "the file is no Castalia map", frameRateHz: "the file is no motion" };
  }
  if (content.kind !== "measurements") return reasonsOfKind(content.kind.startsWith("sigmf") ? "recording" : "saved");
  const { kind } = content.items[0].measurement;
  if (kind === "losses" || kind === "motion") return reasonsOfKind(kind);
  return reasonsOfKind(kind === "signal" ? "recording" : kind === "gain" ? "castalia" : "touchstone");
}

/** Reads a file into steps of a recipe. Every warning of a reader becomes a doubt. */
export async function readSteps(
  file: string | Uint8Array,
  filename: string,
  options: ImportOptions,
  found?: Listener["found"],
): Promise<{ reading: ImportedSteps; doubts: string[] }> {
  const doubts: string[] = [];
  const content = await readContent(file, filename, options, { warn: (sentence) => doubts.push(sentence), found });
  doubts.push(...unusedOptions(options, reasonsOf(content, file)));
  return { reading: withSteps(content, options, doubts), doubts };
}

/** A SigMF recording from its two files. */
export function joinRecording(meta: unknown, data: Uint8Array, options: ImportOptions): ImportedSteps {
  const doubts: string[] = [];
  return withSteps(measured(readSigmf(meta, data, (sentence) => doubts.push(sentence))), options, doubts);
}
