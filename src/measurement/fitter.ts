import { spend } from "../base/effort";
import { WbanError } from "../base/errors";
import { snapshot } from "../base/objects";
import { bisect } from "../base/solve";
import { toDb, toFiniteDb } from "../base/units";
import { FORMAT_VERSION } from "../base/version";
import type { Channel, GainTrace } from "../link/channel/types";
import { powerAt } from "../dsp/samples";
import type { Paths } from "../dsp/taps";
import { choice, number, numberOrAuto, type Params, type Settings } from "../params/fields";
import { parseSettings } from "../params/parse";
import { studentCritical } from "../random/distributions";
import { fitCampaign, LEAST_POINTS } from "./campaign";
import { gainPointsIn, type Estimates, type Fit, type GainFit, type GainPoint, type ProfileFit } from "./fits";
import { type PointOnLine } from "./outliers";
import { around, Regression, type Estimate } from "./regression";
import { fitFading } from "./trace";

const GAINS = { model: ["auto", "path-gain"] };

export const FIT_FIELDS = {
  model: choice({
    label: "Fit",
    help: "Which model to fit. Auto fits the fading of a trace, the path gain if the distance varies, and otherwise the delay profile.",
    options: { auto: "Auto", "path-gain": "Path gain", "delay-profile": "Delay profile" },
    default: "auto",
  }),
  use: choice({
    label: "From",
    help: "Which values of a channel to fit. The measurement is the analyzer's result, if the channel has one. The true channel is the model's own gain and paths.",
    options: { measured: "The measurement", true: "The true channel" },
    default: "measured",
  }),
  confidence: number({
    label: "Confidence",
    help: "The confidence level of each interval. For n intervals to hold together with 95% confidence, use 1 − 0.05/n.",
    unit: "share",
    default: 0.95,
    min: 0.5,
    max: 0.99999,
  }),
  floorDb: numberOrAuto({
    label: "Floor",
    help: "The lowest gain that the receiver can report: its lowest reading minus the transmit power. Gains at or below it are censored, which means that the fit treats them only as upper limits. Auto means no floor.",
    unit: "dB",
    min: -400,
    max: 100,
    when: GAINS,
  }),
  repeats: choice({
    label: "At one distance",
    help: "How to count several readings at one distance. Repeated readings at one place share its shadowing, so they count once. Auto tests measured readings for this, and counts each simulated channel as a separate place.",
    options: { auto: "Auto", "one-place": "All readings are one place", independent: "Each is another place" },
    default: "auto",
    when: GAINS,
  }),
};

export type FitOptions = Params<typeof FIT_FIELDS>;

const FIT_HEADER = { format: "wban-fit", version: FORMAT_VERSION } as const;

/** The upper end of the decay time's interval, when the data allow that there is no decay at all. */
const ENDLESS_NS = 1e9;

function flattened<Name extends string>(estimates: Record<Name, Estimate>): Estimates<Name> {
  const entries = Object.entries<Estimate>(estimates).flatMap(([name, [value, low, high]]) => [
    [name, value],
    [`${name}Low`, low],
    [`${name}High`, high],
  ]);
  return Object.fromEntries(entries) as Estimates<Name>;
}

function meanOf({ count, meanX, spreadX }: Regression, confidence: number): Estimate {
  return around(meanX, studentCritical(count - 1, confidence) * Math.sqrt(spreadX / (count - 1) / count));
}

/** Solves for the Poisson mean L. A draw of 0 paths counts as 1, so the mean count is L + exp(−L). */
function poissonMeanFor(meanCount: number): number {
  if (meanCount > 30) return meanCount;
  const mean = bisect((guess) => guess + Math.exp(-guess) >= meanCount, 0, 31);
  return Math.max(0.001, mean);
}

/** Fits NICT's two models to gains and profiles. Only measured or censored gains are stored one by one. */
export class Fitter {
  private readonly gains = new Regression();
  private readonly echoes = new Regression();
  private readonly counts = new Regression();
  private readonly spacings = new Regression();
  private readonly readings: GainPoint[] = [];
  private readonly range = { nearestMm: Infinity, furthestMm: 0 };
  private measured = false;
  private trace: GainTrace | undefined;
  private band: string | undefined;

  /** `pointsWithLines` lets a doubt name the line of the file that an outlier came from. */
  constructor(
    private readonly options: FitOptions,
    private readonly pointsWithLines: readonly unknown[] = [],
  ) {}

  get count(): number {
    return Math.max(this.gains.count, this.counts.count, this.trace?.gainsDb.length ?? 0);
  }

  addPoint(point: GainPoint, measured = true): void {
    const { distanceMm, gainDb } = point;
    const { floorDb, repeats } = this.options;
    this.gains.add(Math.log10(distanceMm), gainDb, distanceMm);
    this.range.nearestMm = Math.min(this.range.nearestMm, distanceMm);
    this.range.furthestMm = Math.max(this.range.furthestMm, distanceMm);
    this.measured ||= measured;
    if (measured || floorDb !== "auto" || repeats === "one-place") this.readings.push(point);
  }

