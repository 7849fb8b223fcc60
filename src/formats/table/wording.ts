import { quote, WbanError } from "../../base/errors";
import type { Column } from "./roles";

/** A title in quotes, shortened in its middle. The end is kept, because it often differs from its neighbours'. */
function quoted(title: string, most = 36): string {
  const plain = title.replace(/[\p{Cc}\\]/gu, " ").replaceAll('"', "'");
  return quote(plain.length > most ? `${plain.slice(0, most - 9)}…${plain.slice(-8)}` : plain);
}

export const titleOf = ({ title, index }: Column): string =>
  title || (index < 0 ? "the row number" : `column ${index + 1}`);

export const nameOf = (column: Column): string => (column.title ? quoted(column.title) : titleOf(column));

/** A list in words, such as "a, b, c and 12 more". */
export function joined(words: readonly string[], most = 3): string {
  const shown = words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join();
}

/** Up to three titles, in some 80 characters. */
export const listed = (titles: readonly string[], most?: number): string =>
  joined(
    titles.map((title) => quoted(title, titles.length > 2 ? 20 : 32)),
    most,
  );

export const namesOf = (columns: readonly Column[]): string =>
  columns.every(({ title }) => title) ? listed(columns.map(({ title }) => title)) : joined(columns.map(nameOf));

/** The remedy that tells the user to choose the columns. `example` is an entry of the `columns` setting. */
export const choose = (example: string): string =>
  `Open the import node and choose what the columns are, or add to its columns the like of "${example}".`;

export function refuse(problem: string, remedy: string): never {
  throw new WbanError(`${problem} ${remedy}`);
}

/** Each maker has its own scale from dBm to percent. */
export const refusePercent = (column: Column): never =>
  refuse(
    `${nameOf(column)} is a level in percent, which is no dBm: each device has its own scale.`,
    "Log the RSSI in dBm, or convert it with the scale in the device's manual.",
  );
