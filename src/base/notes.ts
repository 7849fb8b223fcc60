/** A note on a result: a doubt, which says that a number may mislead, or a routine one, such as an assumed value. */
export interface Note {
  readonly kind: "routine" | "doubt";
  readonly text: string;
}

export const routine = (text: string): Note => ({ kind: "routine", text });
export const doubt = (text: string): Note => ({ kind: "doubt", text });

/** Notes as they travel with a channel or a row. */
export interface Noted {
  /** The sentences of all notes. */
  readonly warnings: readonly string[];
  /** The sentences of the notes that are doubts. */
  readonly doubts: readonly string[];
}

/** The sentences in a list that another node may have spoiled. */
export const sentencesIn = (list: unknown): string[] =>
  Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];

/** Collects distinct notes: up to `limit` routine ones, and up to `limit` doubts. */
export class Notes implements Noted {
  readonly warnings: string[] = [];
  readonly doubts: string[] = [];

  constructor(private readonly limit = Infinity) {}

  add({ kind, text }: Note): void {
    const { warnings, doubts, limit } = this;
    if ((kind === "doubt" ? doubts : warnings).includes(text)) return;
    if ((kind === "doubt" ? doubts.length : warnings.length - doubts.length) >= limit) return;
    if (kind === "doubt") doubts.push(text);
    if (!warnings.includes(text)) warnings.push(text);
  }

  addDoubts(sentences: readonly string[] = []): this {
    for (const text of sentences) this.add(doubt(text));
    return this;
  }

  addAll({ warnings, doubts }: Noted): this {
    for (const text of warnings) this.add(doubts.includes(text) ? doubt(text) : routine(text));
    return this.addDoubts(doubts);
  }

  toData(): Noted {
    return { warnings: this.warnings, doubts: this.doubts };
  }
}

export const withDoubts = <Whole extends Noted>(whole: Whole, sentences: readonly string[]): Whole =>
  sentences.length ? { ...whole, ...new Notes().addAll(whole).addDoubts(sentences).toData() } : whole;
