import { messageOf } from "../../../src/base/errors";
import { checkFormat, FORMAT_VERSION } from "../../../src/base/version";
import { isStillSaved } from "../deployed";
import {
  joinPath,
  oldestFirst,
  readText,
  removeIfFree,
  removeLeftovers,
  WRITE_DELAY_MS,
  writeWhole,
} from "../../../src/platform/files";
import type { Host } from "../wrapper";
import { checksumOf } from "../../../src/platform/bytes";

/** The size limits for one node and for all nodes together. Above the total, the oldest files are removed. */
export const STORE_BYTES = { each: 16 * 2 ** 20, all: 64 * 2 ** 20 };

/** The contents of files that could not be written, by path. They survive a deploy, but not a restart. */
const inMemory = new Map<string, string>();

/** The oldest items, which must be removed so that the rest fit within the total limit. */
function beyondBound<Item extends { size: number }>(byAge: readonly Item[]): Item[] {
  let total = 0;
  return byAge.toReversed().filter(({ size }) => (total += size) > STORE_BYTES.all);
}

/** Keeps one node's data through deploys and restarts, in a file in Node-RED's user folder. */
export class Store<Data> {
  private readonly folder: string;
  private readonly path: string | undefined;
  private cancelTimer: (() => void) | undefined;
  private writing: Promise<void> = Promise.resolve();

  /** `current` returns the data to store, or undefined if there are none. */
  constructor(
    private readonly host: Host,
    private readonly current: () => Data | undefined | Promise<Data | undefined>,
  ) {
    const userDir = (host.RED.settings as { userDir?: string } | undefined)?.userDir;
    this.folder = joinPath(userDir ?? "", "wban-results");
    this.path = userDir && joinPath(this.folder, `${checksumOf(host.node.id)}.json`);
    if (this.path && !this.readOnly) this.writing = removeLeftovers(this.folder);
  }

  private get readOnly(): boolean {
    return Boolean((this.host.RED.settings as { readOnly?: boolean }).readOnly);
  }

  /** A file that is damaged, or that a later release wrote, is treated as missing. */
  read(): Data | undefined {
    try {
      const text = this.path && (inMemory.get(this.path) ?? readText(this.path));
      if (text === undefined || !this.path) return undefined;
      const { version, check, data } = JSON.parse(text) as Record<string, unknown>;
      checkFormat("It", version);
      if (check !== checksumOf(JSON.stringify(data))) throw new Error("It is damaged.");
      return data as Data;
    } catch (error) {
      this.host.warnOnce(`What this node had stored cannot be read, so run the flow again. ${messageOf(error)}`);
      return undefined;
    }
  }

  /** The change is written after a short delay, or when the node closes. */
  changed(): void {
    if (this.path) this.cancelTimer ??= this.host.timers.after(WRITE_DELAY_MS, () => this.save(this.current));
  }

  close(removed: boolean, changed = false): Promise<void> {
    if (removed && !isStillSaved(this.host.RED, this.host.node.id)) this.save(() => undefined);
    else if (this.cancelTimer || changed) this.save(this.current);
    // A write that failed earlier gets another try, since the file may be free by now.
    else this.queue(() => this.flush());
    return this.writing;
  }

  private save(source: Store<Data>["current"]): void {
    this.cancelTimer = undefined;
    this.queue(async () => this.write(await source()));
  }

  private queue(step: () => Promise<void>): void {
    this.writing = this.writing
      .then(step)
      .catch((error: unknown) =>
        this.host.warnOnce(`Results are kept only until Node-RED stops: ${messageOf(error).replace(/, \w+ '.*/, "")}`),
      );
  }

  private async write(data: Data | undefined): Promise<void> {
    const { path } = this;
    if (!path) return;
    inMemory.delete(path);
    if (data === undefined) return this.readOnly ? undefined : removeIfFree(path);
    const json = JSON.stringify(data);
    const text = `{"version":${FORMAT_VERSION},"check":"${checksumOf(json)}","data":${json}}\n`;
    inMemory.set(path, text);
    for (const { key } of beyondBound([...inMemory].map(([key, kept]) => ({ key, size: kept.length }))))
      inMemory.delete(key);
    await this.flush(text);
  }

  private async flush(text = inMemory.get(this.path ?? "")): Promise<void> {
    const { path, folder } = this;
    if (!path || text === undefined || this.readOnly) return;
    if (Buffer.byteLength(text) > STORE_BYTES.each)
      throw new Error("they are too large to store. Remove some held curves.");
    await writeWhole(path, text);
    inMemory.delete(path);
    for (const file of beyondBound(await oldestFirst(folder))) await removeIfFree(file.path);
  }
}
