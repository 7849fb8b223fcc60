import type { NodeAPI } from "node-red";
import { isRecord } from "../../src/base/objects";
import { runInWorker } from "../../src/tasks/run";
import { addRoutes } from "../runtime/routes";
import { isFile, PREVIEW_ROUTE } from "./fields";

export interface File {
  readonly content: string | Uint8Array;
  readonly name: string;
}

const KEPT_BYTES = 2 * 2 ** 20;
const MOST_NODES = 20;
const PREVIEW_MS = 30_000;

/** The start of the file that each node read last. It survives a deploy, so that the dialog can preview a refusal. */
const lastRead = new Map<string, File & { readonly whole: boolean }>();

export const droppedFile = (file: unknown): File | undefined =>
  isFile(file) ? { content: Buffer.from(file.base64, "base64"), name: String(file.name) } : undefined;

export function keepLastRead(id: string, { content, name }: File): void {
  const head = Buffer.from(
    typeof content === "string" ? content.slice(0, KEPT_BYTES) : content.subarray(0, KEPT_BYTES),
  );
  const whole = content.length <= KEPT_BYTES;
  lastRead.delete(id);
  // Cut at the end of a line. For UTF-16, cut at an even length, so that no character is split.
  const end = head.lastIndexOf("\n");
  lastRead.set(id, {
    content: whole || end < 0 ? head : head.subarray(0, head.includes(0) ? end - (end % 2) : end),
    name,
    whole,
  });
  if (lastRead.size > MOST_NODES) lastRead.delete([...lastRead.keys()][0]);
}

export const forgetLastRead = (id: string): void => void lastRead.delete(id);

/** Adds the route that previews a file with the dialog's settings: the dropped file, or else the last one read. */
export function addPreviewRoute(RED: NodeAPI): void {
  async function preview(id: string, body: unknown): Promise<unknown> {
    const { file: dropped, ...settings } = isRecord(body) ? body : ({} as Record<string, unknown>);
    // In a subflow a node runs as `<instance>-<id>`.
    const last = [...lastRead].findLast(([other]) => other === id || other.endsWith(`-${id}`))?.[1];
    const file = droppedFile(dropped) ?? last;
    if (!file) return undefined;
    const whole = file !== last || last.whole;
    return runInWorker("previewFile", [file.content, file.name, settings, whole], AbortSignal.timeout(PREVIEW_MS));
  }
  addRoutes(RED, PREVIEW_ROUTE, (id) => [{ writes: { preview: (body) => preview(id, body) } }]);
}
