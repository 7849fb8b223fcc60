import { printable } from "../../base/printable";

/** Only this many characters of each name are compared. */
const MOST_READ = 1000;

const sizeOf = (text: string): number => [...text].length;

/** The words of a name, each with the space after it. A word too long to keep whole is split into characters. */
const piecesOf = (name: string, longest: number): string[] =>
  name.split(/(?<= )/).flatMap((word) => (sizeOf(word) > longest / 2 ? [...word] : [word]));

function sharedLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

/** The indices of the pieces where a name first differs from each other name, or its last piece if it ends first. */
function differingPieces(pieces: readonly string[], name: string, others: readonly string[]): number[] {
  const pieceAt = pieces.flatMap((piece, i) => Array<number>(piece.length).fill(i));
  return [...new Set(others.map((other) => pieceAt[sharedLength(name, other)] ?? pieces.length - 1))];
}

/** Joins the kept pieces, with one "…" for each stretch of dropped pieces. */
function written(pieces: readonly string[], kept: ReadonlySet<number>): string {
  const parts = [...kept].sort((a, b) => a - b).map((i) => (i === 0 || kept.has(i - 1) ? "" : "…") + pieces[i]);
  return parts.join("") + (kept.has(pieces.length - 1) ? "" : "…");
}

function shortName(name: string, others: readonly string[], longest: number): string {
  if (sizeOf(name) <= longest) return name;
  const pieces = piecesOf(name, longest);
  const kept = new Set<number>();
  function keepIfRoom(i: number): void {
    if (i < 0 || i >= pieces.length || kept.has(i)) return;
    kept.add(i);
    if (sizeOf(written(pieces, kept)) > longest) kept.delete(i);
  }
  // The last difference is kept first, because it distinguishes the name from the most similar names.
  const differing = differingPieces(pieces, name, others).sort((a, b) => b - a);
  for (const i of differing) keepIfRoom(i);
  // A number needs the word before it and the unit after it.
  for (const i of [...kept]) for (const beside of [i - 1, i + 1]) keepIfRoom(beside);
  keepIfRoom(0);
  // A loop over a set also visits items added during the loop, so the kept parts grow in turn until nothing more fits.
  for (const i of kept) for (const beside of [i + 1, i - 1]) keepIfRoom(beside);
  return written(pieces, kept);
}

/**
 * Printable names of at most `longest` characters. Equal names stay equal, and different names stay different. A long
 * name keeps the parts in which it differs from the others. If that is not enough, its number is added.
 */
export function shortened(names: readonly string[], longest: number): string[] {
  const distinct = [...new Set(names)];
  const whole = distinct.map((name) => printable(name, MOST_READ));
  const fitting = distinct.filter((name, i) => name === whole[i] && sizeOf(name) <= longest);
  const taken = new Set(fitting);
  const results = new Map(fitting.map((name) => [name, name]));
  for (const [i, name] of distinct.entries()) {
    if (results.has(name)) continue;
    const others = whole.filter((other) => other !== whole[i]);
    let result = shortName(whole[i], others, longest);
    for (let number = i + 1; taken.has(result); number++) {
      const suffix = ` #${number}`;
      result = shortName(whole[i], others, longest - suffix.length) + suffix;
    }
    taken.add(result);
    results.set(name, result);
  }
  return names.map((name) => results.get(name) ?? name);
}
