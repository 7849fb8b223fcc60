// Keeps the files of a page's nodes, which are its pictures, held runs and sliders, in the browser's database.
import { createStore, del, delMany, getMany, keys, set, type UseStore } from "idb-keyval";
import type { StoredFiles } from "./messages";

/** Some browsers never answer when they refuse storage. */
const PATIENCE_MS = 3000;

/** A browser may give all files on disk one database, so each key starts with the checksum of its page's flow. */
export class PageStorage {
  private store: UseStore | undefined;

  constructor(
    private readonly prefix: string,
    private readonly onRefused: () => void,
  ) {}

  /** Gives no files where the browser gives no storage. */
  async read(): Promise<StoredFiles> {
    const readAll = async (): Promise<StoredFiles> => {
      const own = await this.ownKeys();
      const texts = await getMany<string>(own, this.open());
      return own.map((key, i) => [key.slice(this.prefix.length), texts[i] ?? ""]);
    };
    const tooLate = new Promise<StoredFiles>((resolve) => setTimeout(resolve, PATIENCE_MS, []));
    return Promise.race([readAll().catch(() => []), tooLate]);
  }

  write(path: string, text: string | undefined): void {
    const key = this.prefix + path;
    (async () => (text === undefined ? del(key, this.open()) : set(key, text, this.open())))().catch(this.onRefused);
  }

  async clear(): Promise<void> {
    await delMany(await this.ownKeys(), this.open());
  }

  private open(): UseStore {
    return (this.store ??= createStore("wban", "files"));
  }

  private async ownKeys(): Promise<string[]> {
    return (await keys<string>(this.open())).filter((key) => key.startsWith(this.prefix));
  }
}
