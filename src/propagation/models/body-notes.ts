// What a result of the model `body` says about its own limits.
import { doubt, routine, type Note } from "../../base/notes";
import { withPrefix } from "../../base/units";
import type { Site } from "../body/sites";
import type { Posture } from "../motion/postures";
import { inRange, RADIO_RANGES } from "./bands";
import type { Surroundings } from "./body-waves";

const FITTED_POSTURES: readonly Posture[] = ["standing", "walking", "running"];

function untestedCarrier(frequencyHz: number): string[] {
  if (inRange(RADIO_RANGES["2.4ghz"], frequencyHz)) return [];
  const known = inRange(RADIO_RANGES["900mhz"], frequencyHz)
    ? " At 915 MHz, a wave round the trunk was measured to fall faster than in this model."
    : "";
  return [
    `The path gain model body was fitted at 2.36 GHz, and nothing has tested it at ${withPrefix(frequencyHz, "Hz")}.${known} Compare it with the model cm3a, or with your own measurements.`,
  ];
}

const UPRIGHT_ANTENNAS =
  "The path gain model body was fitted to antennas that lie flat, and nothing has tested it with upright ones. Those usually lose less on the skin: type the difference as extraGainDb.";

export function bodyNotes(sites: readonly Site[], posture: Posture, setting: Surroundings): Note[] {
  const untested = [
    ...(sites.some((site) => /head|ear/.test(site)) ? ["on the head"] : []),
    ...(sites.some((site) => site.endsWith("pocket")) ? ["in a pocket"] : []),
    ...(FITTED_POSTURES.includes(posture) ? [] : ["in this posture"]),
    ...(setting.environment === "anechoic" ? ["without a room"] : []),
  ];
  return [
    routine("The path gain model body is fitted to 27 measured losses. Its shadowing is its own error against them."),
    ...untested.map((where) => routine(`No measurement has tested the path gain model body ${where}.`)),
    ...[...untestedCarrier(setting.frequencyHz), ...(setting.polarisation === "normal" ? [UPRIGHT_ANTENNAS] : [])].map(
      doubt,
    ),
  ];
}
