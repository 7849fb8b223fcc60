import { WbanError } from "../base/errors";
import { Notes, type Noted } from "../base/notes";
import { stepWithDoubts, newChannel, runStep, withStep } from "../link/chain/apply";
import type { Channel } from "../link/channel/types";
import type { Envelope } from "../experiment/rows/messages";
import { isGapRow, type Row } from "../experiment/rows/row";
import type { Fit, GainPoint } from "../measurement/fits";
import { LINES_OF } from "../measurement/fitter";
import { IMPORT_FIELDS, type ImportOptions } from "../measurement/import-fields";
import { type Readings } from "../measurement/trace";
import type { Settings } from "../params/fields";
import { parseSettings } from "../params/parse";
import { unusedSettings } from "../params/unused";
import { type Listener } from "./read";
import { readSteps } from "./import-steps";
import { type TableReading } from "./table/roles";

export interface ImportedFile extends Noted {
  /** One channel, or one for each link of a Castalia map or each impulse response of a log. */
  readonly channels?: readonly Channel[];
  /** Gain against time. The channel holds the same trace with its statistics, for the fading stage to replay. */
  readonly trace?: Readings;
  readonly points?: readonly GainPoint[];
  /** Which columns of a table were read, and in which roles. */
  readonly importedAs?: TableReading;
  readonly fit?: Fit;
  /** Rows of results, each in the message that `chartOf` takes. */
  readonly messages?: readonly Envelope[];
  /** The gaps: sweep points that were refused or cancelled. */
  readonly gaps?: readonly Row[];
}

/** The import node as a library function. A SigMF recording must be an archive. */
export async function importFile(
  file: string | Uint8Array,
  settings: Settings<typeof IMPORT_FIELDS> = {},
  filename = "",
): Promise<ImportedFile> {
  const params = parseSettings("import", IMPORT_FIELDS, settings);
  return importParsed(file, params, filename, unusedSettings("import", IMPORT_FIELDS, settings, params));
}

/** `importFile` with parsed settings and their doubts. `found` gets the table even if it is then refused. */
export async function importParsed(
  file: string | Uint8Array,
  params: ImportOptions,
  filename: string,
  unused: readonly string[],
  found?: Listener["found"],
): Promise<ImportedFile> {
  const { reading: content, doubts } = await readSteps(file, filename, params, found);
  const notes = new Notes().addDoubts([...doubts, ...unused]);
  const how = content.importedAs && { importedAs: content.importedAs };
  switch (content.kind) {
    case "steps": {
      const start = newChannel();
      const steps = content.items.map(({ step }) => stepWithDoubts(step, unused));
      const channels = steps.map((step) => withStep(start, step, runStep(start, step)));
      const { trace } = channels[0];
      const readings = trace && { trace: { timesS: trace.timesS, gainsDb: trace.gainsDb } };
      return { channels, ...readings, ...how, ...notes.addAll(channels[0]).toData() };
    }
    case "channel":
      return { channels: [content.channel], ...notes.toData() };
    case "points":
      LINES_OF.set(content.points, content.importedAs?.furthest ?? []);
      return { points: content.points, ...how, ...notes.toData() };
    case "fit":
      return { fit: content.fit, ...notes.toData() };
    case "rows": {
      const gaps = content.messages.map(({ payload }) => payload as Row).filter(isGapRow);
      const messages = content.messages.filter(({ payload }) => !isGapRow(payload as Row));
      return { messages, ...(gaps.length && { gaps }), ...notes.toData() };
    }
    default:
      throw new WbanError("This is one of the two files of a SigMF recording. Give the .sigmf archive of both.");
  }
}
