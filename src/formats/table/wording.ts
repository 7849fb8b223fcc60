import { quote, WbanError } from "../../base/errors";
import type { Column } from "./roles";

/** A title, short enough that several fit in a sentence. */
const quoted = (title: string): string => quote(title.length > 36 ? `${title.slice(0, 35)}…` : title);

export const titleOf = ({ title, index }: Column): string =>
  title || (index < 0 ? "the row number" : `column ${index + 1}`);

export const nameOf = (column: Column): string => (column.title ? quoted(column.title) : titleOf(column));

/** "a, b and 12 more" */
export function joined(words: readonly string[], most = 3): string {
  const shown = words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join();
}

export const listed = (titles: readonly string[], most?: number): string => joined(titles.map(quoted), most);

export const namesOf = (columns: readonly Column[]): string => joined(columns.map(nameOf));

/** How to settle a column in the import node. `example` is an entry of its `columns`. */
export const choose = (example: string): string =>
  `Open the import node and choose what the columns are, or add to its columns the like of "${example}".`;

export function refuse(problem: string, remedy: string): never {
  throw new WbanError(`${problem} ${remedy}`);
}
