import { spend } from "../../base/effort";
import { MAX_PATHS } from "../../base/limits";
import { memoize } from "../../base/memo";
import { mapValues } from "../../base/objects";
import { complexNormals } from "../../dsp/noise";
import type { Paths } from "../../dsp/taps";
import { DIRECTIONS, ENVIRONMENTS } from "../../propagation/models/bands";
import { delayStatistics, drawPathCount, pathsFrom, pathsText } from "../../propagation/models/paths";
import { resolveProfile } from "../../propagation/models/profile";
import { PROFILE_MODELS, type ProfileRow } from "../../propagation/models/profile-table";
import { modelsWith } from "../../propagation/models/variants";
import { choice, numberOrAuto } from "../../params/fields";
import { defineStage } from "../stage";

const dependingOn = (condition: string): string[] =>
  modelsWith<ProfileRow>(PROFILE_MODELS, ({ where }) => condition in where);

const fields = {
  model: choice({
    label: "Model",
    help: "Auto takes the profile that belongs to the path gain model, or one flat path on the narrow bands. Custom starts from NICT's values, and works in any band.",
    options: { auto: "Auto (follow path gain)", ...mapValues(PROFILE_MODELS, ({ title }) => title), custom: "Custom" },
    default: "auto",
  }),
  environment: choice({
    label: "Environment",
    help: "The room in which the profile was measured. Auto follows the path gain node.",
    options: { auto: "Auto (follow path gain)", ...ENVIRONMENTS },
    default: "auto",
    when: { model: ["auto", ...dependingOn("environment"), "custom"] },
    rare: true,
  }),
  direction: choice({
    label: "Body direction",
    help: "The direction in which the body faces, relative to the access point. Auto follows the path gain node.",
    options: { auto: "Auto (follow path gain)", ...DIRECTIONS },
    default: "auto",
    when: { model: ["auto", ...dependingOn("direction")] },
    rare: true,
  }),
  normalize: choice({
    label: "Scale to",
    help: "With unit energy, the path gain alone sets the received energy. With a unit first path, the echoes add to that energy.",
    options: { energy: "Unit energy", "first-path": "Unit first path" },
    default: "energy",
    rare: true,
  }),
  meanPaths: numberOrAuto({
    label: "Mean paths L",
    help: "The mean number of paths. Auto is the model's value.",
    min: 0.001,
    max: MAX_PATHS,
  }),
  meanGapNs: numberOrAuto({
    label: "Mean gap",
    help: "The mean time between paths. Auto is the model's value.",
    unit: "ns",
    min: 0.0001,
    max: 1e6,
  }),
  decayNs: numberOrAuto({
    label: "Decay time Γ",
    help: "The delay over which the power of the echoes falls by a factor of e. Auto is the model's value.",
    unit: "ns",
    min: 0.001,
    max: 1e9,
  }),
  riceFactorDb: numberOrAuto({
    label: "Rice factor γ₀",
    help: "The level of the echoes relative to the first path, before they decay. Auto is the model's value.",
    unit: "dB",
    min: -100,
    max: 60,
  }),
  sigmaDb: numberOrAuto({
    label: "Deviation σS",
    help: "The standard deviation of each echo's level. Auto is the model's value.",
    unit: "dB",
    min: 0,
    max: 30,
  }),
};

export const MULTIPATH_TWICE =
  "The delay profile's paths already fade against each other, so a fading node counts that variation twice.";

const resolve = memoize(resolveProfile);

export const delayProfileStage = defineStage({
  name: "delayProfile",
  title: "delay profile",
  fields,
  fastMethod: true,
  adds: "profile",
  precedes: ["taps", "interference", "noise", "reception", "response"],

  run({ pathGain, fading }, params, context) {
    const resolved = resolve(params, pathGain?.model, pathGain?.band, pathGain?.environment, pathGain?.direction);
    const { model, environment, values, firstPathVaries } = resolved;
    let paths: Paths = { delaysNs: [0], re: [1], im: [0] };
    if (values) {
      const random = context.channelRandom();
      spend(300 * values.meanPaths);
      const normals = complexNormals(context.workspace, 2 * drawPathCount(values.meanPaths, random), random);
      paths = pathsFrom(values, firstPathVaries, params.normalize, normals);
    }
    const { meanDelayNs, rmsDelaySpreadNs, energy } = delayStatistics(paths);

    for (const [name, reason] of resolved.unused) context.ignores(name, reason);
    context.note(resolved.assumptions);
    context.note(resolved.notes);
    if (values && fading) context.doubt(MULTIPATH_TWICE);
    if (values && params.normalize === "first-path") {
      context.doubt(
        pathGain
          ? "The path gain already holds the energy of the echoes, and a unit first path counts it twice."
          : "With a unit first path the echoes add energy, so the receiver gets more than a typed Eb/N0 or the sent power. Scale to unit energy.",
      );
    }
    const { delaysNs, re, im } = paths;
    return { profile: { model, environment, delaysNs, re, im, meanDelayNs, rmsDelaySpreadNs, energy } };
  },

  summary: ({ profile }) => (profile.model === "flat" ? "one flat path" : pathsText(profile)),
});
