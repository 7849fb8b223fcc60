import { keysOf } from "../../src/base/objects";
import { short } from "../../src/base/units";
import { siteDistanceMm } from "../../src/propagation/body/distance";
import { bodyOf } from "../../src/propagation/body/anatomy";
import { antennaOn } from "../../src/propagation/body/antenna";
import { FROM_BACK, FROM_FRONT, outlinesOf, seenFrom, type Point2d } from "../../src/propagation/body/outline";
import { MOTIONS } from "../../src/propagation/motion/postures";
import { SITES, type Site } from "../../src/propagation/body/sites";
import { orElse } from "../../src/params/fields";
import type { topologyStage } from "../../src/link/stages/topology";
import type { Dialog, Extension, ParamsOf } from "../editor/extension";
import { element, svgElement } from "../editor/red";

type Params = ParamsOf<typeof topologyStage>;

const SCALE = 310;

/** The two views: where each stands, whether it is mirrored, and the sites that it cannot show. */
const VIEWS = [
  { title: "Front", view: FROM_FRONT, centre: 130, side: 1, hidden: /back/ },
  { title: "Back", view: FROM_BACK, centre: 330, side: -1, hidden: /head|chest|waist|thigh|(left|right)-pocket/ },
];

const girthOf = ({ girthCm }: Params): number | undefined => (girthCm === "auto" ? undefined : girthCm);

const sendersOf = ({ mode, tx, rx, sensors }: Params): Site[] =>
  (mode === "network" ? sensors : mode === "sites" ? [tx] : []).filter((site) => site !== rx);

function describe(params: Params): string {
  const { mode, tx, rx, heightCm, posture, timeS } = params;
  // Only the runtime has an imported motion.
  if (mode === "distance" || posture === "imported") return "";
  const distances = sendersOf(params).map((site) =>
    short(siteDistanceMm({ tx: site, rx, heightCm, girthCm: girthOf(params), posture }, orElse(timeS, 0))),
  );
  if (distances.length === 0) return "Choose two different sites";
  return mode === "sites"
    ? `${SITES[tx]} to ${SITES[rx].toLowerCase()}: ${distances[0]} mm`
    : `To the hub: ${distances.join(", ")} mm`;
}

function drawBody(svg: Element, params: Params, pick: (site: Site) => void): void {
  const senders = sendersOf(params);
  const body = bodyOf({ heightCm: params.heightCm, girthCm: girthOf(params) }, MOTIONS.standing.poseAt(0));
  const scale = (100 * SCALE) / params.heightCm;
  for (const { title, view, centre, side, hidden } of VIEWS) {
    const at = ([x, y]: Point2d): [number, number] => [centre + x * scale, 4 + SCALE - y * scale];
    const siteAt = (site: Site): [number, number] => at(seenFrom(view, antennaOn(body, site).point));
    for (const outline of outlinesOf(body, view))
      svgElement("polygon", { class: "wban-body-skin", points: outline.map(at).join(" ") }, svg);
    const label = (text: string, x: number, y: number): void =>
      void (svgElement("text", { x, y, "text-anchor": "middle" }, svg).textContent = text);
    label(title, centre, SCALE + 22);
    label("left", centre + side * 72, 110);
    label("right", centre - side * 72, 110);
    for (const site of senders) {
      const [[x1, y1], [x2, y2]] = [siteAt(site), siteAt(params.rx)];
      const behind = hidden.test(site) || hidden.test(params.rx);
      svgElement("line", { class: "wban-body-link", x1, y1, x2, y2, "stroke-dasharray": behind ? "2 4" : "none" }, svg);
    }
    for (const site of keysOf(SITES).filter((candidate) => !hidden.test(candidate))) {
      const [cx, cy] = siteAt(site);
      const role = senders.includes(site)
        ? "wban-site-tx"
        : site === params.rx && params.mode !== "distance"
          ? "wban-site-rx"
          : "";
      const dot = svgElement(
        "circle",
        { class: `wban-site ${role}`, "data-site": site, cx, cy, r: 6, role: "button", "aria-label": SITES[site] },
        svg,
      );
      svgElement("title", {}, dot).textContent = SITES[site];
      dot.addEventListener("click", () => pick(site));
    }
  }
}

function prepare(dialog: Dialog): void {
  const distance = element("div", "wban-distance").appendTo(dialog.extra);
  const svg = svgElement("svg", { class: "wban-body", viewBox: `0 0 460 ${SCALE + 28}` }, dialog.extra[0]);
  const note = element("div", "wban-note").appendTo(dialog.extra);
  let next: "tx" | "rx" = "tx";

  function pick(site: Site): void {
    if (dialog.params<Params>().mode === "network")
      return void dialog.row("sensors").find(`input[value="${site}"]:checkbox`).trigger("click");
    dialog.input("mode").val("sites");
    const input = dialog.input(next).val(site);
    next = next === "tx" ? "rx" : "tx";
    input.trigger("change");
  }

  let drawn = "";
  dialog.onChange(() => {
    const params = dialog.params<Params>();
    const invitation =
      params.mode === "network"
        ? "Click a site to add or remove a sensor."
        : `Click the ${next === "tx" ? "transmitter's site (blue)" : "receiver's site (orange)"}.`;
    note.text(`${invitation} The distance goes round the body, which is this project's own approximation.`);
    // Skip needless redraws. Leaving an input fires a change in mid-click, and a redraw then would lose the click.
    if (drawn === (drawn = JSON.stringify(params))) return;
    distance.text(describe(params));
    svg.replaceChildren();
    drawBody(svg, params, pick);
  });
}

export const extension: Extension = { prepare };
