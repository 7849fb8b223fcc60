import { spend } from "../../base/effort";
import { WbanError } from "../../base/errors";
import { rankedAt } from "../../base/lists";
import { keysOf } from "../../base/objects";
import { short, withPrefix } from "../../base/units";
import { meanGainDb, outageOf, wavesToReceiver } from "../../analytic/coverage";
import { replayChannel } from "../../link/chain/recipe";
import { isBodyLink, type BodyLink } from "../../link/channel/body-link";
import { hasTrait, stageNamed, STAGES } from "../../link/registry";
import { flatGainDb } from "../../network/world/gains";
import { bodyOf, type Body } from "../../propagation/body/anatomy";
import { antennaAt, antennaOn } from "../../propagation/body/antenna";
import { fromAxis, skinAt, toOwn, type Part } from "../../propagation/body/part";
import { poseOf } from "../../propagation/body/pose";
import { SITES } from "../../propagation/body/sites";
import type { Waves } from "../../propagation/models/body-waves";
import type { Patch, SkinChart, Table } from "../chart";
import { never, type View } from "../view";
import { linkOf, personText, sceneOf, sourceOf, type Source } from "./scene";
import { motionPeriodS } from "../../propagation/motion/postures";
import { namedSetting } from "../../results/fields";

/** The instants of the motion at which each patch is worked out, and those for each site in the table. */
const [PATCH_INSTANTS, SITE_INSTANTS] = [16, 128];
/** A patch is about this long and wide. */
const PATCH_M = 0.045;
const MOST_AROUND = 24;
/** The colours cover at most this range of gains, and outages down to this share. */
const [WIDEST_DB, LEAST_OUTAGE] = [60, 1e-3];

const steps = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);

/** The edges of the rows of patches on a part: three on each cap, and even rows between the caps. */
function rowEdges({ length, radii }: Part): number[] {
  const cap = steps(0, Math.PI / 2, 3).map(Math.cos);
  const rows = Math.max(1, Math.min(10, Math.round((length * radii[2]) / PATCH_M)));
  return [...cap.map((z) => -z), ...steps(0, length, rows), length, ...cap.reverse().map((z) => length + z)];
}

/** The patches of a body that do not lie deep inside another part, each with the value at its middle. */
function patchesOf(body: Body, valueAt: (nth: number, z: number, angleRad: number) => number): Patch[] {
  return body.flatMap((part, nth) => {
    const around = Math.min(MOST_AROUND, 4 * Math.ceil((Math.PI * (part.radii[0] + part.radii[1])) / PATCH_M / 4));
    const edges = rowEdges(part);
    return edges.slice(1).flatMap((toZ, row) => {
      const z = (edges[row] + toZ) / 2;
      let strap: number | undefined;
      return steps(0, 2 * Math.PI, around).flatMap((fromRad): Patch[] => {
        const [middleRad, toRad] = [fromRad + Math.PI / around, fromRad + (2 * Math.PI) / around];
        const { point } = skinAt(part, z, middleRad);
        if (body.some((other) => other !== part && fromAxis(other, toOwn(other, point)) < 0.8)) return [];
        const onSkin = antennaAt(body, nth, z, middleRad).facing;
        const value = onSkin ? valueAt(nth, z, middleRad) : (strap ??= valueAt(nth, z, middleRad));
        return [
          [
            nth,
            ...[edges[row], toZ, fromRad, toRad, value].map((one) => Number(one.toPrecision(4))),
          ] as unknown as Patch,
        ];
      });
    });
  });
}

/** The margin that a gain of 0 dB would leave, and the power for which that holds. */
function budgetOf(source: Source): { spareDb: number; powerDbm: number } {
  const recipe = source.recipe.filter(({ stage }) => Object.hasOwn(STAGES, stage));
  const ratio = recipe.find((step) => hasTrait(step, "followsSignal"));
  if (ratio) {
    throw new WbanError(
      `An outage needs fixed powers, but the ${stageNamed(ratio.stage).title} node follows the signal as a ratio. Choose thermal noise, and set an interferer by its power and distance.`,
    );
  }
  const channel = replayChannel({ ...source, recipe }, source.trial ?? 0);
  const { packet, reception } = channel;
  if (!packet || reception?.marginDb === undefined)
    throw new WbanError("An outage needs a margin. Wire this plot after a receiver, and choose thermal noise.");
  return { spareDb: reception.marginDb - flatGainDb(channel), powerDbm: packet.powerDbm };
}

