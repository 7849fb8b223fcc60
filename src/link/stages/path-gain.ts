import { WbanError } from "../../base/errors";
import { memoize } from "../../base/memo";
import { mapValues } from "../../base/objects";
import { short, tenths } from "../../base/units";
import { millimetres, siteDistanceMm, straightDistanceMm } from "../../propagation/body/distance";
import { isWorn, passageAt } from "../../propagation/body/person";
import { wavesOver, wholeGainDb, type Waves } from "../../propagation/models/body-waves";
import { POLARISATIONS } from "../../propagation/models/creeping";
import { motionOf } from "../../propagation/motion/postures";
import { postureDoubts } from "../channel/fixed-loss";
import type { Link, PathGain, Sections } from "../channel/types";
import { BAND_LABELS, DIRECTIONS, ENVIRONMENTS } from "../../propagation/models/bands";
import { hasCarrier, resolvePathGain, type ResolvedPathGain } from "../../propagation/models/path-gain";
import type { Law } from "../../propagation/models/path-gain-laws";
import { PATH_GAIN_MODELS, type PathGainRow } from "../../propagation/models/path-gain-table";
import { modelsWith } from "../../propagation/models/variants";
import { choice, flag, number, numberOrAuto, orElse, text, type Params } from "../../params/fields";
import { lateBandDoubts } from "../../phy/band-limits";
import type { Context } from "../context";
import { defineStage } from "../stage";

const withRow = (test: (row: PathGainRow) => boolean): string[] => modelsWith<PathGainRow>(PATH_GAIN_MODELS, test);
const dependingOn = (condition: string): string[] => withRow(({ where }) => condition in where);

const CUSTOM = { model: ["custom"] };
const [{ parameters: NICT_UWB }] = PATH_GAIN_MODELS["nict-2008"].rows.filter(({ where }) => where.band === "uwb");

const fields = {
  model: choice({
    label: "Model",
    help: "The measurement campaign or formula that gives the gain.",
    options: mapValues(PATH_GAIN_MODELS, ({ title }) => title),
    default: "nict-2008",
    notInAll: ["body", "table"],
  }),
  band: choice({
    label: "Band",
    help: "The frequency band, which later nodes follow too. Auto is UWB, or the model's own band if the model has no UWB. For the body and for a table, auto is 2.4 GHz.",
    options: { auto: "Auto (UWB for most models)", ...BAND_LABELS },
    default: "auto",
  }),
  environment: choice({
    label: "Environment",
    help: "The room in which the model was measured. For the body, an anechoic chamber has no echoes. The delay profile follows this choice.",
    options: ENVIRONMENTS,
    default: "hospital",
    when: { model: [...dependingOn("environment"), "custom", "free-space"] },
  }),
  tissue: choice({
    label: "Tissue",
    help: "How deep the implant lies.",
    options: { deep: "Deep tissue", "near-surface": "Near the surface" },
    default: "deep",
    when: { model: dependingOn("tissue") },
  }),
  direction: choice({
    label: "Body direction",
    help: "The direction in which the body faces, relative to the access point. The narrow bands have only 0° and 180°.",
    options: DIRECTIONS,
    default: "0",
    when: { model: dependingOn("direction") },
  }),
  wornOn: choice({
    label: "Worn on",
    help: "Where the radio was worn in the narrowband measurement.",
    options: { chest: "Chest", wrist: "Wrist" },
    default: "chest",
    when: { model: dependingOn("wornOn"), band: ["900mhz", "2.4ghz"] },
  }),
  activity: choice({
    label: "Activity",
    help: "What the person was doing during the measurement. Auto follows the topology's posture.",
    options: { auto: "Auto (the posture)", standing: "Standing", walking: "Walking", running: "Running" },
    default: "auto",
    when: { model: dependingOn("activity") },
  }),
  polarisation: choice({
    label: "Polarisation",
    help: "The direction of the antennas' electric field. A field normal to the skin creeps round the body with about half the loss in dB.",
    options: POLARISATIONS,
    default: "tangential",
    when: { model: ["body"] },
  }),
  losses: text({
    label: "Losses",
    help: 'One line for each pair of sites, with its loss in dB, such as "chest, right-hip, 58". You can paste the lines from a spreadsheet. A loss holds in both directions.',
    default: "",
    lines: true,
    when: { model: ["table"] },
  }),
  slopeDb: number({
    label: "Slope a",
    help: "The change in gain when the distance grows ten times. It is negative if the gain falls with distance.",
    unit: "dB",
    default: NICT_UWB.slopeDb.value,
    min: -200,
    max: 200,
    when: CUSTOM,
  }),
  interceptDb: number({
    label: "Intercept b",
    help: "The gain at a distance of 1 mm.",
    unit: "dB",
    default: NICT_UWB.interceptDb.value,
    min: -300,
    max: 300,
    when: CUSTOM,
  }),
  sigmaDb: number({
    label: "Deviation σ",
    help: "The standard deviation of the shadowing.",
    unit: "dB",
    default: NICT_UWB.sigmaDb.value,
    min: 0,
    max: 30,
    when: CUSTOM,
  }),
  nearestMm: numberOrAuto({
    label: "Measured from",
    help: "The shortest distance at which these values were measured. A fit sets it, and a shorter link raises a doubt. Auto means no limit.",
    unit: "mm",
    min: 0,
    max: 1e12,
    when: CUSTOM,
    rare: true,
  }),
  furthestMm: numberOrAuto({
    label: "Measured to",
    help: "The longest distance at which these values were measured. A fit sets it, and a longer link raises a doubt. Auto means no limit.",
    unit: "mm",
    min: 0,
    max: 1e12,
    when: CUSTOM,
    rare: true,
  }),
  frequencyHz: numberOrAuto({
    label: "Frequency",
    help: "The carrier frequency at which the gain is computed. Auto is the middle of the band.",
    unit: "Hz",
    min: 1e6,
    max: 1e12,
    when: { model: withRow(({ law }) => hasCarrier(law)) },
  }),
  shadowing: flag({
    label: "Shadowing",
    help: "Adds the model's random variation to the mean gain.",
    default: true,
    when: { model: [...withRow(({ parameters }) => "sigmaDb" in parameters), "custom"] },
  }),
  extraGainDb: number({
    label: "Extra gain",
    help: "The gain from antennas, clothing or detuning that the measurement did not include. Type a negative value for a loss.",
    unit: "dB",
    default: 0,
    min: -200,
    max: 100,
  }),
};

