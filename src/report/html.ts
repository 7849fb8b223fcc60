import type { Table } from "../charts/chart";
import { chartSvg } from "../charts/draw/picture";
import { failureInWords, inPlainWords } from "../params/words";
import { RESULT_CATALOG } from "../results/fields";
import { escapeHtml } from "../vendor/markdown";
import { documentHtml } from "./document";
import { flowLink, scriptTag } from "./embedded";
import { tableHtml, tag } from "./markup";
import { instructionsHtml } from "./questions";
import type { Figure, Report, TabReport } from "./report";
import { budgetTable, settingsTables, sourcesTable } from "./tables";

const STYLE = `
body { max-width: 780px; margin: 2em auto; padding: 0 1em; font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; background: #fff }
h1, h2, h3 { line-height: 1.2; break-after: avoid }
figure { margin: 1.5em 0 .5em; break-inside: avoid }
figure svg { width: 100%; height: auto }
.wide { overflow-x: auto }
table { margin: .5em 0 1.5em; border-collapse: collapse; font-size: 11px; font-variant-numeric: tabular-nums }
th, td { padding: 2px 6px; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
th { vertical-align: bottom }
td span { white-space: nowrap }
tr { break-inside: avoid }
.total { font-weight: bold }
.doubt { break-inside: avoid; padding: .3em .6em; border-left: 4px solid #e69f00; background: #fff1cc }
.whole { break-inside: avoid }
.settings .wide { columns: 2; overflow: visible }
.settings table { margin-top: 0; width: 100% }
.about { color: #555 }
pre { font-size: 10px; white-space: pre-wrap; overflow-wrap: anywhere }
@page { size: A4; margin: 18mm }
@media print { body { margin: 0; max-width: none; font-size: 12px } figure svg { max-height: 105mm } .wide { overflow: visible } table { font-size: 9px } th, td { padding: 2px 4px } details, a[download] { display: none } }`;

const noteHtml = (kind: string, text: string): string =>
  tag("p", `${kind}: ${inPlainWords(text, RESULT_CATALOG)}`, "doubt");

/** `tables` maps each table's HTML to the number of the first figure that showed it, so that no table is repeated. */
function figureHtml(
  { chart, name, old, caveats, table, moreTable }: Figure,
  number: number,
  tables: Map<string, number>,
): string {
  const words = [`Figure ${number}.`, `${[name, chart.title].filter(Boolean).join(": ")}.`, chart.caption ?? ""];
  function once(one: Table): string {
    const html = tableHtml(one);
    if (tables.has(html)) return tag("p", `Its rows are those of figure ${tables.get(html)}.`, "about");
    tables.set(html, number);
    return html;
  }
  const svg = chartSvg({ ...chart, caption: undefined, doubts: undefined, gaps: undefined });
  return [
    `<figure>${svg}${tag("figcaption", words.join(" "))}</figure>`,
    ...(old ? [noteHtml("Old", old)] : []),
    ...(chart.gaps ?? []).map((gap) => noteHtml("Gap", gap)),
    ...(chart.doubts ?? []).map((doubt) => noteHtml("Doubt", doubt)),
    ...caveats.map((caveat) => noteHtml("It may not repeat", `${caveat}.`)),
    ...[table ?? [], moreTable ?? []].flat().map(once),
  ].join("\n");
}

const ANSWER_STYLE =
  "margin: .3em 0 .8em; padding: .3em .6em; background: #eef4fa; white-space: pre-wrap; overflow-wrap: anywhere";

const answerHtml = (answer: unknown, index: number): string =>
  typeof answer === "string" && answer.trim()
    ? `<blockquote data-answer="${index + 1}" dir="auto" style="${ANSWER_STYLE}">${escapeHtml(answer)}</blockquote>`
    : "";

function tabHtml(tab: TabReport, first: number, answers: Report["answers"] = {}): string {
  const { label, instructions, student, figures, errors, doubts, budgets } = tab;
  const section = (title: string, table: Table, className = "whole"): string[] =>
    table.rows.length ? [`<section class="${className}">`, tag("h2", title), tableHtml(table), "</section>"] : [];
  const tables = new Map<string, number>();
  const inFigures = figures.flatMap(({ chart }) => [...(chart.doubts ?? []), ...(chart.gaps ?? [])]);
  const notInFigures = (text: string): boolean => !inFigures.includes(text);
  const [shared, differing] = settingsTables(figures, first);
  return [
    tag("h1", label),
    ...(student ? [`<p class="student">Student: ${tag("bdi", student)}</p>`] : []),
    instructionsHtml(instructions, (question, index) => answerHtml(answers[question], index)),
    tag("h2", "Results"),
    ...errors
      .map((error) => failureInWords(error, RESULT_CATALOG))
      .filter(notInFigures)
      .map((error) => noteHtml("Error", error)),
    ...doubts.filter(notInFigures).map((doubt) => noteHtml("Doubt", doubt)),
    ...(figures.length
      ? figures.map((figure, i) => figureHtml(figure, first + i, tables))
      : [tag("p", "No plot on this tab has a picture.")]),
    ...section("Link budget", budgetTable(budgets)),
    ...section("Settings that differ", differing),
    ...section("Settings", shared, "settings"),
    ...section("Sources", sourcesTable(figures), "sources"),
  ].join("\n");
}

const UNDEPLOYED =
  "The editor had changes that were not deployed. This report has the flow as it was deployed, without those changes.";

/** The report as one HTML file, which loads no other file and runs no script. */
export function reportHtml({ version, date, seed, undeployed, answers, tabs, flow, script }: Report): string {
  const json = JSON.stringify(flow);
  const firstOf = (tab: number): number => tabs.slice(0, tab).reduce((sum, { figures }) => sum + figures.length, 1);
  const seeded = tabs.some(({ student }) => student) ? " For the student's seed, type the name on the bench." : "";
  const again = `Give this file to "wban run" to make every figure again. It repeats each run with its own settings and draws. Imported in Node-RED, the flow starts at its first draw, with the latest settings${seed === undefined ? "" : ` and without --seed ${seed}`}.${seeded}`;
  const body = `${undeployed ? tag("p", UNDEPLOYED, "doubt") : ""}
${tabs.map((tab, i) => tabHtml(tab, firstOf(i), answers)).join("\n")}
<h2>The flow</h2>
${tag("p", `Made on ${date} with @wban/node-red-wban ${version}. ${again}`, "about")}
${flowLink(flow)}
<details><summary>Show it, to copy</summary>${tag("pre", json)}</details>`;
  const title = tabs.map(({ label }) => label).join(", ");
  return documentHtml({ title, head: [scriptTag(flow, script)], style: STYLE, body });
}
