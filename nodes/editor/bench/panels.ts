import { tenths } from "../../../src/base/units";
import type { Catalog } from "../../../src/params/catalog";
import { button, element, mayWrite, RED } from "../red";
import { failureInWords, inPlainWords } from "../../../src/params/words";
import type { TabState } from "../../runtime/results/tab-state";
import { onTabChange, onTabState, run, startingInjects, stop } from "./tab";

// The panels that the sidebar and the bench share. Each panel updates itself when the open tab changes.

/** The Run and Stop buttons and the progress bar. If there are several inject nodes, each gets its own button too. */
export function runPanel(): JQuery {
  const all = button("▶ Run", () => run(startingInjects()), "wban-primary");
  const each = element("span", "wban-starters");
  const halt = button("■ Stop", stop);
  const bar = element("progress").attr({ max: 1, "aria-label": "Progress of the run" });
  const words = element("span", "wban-note");
  const progress = element("div", "wban-progress").append(bar, words);
  onTabChange(() => {
    const injects = startingInjects();
    const mayRun = RED.user.hasPermission("inject.write");
    all.prop("disabled", injects.length === 0 || !mayRun).text(injects.length > 1 ? "▶ Run all" : "▶ Run");
    const buttons = injects.map((inject, i) =>
      button(inject.saved.name || `inject ${i + 1}`, () => run([inject])).prop("disabled", !mayRun),
    );
    each.empty().append(injects.length > 1 ? buttons : []);
  });
  onTabState(({ progress: now }) => {
    halt.prop("disabled", !now || !mayWrite());
    progress.toggleClass("wban-progress-idle", !now);
    bar.val(now?.share ?? 0);
    words.text(now?.text ?? "");
  });
  return element("div", "wban-run").append(all, each, halt, progress);
}

export function problemsPanel(catalog: Catalog): JQuery {
  const panel = element("div", "wban-problems").attr("role", "status");
  let shown = "";
  onTabState(({ errors, doubts, budgets }) => {
    const inBudgets = budgets.flatMap(({ notes }) => notes.flatMap(({ kind, text }) => (kind === "doubt" ? text : [])));
    const all = [...new Set([...doubts, ...inBudgets])];
    if (shown === (shown = JSON.stringify([errors, all]))) return;
    panel.empty().append(
      errors.map((text) => element("div", "wban-error", failureInWords(text, catalog))),
      all.map((text) => element("div", "wban-doubt", `Doubt: ${inPlainWords(text, catalog)}`)),
    );
  });
  return panel;
}

function budgetView({ lines, notes, outcome }: TabState["budgets"][number]): JQuery[] {
  const table = element("table", "wban-budget");
  for (const { label, value, unit, total } of lines) {
    const cells = [label, tenths(value).replace("-", "−"), unit].map((text) => element("td", "", text));
    table.append(element("tr", total ? "wban-budget-total" : "").append(cells));
  }
  const routineNotes = notes
    .filter(({ kind }) => kind === "routine")
    .map(({ text }) => element("div", "wban-note", text));
  const assumed = element("details", "wban-note")
    .append(element("summary", "", "What it rests on"), routineNotes)
    .toggle(routineNotes.length > 0);
  return [table, element("div", "wban-outcome", outcome), assumed];
}

/** Shows one link's budget under the link's name. If there are several links, the user picks one from a list. */
export function budgetPanel(): JQuery {
  const [name, list, body] = [
    element("div", "wban-budget-name"),
    element("select").attr("aria-label", "Link"),
    element("div"),
  ];
  let budgets: TabState["budgets"] = [];
  let chosen: unknown;
  let drawn = "";
  function draw(): void {
    const shown = budgets.find((budget) => budget.name === chosen) ?? budgets.at(0);
    name.text(shown?.name ?? "").toggle(budgets.length === 1);
    list.val(shown?.name ?? "").toggle(budgets.length > 1);
    if (drawn !== (drawn = JSON.stringify(shown))) body.empty().append(shown ? budgetView(shown) : []);
  }
  list.on("change", () => {
    chosen = list.val();
    draw();
  });
  // Folding the budget away makes room for the steps and the answers.
  const panel = element("details", "wban-budgets")
    .attr("open", "")
    .append(element("summary").append(element("h3", "", "Link budget")), name, list, body);
  onTabState((state) => {
    const namesOf = (all: typeof budgets): string[] => all.map((budget) => budget.name);
    if (namesOf(state.budgets).join() !== namesOf(budgets).join())
      list.empty().append(namesOf(state.budgets).map((text) => element("option", "", text).val(text)));
    ({ budgets } = state);
    panel.toggle(budgets.length > 0);
    draw();
  });
  return panel;
}
