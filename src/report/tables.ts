// The tables that follow a report's figures.
import { tenths } from "../base/units";
import type { Table } from "../charts/chart";
import { unique } from "../charts/origins";
import { ownersOf } from "../params/names";
import { RESULT_CATALOG, quantityText } from "../results/fields";
import { distinguish, shownValue, type Identity } from "../results/names";
import type { Figure, TabFacts } from "./report";

/** A setting is written in full, so that it can be typed again. */
const SETTING_DIGITS = 10;

/** Merges the sensors of a network into one branch. The tables of rows already show the sensors' sites. */
const withoutSensors = (branches: readonly Identity[]): Identity[] =>
  unique(
    branches.map(({ settings, ...rest }) => ({
      ...rest,
      settings: Object.fromEntries(
        Object.entries(settings).filter(
          ([param]) => param !== "topology.tx" || settings["topology.mode"] !== "network",
        ),
      ),
    })),
  );

/** A setting's value. If the branches differ, each value is followed by the names of the branches that have it. */
function settingCell(branches: readonly Identity[], names: readonly string[], param: string): string {
  const owners = new Map<string, string[]>();
  branches.forEach((branch, i) => {
    const value = shownValue(branch, param);
    const text = quantityText(param, value, branch.settings[param] === "auto" ? 4 : SETTING_DIGITS);
    if (value !== undefined) owners.set(text, [...(owners.get(text) ?? []), names[i]]);
  });
  const withBranches = ([text, whose]: [string, string[]]): string =>
    owners.size === 1 || whose.join() === text ? text : `${text} (${whose.join("; ")})`;
  return [...owners].map(withBranches).join("; ");
}

/** Two tables of the settings that are not swept: those that all figures share, and the rest by figure and run. */
export function settingsTables(figures: readonly Figure[], first: number): [Table, Table] {
  const runs = figures.flatMap(({ runs }, i) =>
    runs.map(({ name, branches: all }) => {
      const branches = withoutSensors(all);
      return { figure: first + i, name, branches, names: distinguish(branches) };
    }),
  );
  const known = [...new Set(runs.flatMap(({ branches }) => branches.flatMap(({ settings }) => Object.keys(settings))))];
  const lines = Object.entries(RESULT_CATALOG)
    .flatMap(([stage, entry]) =>
      ownersOf(stage, known).flatMap((owner, nth) =>
        Object.entries(entry.fields).map(([name, { label }]) => ({
          param: `${owner}.${name}`,
          heads: [nth ? `${entry.title} ${nth + 1}` : entry.title, label],
        })),
      ),
    )
    .filter(({ param }) => known.includes(param))
    .map(({ param, heads }) => {
      const cells = runs.map(({ branches, names }) => settingCell(branches, names, param));
      return { heads, cells, values: [...new Set(cells.filter(Boolean))] };
    });
  const differing = lines.filter(({ values }) => values.length > 1);
  // Figures with the same settings share a column.
  const columns = new Map<string, { place: number; name: string; figures: number[] }>();
  runs.forEach(({ figure, name }, place) => {
    const key = JSON.stringify([name, differing.map(({ cells }) => cells[place])]);
    if (!columns.get(key)?.figures.push(figure)) columns.set(key, { place, name, figures: [figure] });
  });
  const own = [...columns.values()];
  return [
    {
      columns: ["Node", "Setting", "Value"],
      rows: lines.filter(({ values }) => values.length === 1).map(({ heads, values }) => [...heads, ...values]),
    },
    {
      columns: [
        "Node",
        "Setting",
        ...own.map((one) => `Figure ${one.figures.join(", ")}${one.name && `: ${one.name}`}`),
      ],
      rows: differing.map(({ heads, cells }) => [...heads, ...own.map(({ place }) => cells[place])]),
      keys: 2,
    },
  ];
}

/** The link budgets, with a column for each link. */
export function budgetTable(budgets: TabFacts["budgets"]): Table {
  const longestFirst = budgets.toSorted((a, b) => b.lines.length - a.lines.length);
  const entries = unique(longestFirst.flatMap(({ lines }) => lines.map(({ label, unit }) => [label, unit])));
  const rows = entries.map(([label, unit]) => [
    `${label} (${unit})`,
    ...budgets.map(({ lines }) => {
      const line = lines.find((one) => one.label === label);
      return line ? tenths(line.value).replace("-", "−") : "";
    }),
  ]);
  const outcomes = budgets.map(({ outcome = "" }) => outcome);
  return {
    columns: ["", ...budgets.map(({ name }) => name)],
    rows: outcomes.some(Boolean) ? [...rows, ["Received", ...outcomes]] : rows,
    keys: 1,
  };
}

/** One line for all values that share a subject, mark and source. The values are named as in docs/parameters.md. */
export function sourcesTable(figures: readonly Figure[]): Table {
  const all = unique(figures.flatMap(({ citations }) => citations));
  const rows = unique(all.map(({ subject, mark, source }) => [subject, mark, source])).map(
    ([subject, mark, source]) => {
      const values = all.filter((one) => one.subject === subject && one.mark === mark && one.source === source);
      return [subject, values.map(({ value }) => value).join(", "), mark, source];
    },
  );
  return { columns: ["Model", "Values", "Mark", "Source"], rows };
}
