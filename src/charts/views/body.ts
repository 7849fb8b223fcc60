import { daysText, short, tenths } from "../../base/units";
import { SITES, type Site } from "../../propagation/body/sites";
import { lostToOverlap } from "../../link/channel/error-floor";
import type { Link } from "../../link/channel/types";
import { distinguish } from "../../results/names";
import { MARGIN_PER } from "../../phy/margin";
import type { BodyLink, Scene, Series } from "../chart";
import { doubtsOn, type PlotInput } from "../input";
import type { Trace, View } from "../view";
import type { Row } from "../../experiment/rows/row";
import type { PlotOptions } from "../options";
import { levelsDuring, linkOf, personText, roughLevelDb, sceneOf, sourceOf, type Source } from "./scene";
import { flatGainDb } from "../../network/world/gains";

/** A margin of this many dB is enough to survive ordinary shadowing. */
const GOOD_MARGIN_DB = 10;
/** An outage above this multiple of the target is graded as bad. */
const BAD_OUTAGE = 4;
const GOOD_PER = MARGIN_PER / 10;

/** More curves than this are hard to read beside the body. */
const MOST_CURVES = 6;

interface State extends Pick<Link, "distanceMm" | "tx" | "rx"> {
  readonly source?: Source;
  readonly marginDb?: number;
  readonly gainDb?: number;
  readonly outage?: number;
  readonly outageHigh?: number;
  readonly per?: number;
  readonly perHigh?: number;
  readonly lostToOverlap?: boolean;
  readonly doubtful: boolean;
  readonly via?: Site;
  /** The verdict and the legend's texts, if the link belongs to a network's sensor. */
  readonly sensor?: Verdict & { readonly grades: string[] };
}

const percent = (share: number): string => `${short(100 * share, 2)}%`;
const numeric = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);
const siteIn = (value: unknown): Site | undefined =>
  Object.hasOwn(SITES, String(value)) ? (value as Site) : undefined;

/** The least values for "good" and "doubtful": the share of packets delivered, and days of life (both assumed). */
const [DELIVERY_GRADES, LIFE_GRADES] = [
  [1 - GOOD_PER, 1 - MARGIN_PER],
  [365, 30],
];

function sensorOf(row: Row, { metric }: PlotOptions): State["sensor"] {
  if (!("offered" in row)) return undefined;
  const life = metric === "lifetimeDays" || (metric === "auto" && "lifetimeDays" in row);
  const [name, words] = metric === "onTimeRatio" ? [metric, "in time"] : ["deliveryRatio", "delivered"];
  const [value, [good, fair]] = life ? [numeric(row.lifetimeDays), LIFE_GRADES] : [numeric(row[name]), DELIVERY_GRADES];
  // A share is rounded down, so that 100% means all.
  const write = life ? daysText : (share: number): string => `${Math.floor(1000 * share + 1e-9) / 10}%`;
  const grades = [`${life ? "life" : words} ≥ ${write(good)}`, `≥ ${write(fair)}`, `< ${write(fair)}`];
  if (value === undefined) return { text: life ? "no battery node" : "nothing sent", grades };
  return {
    text: `${write(value)}${life ? "" : ` ${words}`}${row.via ? ", relayed" : ""}`,
    grade: value >= good ? 0 : value >= fair ? 1 : 2,
    grades,
  };
}

function stateOf(input: PlotInput, options: PlotOptions): State | undefined {
  const { channel, row } = input;
  const doubtful = doubtsOn(input).length > 0;
  const source = sourceOf(input);
  if (channel?.motion && !channel.link) return { distanceMm: 0, source, doubtful };
  if (channel?.link) {
    const { link, reception, pathGain } = channel;
    const { distanceMm, tx, rx } = link;
    const lost = reception && lostToOverlap(channel, reception);
    const figures = { marginDb: reception?.marginDb, gainDb: pathGain && flatGainDb(channel), lostToOverlap: lost };
    return { distanceMm, tx, rx, ...figures, doubtful, source };
  }
  const distanceMm = numeric(row?.distanceMmMean);
  if (!row || distanceMm === undefined) return undefined;
  const [marginDb, gainDb] = [row.marginDbMean, row.gainDbMean].map(numeric);
  const [outage, outageHigh, per, perHigh] = [row.outage, row.outageHigh, row.per, row.perHigh].map(numeric);
  const sites = { tx: siteIn(row.tx), rx: siteIn(row.rx), via: siteIn(row.via) };
  const sensor = sensorOf(row, options);
  return { distanceMm, ...sites, marginDb, gainDb, outage, outageHigh, per, perHigh, doubtful, sensor, source };
}

type Verdict = Pick<BodyLink, "text" | "grade">;

const byRate = (name: string, rate: number, high: number | undefined, good: number, bad: number): Verdict => ({
  text: `${name} ${rate === 0 ? `< ${percent(high ?? 1)}` : percent(rate)}`,
  grade: rate <= good ? 0 : rate <= bad ? 1 : 2,
});

