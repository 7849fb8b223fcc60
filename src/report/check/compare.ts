// Names what differs between a report and the report of its runs made again.
import type { Element } from "../../vendor/html";
import type { TabFacts } from "../report";
import { budgetTable } from "../tables";
import { allIn, cellsOf, elementsIn, textIn, type Shown } from "./shown";

/** The characters that are quoted on each side of a difference. */
const CONTEXT = 25;

/** ECharts numbers its classes and clip paths anew in each process. A later version alone makes no difference. */
const normal = (text: string): string =>
  text
    .replace(/zr\d+-(c|cls-|g|p|s|ani-)\d+/g, "zr")
    .replace(/(node-red-wban) [\d.]*\d/g, "$1")
    .replace(/\s+/g, " ")
    .trim();

/**
 * Browsers may round the last bit of a logarithm or a power differently. That can move a coordinate by its last digit,
 * and a line that is snapped to the pixels by one pixel.
 */
function sameGeometry(name: string, one: string, other: string): boolean {
  const [a, b] = [one, other].map((text) => text.split(/(-?\d+(?:\.\d+)?)/));
  const tolerance = name === "d" ? 1.01 : 0.11;
  return a.length === b.length && a.every((part, i) => (i % 2 ? Math.abs(+part - +b[i]) < tolerance : part === b[i]));
}

function same(one: Element | string, other: Element | string, inPicture = false): boolean {
  if (typeof one === "string" || typeof other === "string")
    return typeof one === "string" && typeof other === "string" && normal(one) === normal(other);
  const drawn = inPicture || one.tag === "svg";
  const sameAttribute = (name: string): boolean => {
    const [a, b] = [one, other].map(({ attributes }) => normal(attributes[name] ?? "(absent)"));
    return a === b || (drawn && sameGeometry(name, a, b));
  };
  const [own, others] = [one, other].map(({ children }) =>
    children.filter((child) => typeof child !== "string" || child.trim()),
  );
  return (
    one.tag === other.tag &&
    Object.keys({ ...one.attributes, ...other.attributes }).every(sameAttribute) &&
    own.length === others.length &&
    own.every((child, i) => same(child, others[i], drawn))
  );
}

/** The two texts from a little before their first difference. */
function contrast(shown: string, again: string): string {
  let at = 0;
  while (at < shown.length && shown[at] === again[at]) at++;
  const [from, to] = [
    Math.max(shown.length, again.length) > 2 * CONTEXT ? Math.max(0, at - CONTEXT) : 0,
    at + 2 * CONTEXT,
  ];
  const [a, b] = [shown, again].map((text) =>
    text ? `"${from ? "…" : ""}${text.slice(from, to)}${text.length > to ? "…" : ""}"` : "nothing",
  );
  return `shows ${a}, but the run gives ${b}`;
}

/** A row of the settings is named by its node and setting, and any other row by its number and its first cell. */
function tableDifferences(shown: Element, again: Element): string[] {
  const [[titles = [], ...rows], [trueTitles = [], ...trueRows]] = [cellsOf(shown), cellsOf(again)];
  if (titles.join() !== trueTitles.join())
    return [`the table's heading ${contrast(titles.join(", "), trueTitles.join(", "))}`];
  if (rows.length !== trueRows.length)
    return [`the table has ${rows.length} rows, but the run gives ${trueRows.length}`];
  return trueRows.flatMap((row, line) => {
    const name = titles[0] === "Node" ? row.slice(0, 2).join(", ") : titles[0] ? `row ${line + 1} (${row[0]})` : row[0];
    return row.flatMap((cell, column) => {
      const [given = "", title] = [rows[line][column], titles[column]];
      return given === cell ? [] : `${title === "Value" ? name : `${title} in ${name}`} ${contrast(given, cell)}`;
    });
  });
}

const wordsIn = (elements: readonly Element[]): string => normal(elements.map(textIn).join(" "));

/** `all` are the elements of one place in the two reports. */
function differencesAt(...all: [shown: readonly Element[], again: readonly Element[]]): string[] {
  const [shown, again] = all.map((children): Element => ({ tag: "", attributes: {}, children }));
  if (same(shown, again)) return [];
  if (all[0].length === 0) return ["it is missing from the report"];
  if (all[1].length === 0) return ["the run does not give it"];
  const pairs = (tag: string): [Element, Element][] => {
    const others = allIn(again, tag);
    return allIn(shown, tag).flatMap((one, i) => (others[i] && !same(one, others[i]) ? [[one, others[i]]] : []));
  };
  const inTables = pairs("table").flatMap(([one, other]) => tableDifferences(one, other));
  const inPictures = pairs("svg").map((pair) => {
    const [one, other] = pair.map((svg) => wordsIn(allIn(svg, "text")));
    return one === other ? "the picture is not the one that the run draws" : `the picture ${contrast(one, other)}`;
  });
  const prose = (root: Element): string[] =>
    ["table", "svg"].includes(root.tag)
      ? []
      : elementsIn(root).length
        ? root.children.flatMap((child) => (typeof child === "string" ? child : prose(child)))
        : [textIn(root)];
  const [words, trueWords] = [shown, again].map((root) => normal(prose(root).join(" ")));
  const found = [
    ...inTables,
    ...inPictures,
    ...(words === trueWords ? [] : [`the text ${contrast(words, trueWords)}`]),
  ];
  return found.length ? found : ["its HTML has been edited"];
}

/** One sentence for each difference, without a full stop. */
export function differences(shown: Shown, again: Shown): string[] {
  return [...new Set([...again.places.keys(), ...shown.places.keys()])].flatMap((place) => {
    const found = differencesAt(shown.places.get(place) ?? [], again.places.get(place) ?? []);
    const [own, ours] = [shown, again].map(({ caveats }) => caveats.get(place));
    // A run that was cut short differs everywhere, and its cause says more than the list would.
    const why = own ? `the report warns that ${own}` : ours && `the check's own run warns that ${ours}`;
    return (why && found.length ? [why] : found).map((words) => `${place}: ${words}`);
  });
}

/** Link budgets are not stored, so a report that was saved after a reload may lack some. This picks those that it has. */
export function budgetsShown(shown: Shown, budgets: TabFacts["budgets"]): TabFacts["budgets"] {
  const tables = (shown.places.get("Link budget") ?? []).flatMap((section) => allIn(section, "table").map(cellsOf));
  const columns = tables.flatMap((rows) =>
    (rows[0] ?? []).map((_, i) => rows.map((row) => row[i]).filter(Boolean)).slice(1),
  );
  const columnOf = (budget: (typeof budgets)[number]): unknown[] =>
    [budget.name, ...budgetTable([budget]).rows.map((row) => row[1])].filter(Boolean);
  const left = new Set(budgets);
  for (const column of columns) {
    const named = [...left].filter(({ name }) => name === column[0]);
    left.delete(named.find((budget) => columnOf(budget).join() === column.join()) ?? named[0]);
  }
  return budgets.filter((budget) => !left.has(budget));
}
