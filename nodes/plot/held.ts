import { button, element, isFirstClick, mayWrite } from "../editor/red";
import { notifyFailure, write } from "../editor/requests";
import type { Feed } from "./feed";

/** A plot's Hold button, a button to remove each held run, and an Undo button for the last removal. */
export class HoldTools {
  readonly element = element("span", "wban-held");
  private readonly hold: JQuery;
  private shown = "";

  constructor(private readonly feed: Feed) {
    this.hold = button("Hold", () => this.ask("hold")).attr(
      "title",
      "Keep these curves, and draw later runs beside them",
    );
    this.element.append(this.hold);
    this.refresh();
  }

  refresh(): void {
    const { chart, held = [], canHold = false, canRestore } = this.feed.picture ?? {};
    // Use aria-disabled, because a button that is really disabled would lose the focus.
    this.hold.toggle(chart?.kind === "xy").attr("aria-disabled", String(!canHold || !mayWrite()));
    if (this.shown === (this.shown = JSON.stringify([held, canRestore]))) return;
    this.hold.nextAll().remove();
    for (const [index, name] of held.entries()) {
      // The second click of a double-click would meet the next run's button, which has moved under the pointer.
      const remove = button(`✕ ${name}`, (event) => isFirstClick(event) && this.ask("release", { index }), "wban-chip");
      this.element.append(
        remove
          .attr({ "aria-label": `Remove the held run ${name}`, title: `Remove ${name}` })
          .prop("disabled", !mayWrite()),
      );
    }
    if (!canRestore) return;
    const undo = button("Undo", (event) => isFirstClick(event) && this.ask("restore"));
    this.element.append(undo.attr("title", "Bring back the run that was removed").prop("disabled", !mayWrite()));
  }

  private ask(action: string, body?: object): void {
    this.hold.trigger("focus");
    write(this.feed.plot, action, body).then(this.feed.update, notifyFailure);
  }
}
