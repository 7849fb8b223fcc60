/** What a reader of the canvas would stumble over, measured on the editor's own SVG. */
const assert = require("node:assert/strict");

/** Runs in the page: the open tab's nodes, statuses, pictures and wires, and the part of the canvas that is in view. */
function measure() {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const boxOf = (element) => element.getBoundingClientRect().toJSON();
  const nameOf = ({ type, name }) => (name ? `${type} "${name}"` : type);
  const tab = RED.workspaces.active();

  const shapes = RED.nodes.filterNodes({ z: tab }).flatMap((node) => {
    const group = document.getElementById(node.id);
    const parts = (kind, selector) =>
      all(selector, group)
        .map((part) => ({ ...boxOf(part), kind, id: node.id, name: `the ${kind} of ${nameOf(node)}` }))
        .filter(({ width }) => width > 0);
    // A status fades out before the next node, and the room that it has starts at its text.
    const room = group.matches(".wban-crowded") ? parseFloat(group.style.getPropertyValue("--wban-room")) : Infinity;
    return [
      ...parts("body", "rect.red-ui-flow-node"),
      ...parts("button", ".red-ui-flow-node-button-background"),
      ...parts("picture", ".wban-picture-frame"),
      ...parts("status", ".red-ui-flow-node-status-label").map((box) => ({
        ...box,
        right: Math.min(box.right, box.left + room),
      })),
    ];
  });

  const wires = all(".red-ui-flow-link:not(.red-ui-flow-link-link) > .red-ui-flow-link-line").map((path) => {
    const { source, target } = path.parentNode.__data__;
    const [length, toScreen] = [path.getTotalLength(), path.getScreenCTM()];
    const points = Array.from({ length: Math.ceil(length / 8) }, (_, i) => {
      const { x, y } = path.getPointAtLength(8 * i).matrixTransform(toScreen);
      return { left: x, right: x, top: y, bottom: y };
    });
    return { ends: [source.id, target.id], name: `the wire from ${nameOf(source)} to ${nameOf(target)}`, points };
  });

  const links = RED.nodes
    .filterNodes({ z: tab })
    .filter(({ type }) => type.startsWith("link "))
    .map(({ id, type, links: others }) => {
      const label = document.getElementById(id).querySelector(".red-ui-flow-node-label");
      return { id, type, others, shown: boxOf(label).width > 0 ? label.textContent : "" };
    });

  // In Node-RED 5 the canvas goes on under the sidebar, and under a scroll bar and buttons at its foot.
  const canvas = document.getElementById("red-ui-workspace-chart");
  const { left, top } = boxOf(canvas);
  const feet = all("#red-ui-workspace-scroll-h, #red-ui-workspace-footer").map((foot) => boxOf(foot).top);
  const view = {
    left,
    top,
    right: Math.min(left + canvas.clientWidth, boxOf(document.getElementById("red-ui-sidebar")).left),
    bottom: Math.min(top + canvas.clientHeight, ...feet),
  };
  return { shapes, wires, links, view };
}

/** Outlines may touch. */
const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
const within = (a, b) => a.left >= b.left && a.top >= b.top && a.right <= b.right && a.bottom <= b.bottom;

function shapeFaults({ shapes, view }) {
  return shapes.flatMap((shape, i) => [
    ...(within(shape, view) ? [] : [`${shape.name} is out of view`]),
    ...shapes
      .slice(0, i)
      .filter((other) => other.id !== shape.id && overlap(shape, other))
      .map((other) => `${shape.name} overlaps ${other.name}`),
  ]);
}

function wireFaults({ shapes, wires, view }) {
  // A wire that turns back passes behind the statuses of its own two nodes, which stay readable.
  const mayTouch = ({ ends }, { id, kind }) => kind !== "picture" && ends.includes(id);
  return wires.flatMap((wire) => [
    ...(wire.points.every((point) => within(point, view)) ? [] : [`${wire.name} is out of view`]),
    ...shapes
      .filter((shape) => !mayTouch(wire, shape) && wire.points.some((point) => overlap(point, shape)))
      .map((shape) => `${wire.name} crosses ${shape.name}`),
  ]);
}

/** A link node shows a name, and the link nodes of the other kind that show the same name are its other ends. */
function linkFaults({ links }) {
  return links.flatMap(({ type, others, shown }) => {
    if (!shown) return `a ${type} node shows no name`;
    const namesakes = links.filter((link) => link.type !== type && link.shown === shown).map(({ id }) => id);
    const paired = others.length > 0 && String(namesakes.sort()) === String(others.toSorted());
    return paired ? [] : `the ${type} node "${shown}" does not share its name with just its other ends`;
  });
}

/** The faults of the open tab, in words. */
async function layoutFaults(page) {
  const layout = await page.evaluate(measure);
  assert.ok(layout.wires.length > 0 && layout.shapes.some(({ kind }) => kind === "picture"), "nothing to measure");
  return [shapeFaults, wireFaults, linkFaults].flatMap((find) => find(layout));
}

module.exports = { layoutFaults };
