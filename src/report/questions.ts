// Finds the questions in a tab's instructions, and makes room for an answer after each.
import { markdownTokens, tokensHtml, type Token } from "../vendor/markdown";

const HEADING = /^[\d.\s]*questions?\b/i;
const ASKS = /[?؟](\s|$)|？/;

/** A heading, a paragraph or a list's item, outside any other. An answer would come before the token at `end`. */
interface Block {
  readonly kind: string;
  /** 1 to 6 for a heading. */
  readonly rank: number;
  readonly text: string;
  readonly end: number;
}

const plainText = (tokens: readonly Token[]): string =>
  tokens
    .map(({ children }) =>
      (children ?? []).map(({ type, content }) => (type.endsWith("break") ? " " : content)).join(""),
    )
    .join(" ")
    .replace(/\s+/g, " ")
    .trim();

function blocksIn(tokens: readonly Token[]): Block[] {
  const blocks: Block[] = [];
  let start = 0;
  for (const [place, { type, level, tag }] of tokens.entries()) {
    const [, kind, side] = /^(heading|paragraph|list_item)_(open|close)$/.exec(type) ?? [];
    if (!kind || level !== (kind === "list_item" ? 1 : 0)) continue;
    if (side === "open") start = place;
    else {
      const [text, end] = [plainText(tokens.slice(start, place)), kind === "list_item" ? place : place + 1];
      blocks.push({ kind, rank: Number(tag[1]), text, end });
    }
  }
  return blocks;
}

/**
 * Under a heading "Questions", every item of a list is a question, and so is a paragraph that asks something. If there
 * is no such heading, every item or paragraph that asks something is one.
 */
function questionsAmong(blocks: readonly Block[]): Block[] {
  const hasHeading = blocks.some(({ kind, text }) => kind === "heading" && HEADING.test(text));
  /** The rank of the heading "Questions", while its section lasts. */
  let section = 0;
  const seen = new Map<string, number>();
  return blocks.flatMap((block) => {
    const { kind, rank, text } = block;
    if (kind === "heading" && (section === 0 || rank <= section)) section = HEADING.test(text) ? rank : 0;
    const asks = ASKS.test(text) ? section > 0 || !hasHeading : section > 0 && kind === "list_item";
    if (kind === "heading" || !asks) return [];
    // An answer is kept under its question's text, so a question that comes again gets a number.
    const count = (seen.get(text) ?? 0) + 1;
    seen.set(text, count);
    return { ...block, text: count > 1 ? `${text} (${count})` : text };
  });
}

/** The questions as plain text. No two are alike. */
export const questionsIn = (instructions: string): string[] =>
  questionsAmong(blocksIn(markdownTokens(instructions))).map(({ text }) => text);

/** The first paragraph as plain text, without a last sentence that leads into an equation. In a lab, that is the aim. */
export function aimIn(instructions: string): string {
  const tokens = markdownTokens(instructions);
  const { text = "", end = 0 } = blocksIn(tokens).find(({ kind }) => kind === "paragraph") ?? {};
  return tokens.at(end)?.type === "math_block" ? (/^.*[.?!](?= |$)/.exec(text)?.[0] ?? "") : text;
}

/** Instructions as HTML. `after` gives the HTML that follows each question. */
export function instructionsHtml(instructions: string, after: (question: string, index: number) => string): string {
  const tokens = markdownTokens(instructions);
  let [html, done] = ["", 0];
  for (const [index, { text, end }] of questionsAmong(blocksIn(tokens)).entries()) {
    html += tokensHtml(tokens.slice(done, end)) + after(text, index);
    done = end;
  }
  return html + tokensHtml(tokens.slice(done));
}