  addChannel({ link, pathGain, response, profile, analysis, trace }: Channel): void {
    if (trace && !link) {
      this.trace = snapshot(trace);
      return;
    }
    const measured = this.options.use === "measured";
    const gainDb = (measured ? response?.meanGainDb : undefined) ?? pathGain?.gainDb ?? trace?.meanGainDb;
    const paths = (measured ? analysis : undefined) ?? profile;
    if (!paths && !(link && gainDb !== undefined)) {
      throw new WbanError(
        "This channel has neither a distance with a gain nor a delay profile to fit. Add a topology and a path gain or import node before this one.",
      );
    }
    if (link && gainDb !== undefined)
      this.addPoint({ distanceMm: link.distanceMm, gainDb }, (pathGain?.model ?? "imported") === "imported");
    if (paths) this.addPaths(paths);
    this.band = pathGain?.band;
  }

  /** Delays and levels are relative to the first path, as in the model. */
  private addPaths(paths: Paths): void {
    const { delaysNs } = paths;
    const order = delaysNs.map((_, path) => path).sort((a, b) => delaysNs[a] - delaysNs[b]);
    const firstDb = toFiniteDb(powerAt(paths, order[0]));
    this.counts.add(order.length, 0);
    for (let i = 1; i < order.length; i++) {
      this.spacings.add(delaysNs[order[i]] - delaysNs[order[i - 1]], 0);
      this.echoes.add(delaysNs[order[i]] - delaysNs[order[0]], toFiniteDb(powerAt(paths, order[i])) - firstDb);
    }
  }

  fit(): Fit {
    const { model } = this.options;
    if (this.trace && model === "auto") return fitFading(this.trace);
    const gain = model === "auto" ? this.gains.spreadX > 0 || this.echoes.count === 0 : model === "path-gain";
    return gain ? this.fitGain() : this.fitProfile();
  }

  private fitGain(): GainFit {
    const { count, spreadX } = this.gains;
    const { confidence } = this.options;
    if (count < LEAST_POINTS) {
      throw new WbanError(
        `Too few points: a line with its scatter needs at least ${LEAST_POINTS} gains, and there are ${count}. Measure more distances.`,
      );
    }
    if (spreadX < 1e-12 * count)
      throw new WbanError(
        `All ${count} gains are at one distance, which gives no slope. Measure at several distances.`,
      );
    const { line, counts, doubts } =
      this.readings.length === count
        ? fitCampaign(this.readings, this.measured, this.options, this.pointsWithLines)
        : { line: this.gains.fit(confidence), counts: {}, doubts: [] };
    const { slope, intercept, sigma } = line;
    const points = this.gains.sample.items.map(
      ([distanceMm, x, y]) => [distanceMm, y, y - slope[0] * x - intercept[0]] as const,
    );
    const estimates = flattened({ slopeDb: slope, interceptDb: intercept, sigmaDb: sigma });
    return {
      ...FIT_HEADER,
      model: "path-gain",
      ...(this.band ? { band: this.band } : {}),
      count,
      ...counts,
      ...this.range,
      confidence,
      ...estimates,
      ...(doubts.length ? { warnings: doubts, doubts } : {}),
      points,
    };
  }

  private fitProfile(): ProfileFit {
    const { counts, echoes } = this;
    const { confidence } = this.options;
    if (counts.count < 2 || echoes.count < LEAST_POINTS) {
      throw new WbanError(
        `Too few paths: a profile model needs at least 2 profiles and ${LEAST_POINTS} echoes, and there are ${counts.count} and ${echoes.count}. Send more channels.`,
      );
    }
    if (echoes.spreadX < 1e-12 * echoes.count)
      throw new WbanError("All the echoes come at one delay, which gives no decay. Send channels that differ.");
    const { slope, intercept, sigma, points } = echoes.fit(confidence);
    if (!(slope[0] < 0))
      throw new WbanError("The echoes do not weaken with their delay, so they have no decay time. Send more channels.");
    const decayOf = (dbPerNs: number): number =>
      dbPerNs < 0 ? Math.min(ENDLESS_NS, -toDb(Math.E) / dbPerNs) : ENDLESS_NS;
    const each = ([value, low, high]: Estimate, convert: (value: number) => number): Estimate => [
      convert(value),
      convert(low),
      convert(high),
    ];
    const estimates = flattened({
      meanPaths: each(meanOf(counts, confidence), poissonMeanFor),
      meanGapNs: each(meanOf(this.spacings, confidence), (gap) => Math.max(0, gap)),
      decayNs: each(slope, decayOf),
      riceFactorDb: intercept,
      sigmaDb: sigma,
    });
    return { ...FIT_HEADER, model: "delay-profile", count: counts.count, confidence, ...estimates, points };
  }
}

/** For each list of points from `importFile`, the points whose line numbers are known. */
export const LINES_OF = new WeakMap<object, readonly PointOnLine[]>();

/** The fit node as a library function. */
export function fit(
  items: Iterable<GainPoint | Channel>,
  settings: Settings<typeof FIT_FIELDS> = {},
  pointsWithLines: readonly unknown[] = LINES_OF.get(items) ?? [],
): Fit {
  const fitter = new Fitter(parseSettings("fit", FIT_FIELDS, settings), pointsWithLines);
  if (Array.isArray(items)) spend(200 * items.length);
  const all = [...items];
  const points = gainPointsIn(all);
  if (points) for (const point of points) fitter.addPoint(point);
  else for (const channel of all) fitter.addChannel(channel as Channel);
  return fitter.fit();
}
