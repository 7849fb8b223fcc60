import type { Catalog } from "../../../src/params/catalog";
import { Controls } from "../../control/sliders";
import { showPage } from "../page";
import { onThemeChange } from "../pictures";
import { button, element, RED } from "../red";
import { Grid } from "./grid";
import { budgetPanel, problemsPanel, runPanel } from "./panels";
import { instructionsPanel, namePanel } from "./steps";
import { onTabChange, saveReport } from "./tab";

/** Shows the open tab as a page without wires. In the editor, it shares the login and the theme. */
export class Bench {
  private readonly title = element("h2");
  private readonly grid = new Grid();
  private readonly controls = new Controls("wban-bench-control");
  private readonly parts: JQuery[];
  private page: HTMLDialogElement | undefined;

  /** `buttons` follow Save report, in place of Close. */
  constructor(catalog: Catalog, buttons?: JQuery[]) {
    const actions = element("div", "wban-actions").append(
      button("Save report", saveReport),
      buttons ?? button("Close", () => this.page?.close()),
    );
    this.parts = [
      element("header").append(this.title, runPanel(), namePanel(), actions),
      element("aside", "wban-panel").append(
        this.controls.element,
        instructionsPanel({ withAnswers: true }),
        budgetPanel(),
      ),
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

  /** Makes the bench the whole of a shared page. It is not modal there, so Escape does not close it. */
  stay(): void {
    const page = element("dialog", "wban-bench red-ui-editor").attr({ open: "", "aria-label": "Bench" });
    this.page = page.append(this.parts).appendTo(document.body)[0] as HTMLDialogElement;
  }

  private fill(): void {
    this.title.text(RED.nodes.workspace(RED.workspaces.active())?.label ?? "Subflow");
    this.controls.refresh();
    this.grid.open();
  }
}
