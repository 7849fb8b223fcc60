import { findTarget } from "../../src/params/catalog";
import { parseField } from "../../src/params/parse";
import type { Extension } from "../editor/extension";
import { showUnitOfTarget } from "../editor/inputs";
import { RED, svgElement } from "../editor/red";
import { notifyFailure, write } from "../editor/requests";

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
    // The editor's buttons are blank, so this one is marked as a stop button.
    RED.hooks.add("viewAddNode.wbanCancel", ({ node, el }) => {
      const button = node.type === "wban-monte-carlo" ? el.querySelector(".red-ui-flow-node-button") : null;
      if (!button) return;
      svgElement("title", {}, button).textContent = "Cancel the run";
      svgElement("rect", { x: 9, y: 9, width: 8, height: 8, fill: "#a33", "pointer-events": "none" }, button);
    });
  },
};
