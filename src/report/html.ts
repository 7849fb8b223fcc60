import { writtenTable } from "../charts/cells";
import type { Table } from "../charts/chart";
import { chartSvg } from "../charts/draw/picture";
import { valueText } from "../charts/names";
import { eachOnce } from "../charts/origins";
import { targetsOf } from "../params/catalog";
import { unitSymbol } from "../params/units";
import { CATALOG } from "../stages/registry";
import { escapeHtml, markdownHtml } from "../vendor/markdown";
import type { Figure, Report } from "./report";
import { ownersOf } from "../params/names";

const STYLE = `
body { max-width: 780px; margin: 2em auto; padding: 0 1em; font: 15px/1.45 Helvetica, Arial, sans-serif; color: #222; background: #fff }
h1, h2, h3 { line-height: 1.2; break-after: avoid }
figure { margin: 1.5em 0 .5em; break-inside: avoid }
figure svg { width: 100%; height: auto }
.wide { overflow-x: auto }
table { margin: .5em 0 1.5em; border-collapse: collapse; font-size: 11px; font-variant-numeric: tabular-nums }
th, td { padding: 2px 6px; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
tr { break-inside: avoid }
.doubt { padding: .3em .6em; border-left: 4px solid #e69f00; background: #fff1cc }
.about { color: #555 }
pre { font-size: 10px; white-space: pre-wrap; overflow-wrap: anywhere }
@page { margin: 18mm }
@media print { body { margin: 0; max-width: none } .wide { overflow: visible } table { font-size: 9px } details, a[download] { display: none } }`;

const tag = (name: string, text: string, className?: string): string =>
  `<${name}${className ? ` class="${className}"` : ""}>${escapeHtml(text)}</${name}>`;

function tableHtml(table: Table): string {
  const { columns, rows } = writtenTable(table);
  const line = (cell: string, cells: readonly string[]): string =>
    `<tr>${cells.map((text) => tag(cell, text)).join("")}</tr>`;
  return `<div class="wide"><table><thead>${line("th", columns)}</thead><tbody>${rows.map((row) => line("td", row)).join("\n")}</tbody></table></div>`;
}

function figureHtml({ chart, name, old, table }: Figure, number: number): string {
  const words = [`Figure ${number}.`, `${[name, chart.title].filter(Boolean).join(": ")}.`, chart.caption ?? ""];
  return [
    `<figure>${chartSvg({ ...chart, caption: undefined })}${tag("figcaption", words.join(" "))}</figure>`,
    ...(old ? [tag("p", `Old: ${old}`, "doubt")] : []),
    ...(chart.doubts ?? []).map((doubt) => tag("p", `Doubt: ${doubt}`, "doubt")),
    ...(table ? [tableHtml(table)] : []),
  ].join("\n");
}

/** Every setting in force, with one column for figures that agree. A swept one, or one that differs between curves, is left out. */
function settingsTable(figures: readonly Figure[], first: number): Table {
  const sets = eachOnce(figures.map(({ settings }) => settings)).filter((settings) => Object.keys(settings).length);
  const numbersOf = (settings: object): number[] =>
    figures.flatMap((figure, i) => (JSON.stringify(figure.settings) === JSON.stringify(settings) ? first + i : []));
  const known = sets.flatMap(Object.keys);
  const rows = Object.entries(CATALOG)
    .flatMap(([stage, entry]) =>
      ownersOf(stage, known).flatMap((owner, nth) => {
        const title = nth ? `${entry.title} ${nth + 1}` : entry.title;
        return targetsOf({ [owner]: entry }).map((target) => ({ ...target, title }));
      }),
    )
    .filter(({ param }) => known.includes(param))
    .map(({ param, title, field }) => {
      const unit = (value: unknown): string =>
        field.kind === "number" && value !== "auto" ? ` ${unitSymbol(field.unit)}` : "";
      const write = (value: unknown): string =>
        value === undefined ? "" : (typeof value === "number" ? String(value) : valueText(param, value)) + unit(value);
      return [title, field.label, ...sets.map((settings) => write(settings[param]))];
    });
  return { columns: ["Node", "Setting", ...sets.map((settings) => `Figure ${numbersOf(settings).join(", ")}`)], rows };
}

/** One line for the values that share their subject, mark and source. */
function sourcesTable(figures: readonly Figure[]): Table {
  const all = eachOnce(figures.flatMap(({ citations }) => citations));
  const rows = eachOnce(all.map(({ subject, mark, source }) => [subject, mark, source])).map(
    ([subject, mark, source]) => {
      const values = all.filter((one) => one.subject === subject && one.mark === mark && one.source === source);
      return [subject, values.map(({ value }) => value).join(", "), mark, source];
    },
  );
  return { columns: ["Model", "Values", "Mark", "Source"], rows };
}

function tabHtml({ label, steps, figures }: Report["tabs"][number], first: number): string {
  const section = (title: string, table: Table): string[] =>
    table.rows.length ? [tag("h2", title), tableHtml(table)] : [];
  return [
    tag("h1", label),
    markdownHtml(steps),
    tag("h2", "Results"),
    ...(figures.length
      ? figures.map((figure, i) => figureHtml(figure, first + i))
      : [tag("p", "No plot on this tab has a picture.")]),
    ...section("Settings", settingsTable(figures, first)),
    ...section("Sources", sourcesTable(figures)),
  ].join("\n");
}

/** One file that loads nothing and runs nothing. */
export function reportHtml({ version, date, seed, tabs, flow }: Report): string {
  const json = JSON.stringify(flow);
  const firstOf = (tab: number): number => tabs.slice(0, tab).reduce((sum, { figures }) => sum + figures.length, 1);
  const again = `To run it again, import the flow in Node-RED, or give this file to "wban run"${seed === undefined ? "" : ` with --seed ${seed}`}.`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tag("title", tabs.map(({ label }) => label).join(", "))}
<style>${STYLE}</style>
</head>
<body>
${tabs.map((tab, i) => tabHtml(tab, firstOf(i))).join("\n")}
<h2>The flow</h2>
${tag("p", `Made on ${date} with @wban/node-red-wban ${version}. ${again}`, "about")}
<a download="flow.json" href="data:application/json;base64,${Buffer.from(json).toString("base64")}">Download the flow</a>
<details><summary>Show it, to copy</summary>${tag("pre", json)}</details>
</body>
</html>
`;
}
