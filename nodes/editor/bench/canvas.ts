import { RED, svgElement, type EditorNode } from "../red";
import { onTabState } from "./tab";

/** In pixels: how far a status starts from its node's left edge, and how far it ends before the next node. */
const [STATUS_INSET, STATUS_SPACING] = [22, 4];
/** Nodes whose y positions differ by less than this have their statuses on one line. */
const SAME_LINE = 16;

const leftOf = ({ x, w }: EditorNode): number => Number(x) - Number(w) / 2;

/** Fades out each WBAN node's status before it overlaps the next node's. A tooltip shows the full text. */
function fitStatuses(): void {
  const nodes = RED.nodes.filterNodes({ z: RED.workspaces.active() });
  for (const node of nodes.filter(({ type }) => type.startsWith("wban-"))) {
    const distances = nodes
      .filter((other) => Math.abs(Number(other.y) - Number(node.y)) < SAME_LINE && !other.type.startsWith("link "))
      .map((other) => leftOf(other) - leftOf(node))
      .filter((distance) => distance > 0);
    const group = document.getElementById(node.id);
    group?.classList.toggle("wban-crowded", distances.length > 0);
    if (distances.length)
      group?.style.setProperty("--wban-room", `${Math.min(...distances) - STATUS_INSET - STATUS_SPACING}px`);
  }
}

/** Shows each stop button only while its node is busy, and keeps the statuses on the canvas from overlapping. */
export function markCanvas(): void {
  let busy: readonly string[] = [];
  function markBusy(): void {
    for (const button of document.querySelectorAll(".wban-stop")) {
      const id = button.closest(".red-ui-flow-node-group")?.id ?? "";
      // Inside a subflow's own tab, nothing tells which of its instances are at work.
      const inSubflow = RED.nodes.subflow(RED.workspaces.active()) !== undefined;
      button.classList.toggle(
        "wban-stop-idle",
        !inSubflow && !busy.some((one) => one === id || one.startsWith(`${id}-`)),
      );
    }
  }
  onTabState((state) => {
    ({ busy } = state);
    markBusy();
  });
  let waiting = false;
  RED.hooks.add("viewRedrawNode.wbanCanvas", () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      fitStatuses();
      markBusy();
    });
  });
  $(document).on("mouseover", ".wban-crowded .red-ui-flow-node-status-group", ({ currentTarget }) => {
    const status = currentTarget as SVGElement;
    (status.querySelector("title") ?? svgElement("title", {}, status)).textContent =
      status.querySelector("text")?.textContent ?? "";
  });
}
