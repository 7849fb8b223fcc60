import { isRecord } from "../../src/base/objects";
import { IMPORT_FIELDS } from "../../src/measurement/import-fields";
import { data } from "../../src/params/fields";

/** A dropped file is saved in the flow, and Node-RED takes flows of up to 5 MB. */
export const MAX_DROPPED_BYTES = 2 * 2 ** 20;

/** The name under which Node-RED's apiMaxLength setting is passed to the editor. */
export const DEPLOY_LIMIT_SETTING = "wbanImportDeployLimit";

/** The preview has a route of its own, because the dialog's node may not be running. */
export const PREVIEW_ROUTE = "wban-file";

export interface DroppedFile {
  readonly name: string;
  readonly base64: string;
}

export const isFile = (value: unknown): value is DroppedFile => isRecord(value) && typeof value.base64 === "string";

export const IMPORT_NODE_FIELDS = {
  file: data({
    label: "File",
    help: "A file that you drop here is saved in the flow. The node reads it whenever a message brings no file.",
    default: null,
  }),
  ...IMPORT_FIELDS,
};
