// Reads what a report shows from its HTML, as a browser would build it.
import { parseHtml, type Element } from "../../vendor/html";

export interface Shown {
  /** The report's elements, under the name of their place, such as "Figure 2" or "Settings". */
  readonly places: ReadonlyMap<string, readonly Element[]>;
  readonly student: string;
  /** By the number of the question, from 1. */
  readonly answers: ReadonlyMap<number, string>;
  /** The report's own reasons why a figure may not repeat, by the figure's place. */
  readonly caveats: ReadonlyMap<string, string>;
  readonly date: string;
  readonly version: string;
}

export const elementsIn = ({ children }: Element): Element[] => children.filter((child) => typeof child !== "string");

export const textIn = (node: Element | string): string =>
  typeof node === "string" ? node : node.children.map(textIn).join("");

export const allIn = (root: Element, ...tags: string[]): Element[] =>
  elementsIn(root).flatMap((child) => (tags.includes(child.tag) ? child : allIn(child, ...tags)));

export const cellsOf = (table: Element): string[][] =>
  allIn(table, "tr").map((row) => allIn(row, "th", "td").map(textIn));

const CAVEAT = "It may not repeat: ";

/** The text of a doubt, a gap or an error, if the element is such a note and holds nothing else. */
const noteIn = (element: Element): string | undefined =>
  JSON.stringify([element.tag, element.attributes, elementsIn(element)]) === '["p",{"class":"doubt"},[]]'
    ? textIn(element)
    : undefined;

export function shownIn(html: string): Shown {
  const root = parseHtml(html);
  const [head, body = head] = elementsIn(root);
  const [places, caveats] = [new Map<string, Element[]>(), new Map<string, string>()];
  const add = (place: string, element: Element): void =>
    void (places.get(place)?.push(element) ?? places.set(place, [element]));
  add("The page's style", { ...root, children: [head, { ...body, children: [] }] });
  let [place, figures, student] = ["The steps", 0, ""];
  for (const child of body.children) {
    const element = typeof child === "string" ? { tag: "", attributes: {}, children: [child] } : child;
    const [{ tag, attributes }, note] = [element, noteIn(element)];
    if (tag === "" && textIn(element).trim() === "") continue;
    if (tag === "h1") place = "The steps";
    if (tag === "h2" && ["Results", "The flow"].includes(textIn(element))) place = textIn(element);
    if (tag === "figure") place = `Figure ${++figures}`;
    if (tag === "section") place = textIn(elementsIn(element)[0] ?? "");
    if (note?.startsWith(CAVEAT)) caveats.set(place, note.slice(CAVEAT.length).replace(/\.$/, ""));
    // These notes tell of the moment at which the report was saved, and no run can repeat that.
    if (note !== undefined && (!place.startsWith("Figure") || note.startsWith(CAVEAT) || note.startsWith("Old: ")))
      continue;
    if (attributes.class === "student") student ||= allIn(element, "bdi").map(textIn).join("");
    add(attributes.class === "student" ? "The student's name" : tag === "h1" ? "The title" : place, element);
  }
  const about = (places.get("The flow") ?? []).map(textIn).join("\n");
  const [, date = "", version = ""] = /^Made on (\d+-\d+-\d+) with \S+ (\d[\w.-]{0,30})\. /m.exec(about) ?? [];
  const boxes = allIn(body, "blockquote").filter(({ attributes }) => attributes["data-answer"]);
  const answers = new Map(boxes.map((box) => [Number(box.attributes["data-answer"]), textIn(box)]));
  return { places, student, answers, caveats, date, version };
}
