import type { Wiring } from "../../src/flow/wiring";

/** Why a core "write file" node after the export node would not write a whole file, if it would not. */
export function whyNotWritten(wiring: Wiring, id: string): string | undefined {
  const writer = wiring.connected(id, "downstream").find(({ saved }) => saved.type === "file")?.saved;
  if (!writer) return undefined;
  if (writer.filenameType === "str" && !writer.filename)
    return 'The "write file" node has no file name, so it writes nothing. Type one there, or choose msg.filename.';
  if (String(writer.overwriteFile) === "false")
    return 'The "write file" node appends, so a second run spoils the file. Set its action to "overwrite file".';
  return undefined;
}

/** Whether a "write file" node after an export node would overwrite each file with the next. */
export const overwrites = (wiring: Wiring, id: string): boolean =>
  wiring
    .connected(id, "downstream")
    .some(({ saved }) => saved.type === "file" && String(saved.overwriteFile) === "true");
