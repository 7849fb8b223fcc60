/** Makes a user's text safe for one line of XML. */
export function printable(text: string, longest: number): string {
  const characters = [...text.slice(0, 4 * longest).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join("")}…` : characters.join("");
}
