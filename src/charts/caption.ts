import { PACKAGE_VERSION } from "../platform/package";
import { CATALOG } from "../link/registry";
import { isDefault, namedSetting } from "../results/fields";
import type { Origins } from "./origins";
import { declaredAs, ownersOf } from "../params/names";

/** The settings that a caption gives even when they have their default values. */
const ALWAYS = [
  "topology.distanceMm",
  "topology.tx",
  "topology.rx",
  "pathGain.model",
  "fading.model",
  "transmitter.packetBits",
  "interference.kind",
  "interference.sirDb",
  "interference.distanceMm",
  "interference.dutyCycle",
  "noise.mode",
  "noise.levelDb",
  "noise.noiseFigureDb",
  "traffic.application",
  "mac.access",
  "mac.durationS",
  "mac.runs",
  "mac.beaconPeriodMs",
  "mac.retries",
  "battery.radio",
  "battery.sensorUa",
  "battery.cell",
];

/** The settings that matter, stage by stage, then the seed, the trials of later clicks, and the version. */
export function captionOf({ settings, seeds, trials = [] }: Pick<Origins, "settings" | "seeds" | "trials">): string {
  const owners = Object.entries(CATALOG).flatMap(([stage, { title }]) =>
    ownersOf(stage, Object.keys(settings)).map((owner) => [owner, title]),
  );
  const stages = owners.flatMap(([owner, title]) => {
    const told = Object.entries(settings)
      .filter(([param]) => param.startsWith(`${owner}.`) && !param.endsWith(".fixed"))
      .filter(([param, value]) => ALWAYS.includes(declaredAs(param)) || !isDefault(param, value))
      .map(([param, value]) => namedSetting(param, value));
    return told.length ? `${title[0].toUpperCase()}${title.slice(1)}: ${told.join(", ")}.` : [];
  });
  const seed = seeds.length ? [`${seeds.length > 1 ? "Seeds" : "Seed"} ${seeds.join(", ")}.`] : [];
  const [first, last] = [Math.min(...trials), Math.max(...trials)];
  const drawn = last > 0 ? [first === last ? `Trial ${last}.` : `Trials ${first} to ${last}.`] : [];
  return [...stages, ...seed, ...drawn, `@wban/node-red-wban ${PACKAGE_VERSION}`].join(" ");
}
