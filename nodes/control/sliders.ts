import { unitSymbol } from "../../src/params/units";
import type { Value } from "../../src/params/values";
import { onOpenTab, runningNodes, type Running } from "../editor/places";
import { element, mayWrite, MOVED_EVENT, RED } from "../editor/red";
import { notifyFailure, oneAtATime, read, write } from "../editor/requests";
import { CONTROL_TOPIC, type Control } from "./fields";

/** One control, as a slider or a list. */
class ControlRow {
  readonly element = element("div", "wban-control");
  private readonly input: JQuery;
  private readonly output = element("output");
  /** The value in the running flow, as last reported to this editor. */
  private applied: Value;
  /** The value that was last chosen here, unless the flow has refused it. */
  private chosen: Value | undefined;

  constructor(
    node: Running,
    private readonly control: Control,
    idPrefix: string,
  ) {
    const { field } = control.target;
    const id = `${idPrefix}-${node.id}`;
    this.input = control.range ? element("input").attr({ type: "range", ...control.range }) : element("select");
    const options = field.kind === "choice" ? field.options : field.kind === "flag" ? { true: "On", false: "Off" } : {};
    for (const [value, label] of Object.entries(options)) element("option", "", label).val(value).appendTo(this.input);
    this.input.attr("id", id).prop("disabled", !mayWrite() || Boolean(control.locked));
    const label = element("label")
      .attr({ for: id, title: field.help })
      .append(element("span", "", (node.saved.name || field.label) + (control.locked ? " (set by your name)" : "")))
      .append(this.output);
    this.element.append(label, this.input);
    this.show((this.applied = control.value));

    // While one move is on its way, later ones wait, and only the last is sent.
    const send = oneAtATime(() => this.move(node));
    this.input.on(control.range ? "input" : "change", () => {
      this.chosen = control.range ? Number(this.input.val()) : String(this.input.val());
      this.showValue(this.chosen);
      send();
    });
  }

  private async move(node: Running): Promise<void> {
    const value = this.chosen;
    if (value === undefined) return;
    try {
      this.applied = (await write<{ value: Value }>(node, "move", { value })).value;
      RED.events.emit(MOVED_EVENT);
    } catch (error) {
      notifyFailure(error as Error);
      // A later move is waiting, and may yet succeed.
      if (this.chosen !== value) return;
      this.chosen = undefined;
      this.show(this.applied);
    }
  }

  /** Shows a move made in another editor, unless the user is moving this control here. */
  show(value: Value): void {
    this.applied = value;
    if (this.chosen !== undefined && this.input.is(":focus")) return;
    this.input.val(String(value));
    this.showValue(value);
  }

  private showValue(value: Value): void {
    const { field } = this.control.target;
    if (field.kind === "number")
      this.output.text(value === "auto" ? value : `${String(value).replace("-", "−")} ${unitSymbol(field.unit)}`);
  }
}

/** The controls of the open tab. */
export class Controls {
  readonly element = element("div");
  private readonly rows = new Map<string, ControlRow>();

  /** `idPrefix` keeps the inputs of two such lists apart. */
  constructor(private readonly idPrefix: string) {
    RED.comms.subscribe<{ id: string; value?: Value }>(CONTROL_TOPIC, (_, { id, value }) =>
      value === undefined ? this.refresh() : this.rows.get(id)?.show(value),
    );
  }

  readonly refresh = oneAtATime(async () => {
    const nodes = runningNodes("wban-control", onOpenTab);
    const states = await Promise.all(nodes.map((node) => read<Control>(node, "state").catch((error: Error) => error)));
    this.rows.clear();
    this.element.empty();
    states.forEach((state, i) => {
      if (state instanceof Error)
        this.element.append(element("div", "wban-problem", `${nodes[i].saved.name || "control"}: ${state.message}`));
      if (!state || state instanceof Error) return;
      const row = new ControlRow(nodes[i], state, this.idPrefix);
      this.rows.set(nodes[i].id, row);
      if (nodes[i].place !== (nodes[i - 1]?.place ?? ""))
        this.element.append(element("div", "wban-place", nodes[i].place || "This tab"));
      this.element.append(row.element);
    });
  });
}
