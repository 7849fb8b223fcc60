import { reportShare, spend } from "../base/effort";
import { WbanError, messageOf } from "../base/errors";
import { isList, isRecord } from "../base/objects";
import { Bulk } from "../base/bulk";
import { type Fit, checkFit, looksLikeFit } from "../measurement/fits";
import { checkFileSize, textOf } from "./text";
import { MAX_TEXT_LENGTH } from "../platform/bytes";

/** Where JSON.parse stopped. It gives a position, or the ten characters on each side of it, or all of a short text. */
function positionOf(message: string, text: string): number {
  const position = /position (\d+)/.exec(message)?.[1];
  if (position) return Number(position);
  const [, token, cut, around] = /token '(.+?)', (\.{3})?"(.*)"/s.exec(message) ?? [];
  if (!token) return text.length;
  return cut ? text.indexOf(around) + 10 : text.indexOf(token);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const line = text.slice(0, positionOf(messageOf(error), text)).split("\n").length;
    const why = messageOf(error).replace(/, (\.{3})?".*/s, "");
    throw new WbanError(`Line ${line}: the file is not valid JSON (${why}). Mend the line, or save the file again.`);
  }
}

/** As parseJson, but objects on lines of their own are a list. A "write file" node that appends leaves them so. */
export function parseJsonLines(text: string): unknown {
  const appended = /^\s*\{[^\n]*\}\s*\n\s*\{/.test(text);
  return parseJson(appended ? `[${text.replace(/\}(?=[ \t]*\n\s*\{)/g, "},")}]` : text);
}

/** A model that was saved, as the bytes or the text of its JSON. */
export function storedFit(file: string | Uint8Array): Fit | undefined {
  checkFileSize(file.length);
  const text = textOf(file);
  const stored = /^\s*\{/.test(text) ? parseJson(text) : undefined;
  return looksLikeFit(stored) ? checkFit(stored) : undefined;
}

const PIECE = 2 ** 16;

/** JSON with every sample of a channel, where JSON.stringify keeps only a summary. */
export function wholeJson(value: unknown): string {
  let characters = 0;
  function counted(text: string): string {
    if ((characters += text.length) < 0.99 * MAX_TEXT_LENGTH) return text;
    throw new WbanError(
      "As JSON this would pass 500 MB, the most that one text can hold. Export the signal as SigMF, or use a shorter packet.",
    );
  }

  function listText(name: string, list: ArrayLike<unknown>): string {
    spend(500 * list.length);
    const pieces: string[] = [];
    for (let at = 0; at < list.length; at += PIECE) {
      reportShare(`writing ${name}`, at / list.length);
      pieces.push(counted(JSON.stringify(Array.prototype.slice.call(list, at, at + PIECE)).slice(1, -1)));
    }
    return `[${pieces.join(",")}]`;
  }

  /** A channel's lists lie at most three levels down, in the steps of its recipe. */
  function textOfValue(name: string, part: unknown, depth: number): string | undefined {
    const steps = name === "recipe" && Array.isArray(part);
    if (steps) return `[${part.map((step) => textOfValue("", step, depth + 1) ?? "null").join(",")}]`;
    if (isList(part)) return listText(name || "the list", part);
    if (typeof part === "string") spend(10 * part.length);
    if (depth > 2 || !isRecord(part) || ("toJSON" in part && !(part instanceof Bulk))) {
      const text = JSON.stringify(part) as string | undefined;
      return text && counted(text);
    }
    const fields = Object.entries(part).flatMap(([key, field]) => {
      const text = textOfValue(key, field, depth + 1);
      return text === undefined ? [] : [`${JSON.stringify(key)}:${text}`];
    });
    return `{${fields.join(",")}}`;
  }

  return textOfValue("", value, 0) as string;
}
