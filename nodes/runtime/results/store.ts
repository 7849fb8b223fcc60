import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { mkdir, readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "../../../src/base/errors";
import { checkFormat, FORMAT_VERSION } from "../../../src/base/version";
import { isStillSaved } from "../deployed";
import { removeIfFree, removeLeftovers, writeWhole } from "../../../src/platform/files";
import type { Host } from "../wrapper";

/** The size limits for one node and for all nodes together. Above the total, the oldest files are removed. */
export const STORE_BYTES = { each: 16 * 2 ** 20, all: 64 * 2 ** 20 };
/** A change is written after this delay, or when the node closes. */
const DELAY_MS = 1000;

/** The contents of files that could not be written, by path. They survive a deploy, but not a restart. */
const inMemory = new Map<string, string>();

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 32);

/** The oldest items, which must be removed so that the rest fit within the total limit. */
function beyondBound<Item extends { size: number }>(oldestFirst: readonly Item[]): Item[] {
  let total = 0;
  return oldestFirst.toReversed().filter(({ size }) => (total += size) > STORE_BYTES.all);
}

async function trim(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  const files = await Promise.all(
    paths.map((path) =>
      stat(path).then(
        ({ size, mtimeMs }) => [{ path, size, mtimeMs }],
        () => [],
      ),
    ),
  );
  for (const { path } of beyondBound(files.flat().sort((a, b) => a.mtimeMs - b.mtimeMs))) await removeIfFree(path);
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
    this.folder = join(userDir ?? "", "wban-results");
    this.path = userDir && join(this.folder, `${digestOf(host.node.id)}.json`);
    if (this.path && !this.readOnly) this.writing = removeLeftovers(this.folder);
  }

  private get readOnly(): boolean {
    return Boolean((this.host.RED.settings as { readOnly?: boolean }).readOnly);
  }

  /** A file that is damaged, or that a later release wrote, is treated as missing. */
  read(): Data | undefined {
    if (!this.path) return undefined;
    try {
      const { version, check, data } = JSON.parse(inMemory.get(this.path) ?? readFileSync(this.path, "utf8")) as Record<
        string,
        unknown
      >;
      checkFormat("It", version);
      if (check !== digestOf(JSON.stringify(data))) throw new Error("It is damaged.");
      return data as Data;
    } catch (error) {
      const absent = ["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "");
      if (!absent)
        this.host.warnOnce(`What this node had stored cannot be read, so run the flow again. ${messageOf(error)}`);
      return undefined;
    }
  }

  changed(): void {
    if (this.path) this.cancelTimer ??= this.host.timers.after(DELAY_MS, () => this.save(this.current));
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
    const text = `{"version":${FORMAT_VERSION},"check":"${digestOf(json)}","data":${json}}\n`;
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
    await mkdir(folder, { recursive: true });
    await writeWhole(path, text);
    inMemory.delete(path);
    await trim(folder);
  }
}
