import type { Catalog } from "../../../src/params/catalog";
import { Controls } from "../../control/sliders";
import { showPage } from "../page";
import { onThemeChange } from "../pictures";
import { button, element, RED } from "../red";
import { Grid } from "./grid";
import { budgetPanel, problemsPanel, runPanel, instructionsPanel } from "./panels";
import { onTabChange, saveReport } from "./tab";

/** Shows the open tab as a page without wires. The page is part of the editor, so it shares the login and the theme. */
export class Bench {
  private readonly title = element("h2");
  private readonly grid = new Grid();
  private readonly controls = new Controls("wban-bench-control");
  private readonly parts: JQuery[];
  private page: HTMLDialogElement | undefined;

  constructor(catalog: Catalog) {
    const actions = element("div", "wban-actions").append(
      button("Save report", saveReport),
      button("Close", () => this.page?.close()),
    );
    this.parts = [
      element("header").append(this.title, runPanel(), actions),
      element("aside", "wban-panel").append(this.controls.element, instructionsPanel(), budgetPanel()),
      element("main").append(problemsPanel(catalog), this.grid.element),
    ];
    onThemeChange(() => this.page && this.grid.fit());
    onTabChange(() => this.page && this.fill());
  }

  open(): void {
    if (this.page) return;
    this.page = showPage("wban-bench", "Bench", this.parts, () => {
      this.page = undefined;
      this.grid.close();
      // Detach the parts, so that they keep their event handlers for the next time.
      for (const part of this.parts) part.detach();
    });
    this.fill();
  }

  private fill(): void {
    this.title.text(RED.nodes.workspace(RED.workspaces.active())?.label ?? "Subflow");
    this.controls.refresh();
    this.grid.open();
  }
}
