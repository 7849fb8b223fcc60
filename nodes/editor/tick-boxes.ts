import type { Options } from "../../src/params/choices";
import { element, smallButton } from "./red";

/** A label with more characters than this needs the width of both columns. */
const SHORT_LABEL = 28;

/** A box for each option, with buttons for all and none. `change` gets the ticked options, in the order of the list. */
export class TickBoxes {
  readonly element = element("div", "wban-ticks");
  private readonly buttons: JQuery;

  constructor(
    private readonly options: Options,
    private readonly change: (ticked: string[]) => void,
  ) {
    const boxes = element("div", "wban-choices").toggleClass(
      "wban-choices-long",
      Object.values(options).some(({ length }) => length > SHORT_LABEL),
    );
    for (const [option, label] of Object.entries(options))
      element("label", "", label).prepend(element("input").attr("type", "checkbox").val(option)).appendTo(boxes);
    // Stop the event here: the form must not see a tick until `change` has written it into an input.
    boxes.on("input change", (event) => {
      event.stopPropagation();
      if (event.type === "change") this.choose(this.ticked());
    });
    this.buttons = element("div", "wban-tick-buttons").append(
      smallButton("All", () => this.choose(Object.keys(options))),
      smallButton("None", () => this.choose([])),
    );
    this.element.append(this.buttons, boxes);
  }

  private boxes(): HTMLInputElement[] {
    return this.element.find("input").toArray();
  }

  /** A hidden box counts as not ticked, so that the value matches what the user sees. */
  private ticked(): string[] {
    return this.boxes().flatMap(({ checked, value, parentElement }) =>
      checked && !parentElement?.hidden ? value : [],
    );
  }

  private choose(options: string[]): void {
    this.tick(options);
    this.change(options);
  }

  tick(options: readonly string[]): void {
    for (const box of this.boxes()) box.checked = options.includes(box.value);
  }

  /** Highlights some options, and hides the others behind a button. A ticked option stays, unless all are ticked. */
  prefer(options: readonly string[], othersText: string): void {
    const all = this.ticked().length === Object.keys(this.options).length;
    for (const { checked, value, parentElement } of this.boxes())
      $(parentElement as HTMLElement)
        .toggleClass("wban-preferred", options.includes(value))
        .prop("hidden", !options.includes(value) && (all || !checked));
    const hidden = this.element.find("label[hidden]");
    const others = smallButton(othersText, () => void (hidden.prop("hidden", false), others.remove()));
    if (hidden.length) this.buttons.append(others);
  }
}
