import { WbanError } from "../../base/errors";
import { keysOf } from "../../base/objects";
import { short } from "../../base/units";
import { siteDistanceMm } from "../../propagation/body/distance";
import { USUAL_HEIGHT_CM } from "../../propagation/body/anatomy";
import { POCKETS, SITES, SITES_IN_PAIRS } from "../../propagation/body/sites";
import { ORIGIN_FIELDS } from "../channel/origin";
import { choice, choices, number, numberOrAuto, orElse, type Params } from "../../params/fields";
import { DEFAULT_DISTANCE_MM, postureDoubts } from "../channel/fixed-loss";
import { defineStage } from "../stage";
import { MOTIONS, motionOf, POSTURES } from "../../propagation/motion/postures";
import { mappedGain } from "../../measurement/imported";
import type { Channel, Link } from "../channel/types";
import { importStage } from "./import";

const ON_BODY = { mode: ["sites", "network"] };

const fields = {
  mode: choice({
    label: "Link",
    help: "Describe one link by its distance or by two sites on the body, or make one link from each of several sensors to a hub.",
    options: { distance: "A distance", sites: "Two body sites", network: "Sensors and a hub" },
    default: "distance",
  }),
  distanceMm: number({
    label: "Distance",
    help: "The distance from the transmitter to the receiver.",
    unit: "mm",
    default: DEFAULT_DISTANCE_MM,
    min: 0.001,
    max: 1e6,
    when: { mode: ["distance"] },
  }),
  tx: choice({
    label: "Transmitter",
    help: "Where the transmitter is worn.",
    options: SITES,
    notInAll: POCKETS,
    default: "left-wrist",
    when: { mode: ["sites"] },
  }),
  sensors: choices({
    label: "Sensors",
    help: "The sites of the sensors. Each sensor gets its own message, with its own random draws.",
    options: SITES_IN_PAIRS,
    default: ["head", "chest", "left-wrist", "right-ankle"],
    when: { mode: ["network"] },
  }),
  rx: choice({
    label: "Receiver or hub",
    help: "Where the receiver is worn.",
    options: SITES,
    notInAll: POCKETS,
    default: "right-hip",
    when: ON_BODY,
  }),
  heightCm: number({
    label: "Height",
    help: "The person's height, which scales the whole body. NICT measured a man of 171 cm.",
    unit: "cm",
    default: USUAL_HEIGHT_CM,
    min: 40,
    max: 250,
    when: ON_BODY,
  }),
  girthCm: numberOrAuto({
    label: "Girth",
    help: "The distance round the trunk. Auto is in proportion to the height, which is 80 cm at a height of 171 cm.",
    unit: "cm",
    min: 20,
    max: 220,
    when: ON_BODY,
  }),
  posture: choice({
    label: "Posture",
    help: "How the person holds or moves the arms and legs. An imported motion comes from a BVH file, which an import node reads before this node.",
    options: POSTURES,
    default: "standing",
    notInAll: ["running", "imported"],
    when: ON_BODY,
  }),
  timeS: numberOrAuto({
    label: "Time",
    help: "The moment in the motion and in correlated fading. Auto is 0, except that a moving body gets a random moment in each trial.",
    unit: "s",
    min: 0,
    max: 1e6,
    rare: true,
  }),
  draws: choice({
    label: "Random draws",
    help: "Shared draws give all pairs of sites the same random numbers, so that they compare fairly. With its own draws, a link is the same in both directions and independent of the other links.",
    options: { shared: "Shared by all pairs of sites", "per-link": "Each link has its own" },
    default: "shared",
    when: ON_BODY,
    rare: true,
  }),
  seed: ORIGIN_FIELDS.seed,
};

const COMES_LATE = "The topology node comes after the fading, which did not see its time and sites. Move it first.";

const MOTION_UNUSED =
  'This link leaves the imported motion unused. To use it, choose sites in the topology node, and set topology.posture to "imported".';

export const topologyStage = defineStage({
  name: "topology",
  title: "topology",
  fields,
  fastMethod: true,
  setsGain: true,
  levelFields: ["distanceMm", "heightCm", "girthCm"],
  setByNetwork: { draws: "in a network each link has draws of its own" },
  adds: "link",
  precedes: ["taps"],
  moves: ({ mode, posture }) => mode !== "distance" && (posture === "imported" || Boolean(MOTIONS[posture].periodS)),

  run({ fading, pathGain, motion, lossMap }, params, context) {
    const { mode, distanceMm, tx, rx, heightCm, girthCm, posture, draws } = params;
    if (fading) context.doubt(COMES_LATE);
    if (motion && (mode === "distance" || posture !== "imported")) context.doubt(MOTION_UNUSED);
    let link: Link = { distanceMm, timeS: orElse(params.timeS, 0) };
    if (mode !== "distance") {
      if (tx === rx)
        throw new WbanError(`rx: "${rx}" is the transmitter's site too, a distance of 0. Choose two different sites.`);
      const { periodS } = motionOf(posture, motion);
      const timeS = orElse(params.timeS, periodS ? periodS * context.bodyRandom().uniform() : 0);
      const worn = {
        distanceMm,
        timeS,
        tx,
        rx,
        heightCm,
        posture,
        ...(girthCm !== "auto" && { girthCm }),
        ...(posture === "imported" && { periodS }),
        ...(draws !== "shared" && { draws }),
      };
      worn.distanceMm = siteDistanceMm(worn, timeS + context.elapsedS, motion);
      context.routine("The distance between sites comes from this project's own approximate body (assumed).");
      link = worn;
    }
    const mapped = lossMap && mappedGain(lossMap, link);
    context.note([...(mapped?.notes ?? []), ...postureDoubts({ link, pathGain: mapped?.pathGain ?? pathGain })]);
    return mapped ? { link, pathGain: mapped.pathGain } : { link };
  },

  summary: ({ link }) => `${short(link.distanceMm)} mm${link.tx ? `, ${link.tx}` : ""}`,
});

type TopologyParams = Params<typeof fields>;

/** A motion or a map of losses only prepares the body. The link starts at the topology node, so that node's seed holds. */
export const seededBy = (channel: Channel, seed: number): Channel =>
  (channel.motion ?? channel.lossMap) && channel.recipe.every(({ stage }) => stage === importStage.name)
    ? { ...channel, seed }
    : channel;

/**
 * The links of a topology. In a network each sensor's random stream is keyed by its site, so that adding a sensor does
 * not change the others' draws. A sensor at the hub's own site needs no radio and is left out.
 */
export function linksOf(params: TopologyParams): { params: TopologyParams; linkIndex: number }[] {
  if (params.mode !== "network") return [{ params, linkIndex: 0 }];
  const sensors = params.sensors.filter((site) => site !== params.rx);
  if (sensors.length === 0)
    throw new WbanError(`sensors: "${params.rx}" is the hub's own site. Add a sensor elsewhere.`);
  return sensors.map((tx) => ({ params: { ...params, tx }, linkIndex: 1 + keysOf(SITES).indexOf(tx) }));
}
