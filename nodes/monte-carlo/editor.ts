import { subflowOf } from "../../src/flow/wiring";
import { findTarget } from "../../src/params/catalog";
import { RUNNERS } from "../../src/params/names";
import { parseField } from "../../src/params/parse";
import type { Extension } from "../editor/extension";
import { showUnitOfTarget } from "../editor/inputs";
import { runningNodes, type Running } from "../editor/places";
import { RED, svgElement, type EditorNode } from "../editor/red";
import { notifyFailure, write } from "../editor/requests";

/** Adds a stop button. On a subflow instance it stops all nodes inside; on a node in a subflow, all its instances. */
function addButton(node: EditorNode, parent: SVGGElement): SVGElement | undefined {
  const inside = (): Running[] => RUNNERS.flatMap((type) => runningNodes(type, ({ id }) => id === node.id));
  if (inside().length === 0) return undefined;
  // An instance's wire comes in on its left, so there the button sits on top.
  const transform = RUNNERS.includes(node.type) ? "translate(-25 2)" : "translate(0 -24)";
  const button = svgElement("g", { class: "wban-cancel", transform, role: "button" }, parent);
  svgElement("rect", { x: 4, y: 4, width: 18, height: 18, rx: 4 }, button);
  button.addEventListener("mousedown", (event) => event.stopPropagation());
  button.addEventListener(
    "click",
    () => void Promise.all(inside().map((run) => write(run, "cancel"))).catch(notifyFailure),
  );
  return button;
}

export const extension: Extension = {
  prepare: (dialog) => showUnitOfTarget(dialog, "searchParam", ["searchFrom", "searchTo"]),
  problem(name, values, catalog) {
    if (values.search === "off" || (name !== "searchFrom" && name !== "searchTo")) return undefined;
    parseField(name, findTarget(catalog, "searchParam", values.searchParam).field, values[name]);
    return undefined;
  },
  button: {
    onclick() {
      write(this, "cancel").catch(notifyFailure);
    },
  },
  install() {
    RED.hooks.add("viewAddNode.wbanCancel", ({ node, el }) => {
      if (!RUNNERS.includes(node.type) && !subflowOf(node)) return;
      // Node-RED's own buttons do nothing inside a subflow, and a subflow instance has no button.
      const own = RUNNERS.includes(node.type) && !RED.nodes.subflow(node.z ?? "");
      const button = own ? el.querySelector(".red-ui-flow-node-button") : addButton(node, el);
      if (!button) return;
      // The editor's buttons are blank, so this one is marked as a stop button.
      button.classList.add("wban-stop", "wban-stop-idle");
      svgElement("title", {}, button).textContent = "Stop the run";
      svgElement("rect", { class: "wban-stop-sign", x: 8, y: 8, width: 10, height: 10 }, button);
    });
  },
};