/** The sites, the best first. */
function tableOf(channel: BodyLink, outage?: (waves: readonly Waves[]) => number): Table {
  const wavesFrom = wavesToReceiver(channel, SITE_INSTANTS);
  const rows = keysOf(SITES)
    .filter((site) => site !== channel.link.rx)
    .map((site) => {
      const waves = wavesFrom((body) => antennaOn(body, site));
      return [SITES[site], meanGainDb(waves), ...(outage ? [100 * outage(waves)] : [])] as const;
    })
    .sort((a, b) => (a[2] ?? 0) - (b[2] ?? 0) || b[1] - a[1]);
  return { columns: ["Site", "Mean gain (dB)", ...(outage ? ["Outage (%)"] : [])], rows };
}

/** A scale whose quarters are round numbers. The few patches beside the receiver do not stretch it. */
function gainScale(patches: readonly Patch[]): SkinChart["value"] {
  const gainsDb = patches.map((patch) => patch[5]);
  const max = 10 * Math.ceil(rankedAt(gainsDb, 0.95) / 10);
  const rangeDb = 20 * Math.ceil((max - rankedAt(gainsDb, 0)) / 20);
  return { label: "Mean gain (dB)", min: max - Math.min(WIDEST_DB, Math.max(20, rangeDb)), max };
}

interface State {
  readonly source: Source;
  /** The swept settings of the latest message, in words. */
  readonly point: readonly string[];
}

/** The picture covers all places and the whole motion, so a sweep of these leaves it as it is. */
const COVERED = ["topology.tx", "topology.timeS"];

export const skinView: View<State> = {
  expects: 'a channel or a row whose path gain model is "body"',
  splitsBy: never,

  collect(_, input, { metric }) {
    const [gain, source] = [input.recipe.find(({ stage }) => stage === "pathGain"), sourceOf(input)];
    if (!gain || !source) return undefined;
    if (gain.params.model !== "body")
      throw new WbanError('A coloured body needs the gain at every place. Set pathGain.model to "body".');
    if (!["auto", "gainDb", "outage"].includes(metric))
      throw new WbanError("metric: a coloured body shows only the path gain or the outage. Choose one of the two.");
    const swept = Object.entries(input.envelope.sweep?.values ?? {}).filter(([param]) => !COVERED.includes(param));
    return { source, point: swept.map(([param, value]) => namedSetting(param, value)) };
  },

  draw(traces, { metric, outageTarget }, latest) {
    const { source, point } = latest;
    const channel = linkOf(source);
    if (!isBodyLink(channel))
      throw new WbanError("These rows do not hold their body. Run their flow again, with this plot in it.");
    const budget = metric === "outage" ? budgetOf(source) : undefined;
    const outage = budget && outageOf(channel, budget.spareDb);
    spend(outage ? 1e8 : 0);

    // The colours of a moving person are means over the motion. A standing figure shows them best.
    const { link } = channel;
    const scene = sceneOf({
      link: motionPeriodS(link) ? { ...link, posture: "standing" } : link,
      motion: channel.motion,
    });
    const wavesFrom = wavesToReceiver(channel, PATCH_INSTANTS);
    const patches = patchesOf(bodyOf(scene, poseOf(scene.poses[0])), (...place) =>
      (outage ?? meanGainDb)(wavesFrom((body) => antennaAt(body, ...place))),
    );
    const hub = link.rx;
    const settings = [
      personText(channel),
      withPrefix(channel.pathGain.frequencyHz, "Hz"),
      ...(budget ? [`${short(budget.powerDbm)} dBm`] : []),
    ];
    const drawn = [traces.find(({ state }) => state === latest)?.name, ...point].filter(Boolean).join(", ");
    return {
      kind: "skin",
      title: `${outage ? "Outage" : "Mean gain"} to the ${SITES[hub].toLowerCase()}`,
      subtitle: settings.join(", ") + (drawn && `. Only this is drawn: ${drawn}`),
      scene,
      hub,
      value: outage ? { label: "Outage", log: true, min: LEAST_OUTAGE, max: 1 } : gainScale(patches),
      ...(outage && { target: outageTarget }),
      patches,
      table: tableOf(channel, outage),
      rowsDrawn: Infinity,
    };
  },
};
