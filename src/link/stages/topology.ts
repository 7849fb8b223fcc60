import { WbanError } from "../../base/errors";
import { keysOf } from "../../base/objects";
import { short } from "../../base/units";
import { siteDistanceMm } from "../../propagation/body/distance";
import { SITES, SITES_IN_PAIRS } from "../../propagation/body/sites";
import { ORIGIN_FIELDS } from "../channel/origin";
import { choice, choices, number, numberOrAuto, orElse, type Params } from "../../params/fields";
import { DEFAULT_DISTANCE_MM, postureDoubts } from "../channel/fixed-loss";
import { defineStage } from "../stage";
import { MOTIONS, POSTURES } from "../../propagation/motion/postures";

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
    default: "right-hip",
    when: ON_BODY,
  }),
  heightCm: number({
    label: "Height",
    help: "The person's height, which scales the whole body. NICT measured a man of 171 cm.",
    unit: "cm",
    default: 171,
    min: 40,
    max: 250,
    when: ON_BODY,
  }),
  posture: choice({
    label: "Posture",
    help: "The posture sets the position of the arms and legs.",
    options: POSTURES,
    default: "standing",
    when: ON_BODY,
  }),
  timeS: numberOrAuto({
    label: "Time",
    help: "The moment in a walk and in correlated fading. Auto is 0, except that a walking body gets a random moment in each trial.",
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

export const topologyStage = defineStage({
  name: "topology",
  title: "topology",
  fields,
  fastMethod: true,
  setsGain: true,
  levelFields: ["distanceMm", "heightCm"],
  setByNetwork: { draws: "in a network each link has draws of its own" },
  adds: "link",
  precedes: ["taps"],
  motion: ({ mode, posture }) => (mode === "distance" ? undefined : MOTIONS[posture]),

  run({ fading, pathGain }, { mode, distanceMm, tx, rx, heightCm, posture, draws, timeS: typedTime }, context) {
    if (fading) context.doubt(COMES_LATE);
    if (mode === "distance") return { link: { distanceMm, timeS: orElse(typedTime, 0) } };
    if (tx === rx) {
      throw new WbanError(`rx: "${rx}" is the transmitter's site too, a distance of 0. Choose two different sites.`);
    }
    const { periodS } = MOTIONS[posture];
    const timeS = orElse(typedTime, periodS ? periodS * context.bodyRandom().uniform() : 0);
    context.routine("The distance between sites comes from this project's own approximate body (assumed).");
    const nowMm = siteDistanceMm(tx, rx, heightCm, posture, timeS + context.elapsedS);
    const link = { distanceMm: nowMm, timeS, tx, rx, heightCm, posture };
    context.note(postureDoubts({ link, pathGain }));
    return { link: draws === "shared" ? link : { ...link, draws } };
  },

  summary: ({ link }) => `${short(link.distanceMm)} mm${link.tx ? `, ${link.tx}` : ""}`,
});

type TopologyParams = Params<typeof fields>;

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