const resolve = memoize(resolvePathGain);

function checkDistance({ measuredMm, plausibleMm }: Law, { distanceMm, tx }: Link, context: Context): void {
  if (measuredMm && (distanceMm < measuredMm[0] || distanceMm > measuredMm[1])) {
    const bound = distanceMm < measuredMm[0] ? `${measuredMm[0]} or more` : `${measuredMm[1]} or less`;
    throw new WbanError(
      `distanceMm: ${short(distanceMm, 6)} is outside this model's measurements, which span ${measuredMm.join(" to ")} mm. Set ${tx ? 'topology.mode to "distance" and ' : ""}topology.distanceMm to ${bound}.`,
    );
  }
  if (!plausibleMm) return;
  if (distanceMm < plausibleMm[0])
    context.doubt(`The distance is below ${plausibleMm[0]} mm. Were metres typed as millimetres?`);
  if (distanceMm > plausibleMm[1])
    context.doubt(`The distance is above ${plausibleMm[1]} mm, further than any two places on a body.`);
}

/** Raises a doubt outside the distances to which the line was fitted, where the gain is only extrapolated. */
function checkFitted({ nearestMm, furthestMm }: Params<typeof fields>, distanceMm: number, context: Context): void {
  const [fromMm, toMm] = [orElse(nearestMm, 0), orElse(furthestMm, Infinity)];
  if (distanceMm >= fromMm && distanceMm <= toMm) return;
  const side = distanceMm < fromMm ? `below ${short(fromMm)} mm, the least` : `above ${short(toMm)} mm, the greatest`;
  context.doubt(
    `The distance is ${side} that the path gain was fitted to, so the gain is extrapolated. Measure at this distance too, or stay within the fit's.`,
  );
}

/**
 * The link as the model sees it, and the waves if the model has them. The body measures the distance on its own shape.
 * An implant model takes the straight distance, unless another node has set the distance.
 */
function seenBy(
  { inTissue, surroundings }: ResolvedPathGain,
  { link, motion }: Sections & { link: Link },
  elapsedS: number,
): { link: Link; waves?: Waves } {
  if (!(inTissue || surroundings) || !isWorn(link)) return { link };
  const timeS = link.timeS + elapsedS;
  if (surroundings) {
    const passage = passageAt(link, motion, timeS);
    const waves = wavesOver(passage, motionOf(link.posture, motion).activityAt(timeS), surroundings);
    return { link: { ...link, distanceMm: millimetres(passage.lengthM) }, waves };
  }
  const untouched = link.distanceMm === siteDistanceMm(link, timeS, motion);
  return { link: untouched ? { ...link, distanceMm: straightDistanceMm(link, timeS, motion) } : link };
}

export const pathGainStage = defineStage({
  name: "pathGain",
  title: "path gain",
  fields,
  fastMethod: true,
  setsGain: true,
  levelFields: ["slopeDb", "interceptDb", "extraGainDb", "frequencyHz"],
  adds: "pathGain",
  needs: ["link"],
  precedes: ["profile", "fading", "taps", "interference", "noise", "reception", "response"],

  /** PG(d) = mean(d) + N in dB, where the shadowing N is normal with standard deviation σ. */
  run(channel, params, context) {
    const { link: given, packet } = channel;
    const { model, environment, extraGainDb } = params;
    const resolved = resolve(params, given.tx, given.rx, given.posture);
    const { link, waves } = seenBy(resolved, channel, context.elapsedS);
    checkDistance(resolved.law, link, context);
    if (model === "custom") checkFitted(params, link.distanceMm, context);

    const meanDb = waves ? wholeGainDb(waves) : resolved.meanDb(link.distanceMm);
    const sigmaDb = params.shadowing ? resolved.sigmaDb : 0;
    const gainDb = sigmaDb > 0 ? meanDb + sigmaDb * context.shadowing() : meanDb;

    context.note(resolved.notes);
    for (const [name, reason] of resolved.unused) context.ignores(name, reason);
    if (gainDb > 0)
      context.doubt("The path gain is above 0 dB, which no passive channel gives. It has not been clipped.");
    const { band, frequencyHz } = resolved;
    const direction = fields.direction.when?.model.includes(model) ? params.direction : undefined;
    const pathGain: PathGain = { model, band, environment, direction, frequencyHz, meanDb, sigmaDb, gainDb };
    if (extraGainDb) Object.assign(pathGain, { extraGainDb });
    if (waves) Object.assign(pathGain, waves, { polarisation: params.polarisation });
    context.note(postureDoubts({ link, pathGain }));
    if (packet) context.note(lateBandDoubts(packet, pathGain));
    return link === given ? { pathGain } : { link, pathGain };
  },

  summary: ({ pathGain }) => `${tenths(pathGain.gainDb)} dB, ${BAND_LABELS[pathGain.band]}`,
});