/** Counted errors take priority over the margin, because the margin accounts only for noise. */
function verdictOf(state: State, target: number): Verdict {
  const { distanceMm, marginDb, gainDb, outage, per } = state;
  if (state.sensor) return state.sensor;
  const distance = `${short(distanceMm)} mm`;
  if (outage !== undefined) return byRate("outage", outage, state.outageHigh, target, BAD_OUTAGE * target);
  if (per !== undefined) return byRate("PER", per, state.perHigh, GOOD_PER, MARGIN_PER);
  if (state.lostToOverlap) return { text: "lost to echoes", grade: 2 };
  if (marginDb !== undefined)
    return { text: `margin ${tenths(marginDb)} dB`, grade: marginDb >= GOOD_MARGIN_DB ? 0 : marginDb >= 0 ? 1 : 2 };
  return { text: gainDb === undefined ? distance : `${distance}, ${tenths(gainDb)} dB` };
}

function gradesOf({ outage, per, marginDb, sensor }: State, target: number): string[] | undefined {
  if (sensor) return sensor.grades;
  const rates = (name: string, good: number, bad: number): string[] => [
    `${name} ≤ ${percent(good)}`,
    `≤ ${percent(bad)}`,
    `> ${percent(bad)}`,
  ];
  if (outage !== undefined) return rates("outage", target, Math.min(1, BAD_OUTAGE * target));
  if (per !== undefined) return rates("PER", GOOD_PER, MARGIN_PER);
  if (marginDb === undefined) return undefined;
  return [`margin ≥ ${GOOD_MARGIN_DB} dB`, `0 to ${GOOD_MARGIN_DB} dB`, "below 0 dB"];
}

/** The name that tells a trace from the others with the same link. */
function branchName(trace: Trace<State>, traces: readonly Trace<State>[]): string {
  const peers = traces.filter(({ state }) => state.tx === trace.state.tx && state.rx === trace.state.rx);
  return distinguish(peers)[peers.indexOf(trace)];
}

/** The levels of the weakest links. A relayed sensor is left out, because its recipe is that of its direct link. */
function levelsOf(traces: readonly Trace<State>[], scene: Scene): Series[] {
  const linked = traces.flatMap((trace) => {
    const { tx, via, source } = trace.state;
    return tx && source && !via
      ? { name: [SITES[tx], branchName(trace, traces)].filter(Boolean).join(", "), source }
      : [];
  });
  const ranks = linked.map(({ source }) => (linked.length > MOST_CURVES ? roughLevelDb(scene, source) : 0));
  const weakest = linked.map((_, i) => i).sort((a, b) => ranks[a] - ranks[b]);
  return linked
    .filter((_, i) => weakest.indexOf(i) < MOST_CURVES)
    .flatMap(({ name, source }, colour): Series[] => {
      const points = levelsDuring(scene, source);
      return points ? [{ name, mark: "line", colour, points }] : [];
    });
}

export const bodyView: View<State> = {
  expects: "a channel or a row with a topology",
  splitsBy: (param, { envelope }) =>
    ["topology.tx", "topology.rx"].includes(param) &&
    (envelope.network !== undefined || param in (envelope.sweep?.values ?? {})),
  collect: (_, input, options) => stateOf(input, options),

  draw(traces, { outageTarget }, latest) {
    const links = traces.flatMap((trace): BodyLink[] => {
      const { tx, rx, via, distanceMm, doubtful } = trace.state;
      const verdict = verdictOf(trace.state, outageTarget);
      const name = branchName(trace, traces);
      const text = `${name && `${name}: `}${verdict.text}${doubtful ? " ?" : ""}`;
      return tx && rx ? [{ tx, rx, ...(via && { via }), distanceMm, text, grade: verdict.grade }] : [];
    });
    const shown = (latest.tx ? latest : (traces.findLast(({ state }) => state.tx)?.state ?? latest)).source;
    const channel = shown ? linkOf(shown) : {};
    const [scene, subtitle] = [sceneOf(channel), personText(channel)];
    const { distanceMm: rulerMm } = latest;
    if (links.length === 0 && rulerMm === 0) return { kind: "body", title: "Imported motion", subtitle, links, scene };
    if (links.length === 0)
      return { kind: "body", title: `A link of ${short(rulerMm)} mm`, links, rulerMm, rowsDrawn: 1 };
    const levels = scene.timesS.length > 1 ? levelsOf(traces, scene) : [];
    const differ = traces.some(({ state: { source } }) => source && personText(linkOf(source)) !== subtitle);
    const person = differ ? `The bodies differ. Drawn: ${subtitle.toLowerCase()}` : subtitle;
    // The labels stay as they are while the motion plays.
    const instant =
      shown?.trial !== undefined && scene.timesS.length > 1 ? `; labels at ${short(channel.link?.timeS ?? 0)} s` : "";
    return {
      kind: "body",
      title: "Links on the body",
      subtitle: subtitle ? person + instant : "The rows do not hold their pose, so the body is drawn standing",
      links,
      grades: gradesOf(latest, outageTarget),
      scene,
      ...(levels.length > 0 && { levels }),
      rowsDrawn: links.length,
    };
  },
};
