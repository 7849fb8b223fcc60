import { spend } from "../base/effort";
import { WbanError, quote } from "../base/errors";
import { extent } from "../base/lists";
import { sentencesIn, type Noted } from "../base/notes";
import { isRecord } from "../base/objects";
import { counted, short } from "../base/units";
import { checkFormat } from "../base/version";
import { FADING_LABELS, FADING_PARAMETERS } from "../propagation/models/fading-table";
import { PROFILE_PARAMETERS, type ProfileParameter } from "../propagation/models/profile-table";
import { type Candidate } from "./fading-laws";

export interface GainPoint {
  readonly distanceMm: number;
  readonly gainDb: number;
}

export const GAIN_PARAMETERS = ["slopeDb", "interceptDb", "sigmaDb"] as const;

/** Each parameter, with the ends of its interval as `…Low` and `…High`. */
export type Estimates<Name extends string> = Readonly<Record<Name | `${Name}Low` | `${Name}High`, number>>;

interface Fitted {
  readonly format: "wban-fit";
  readonly version: number;
  /** The number of gains or profiles that were fitted. */
  readonly count: number;
  /** The confidence level of each interval. */
  readonly confidence: number;
  /** Some of the points: distance in mm or delay in ns, level in dB, and residual in dB. */
  readonly points: readonly (readonly [number, number, number])[];
}

/** Each is present only if it played a part in the fit. */
export interface FitCounts {
  readonly floorDb?: number;
  readonly censored?: number;
  /** The number of distances, if the readings at each were counted as one place. */
  readonly places?: number;
}

/** The least and the greatest distance that was fitted. A fit saved by release 0.2.0 lacks them. */
export interface FitRange {
  readonly nearestMm: number;
  readonly furthestMm: number;
}

export type GainFit = Fitted & { readonly model: "path-gain"; readonly band?: string } & FitCounts &
  Partial<FitRange> &
  Partial<Noted> &
  Estimates<(typeof GAIN_PARAMETERS)[number]>;
export type ProfileFit = Fitted & { readonly model: "delay-profile" } & Estimates<ProfileParameter>;
/** A linear regression, with confidence intervals. */
export type LineFit = GainFit | ProfileFit;

export interface FadingFit extends Omit<Fitted, "confidence" | "points">, Omit<Candidate, "score"> {
  readonly model: "fading";
  readonly meanGainDb: number;
  /** Every law that was tried, best first. */
  readonly candidates: readonly Candidate[];
  /** Each is a level in dB relative to the mean power, the share of readings below it, and the law's share. */
  readonly points: Fitted["points"];
}

export type Fit = LineFit | FadingFit;

export const looksLikeFit = (payload: unknown): payload is Record<string, unknown> =>
  isRecord(payload) && payload.format === "wban-fit";

const isLaw = (law: unknown): boolean =>
  isRecord(law) &&
  Object.hasOwn(FADING_LABELS, String(law.distribution)) &&
  Array.isArray(law.parameters) &&
  law.parameters.length === 2 &&
  law.parameters.every(Number.isFinite);

/** A fading law in words, such as "Rice, K = 6.1 dB". */
export function describeLaw(law: Omit<Candidate, "score">): string {
  const [first, second] = law.parameters.map((value) => short(value));
  const figures = {
    rayleigh: "",
    rice: `, K = ${first} dB`,
    nakagami: `, m = ${first}`,
    "log-normal": `, μ = ${first}, σ = ${second}`,
    gamma: `, shape ${first}, scale ${second}`,
  };
  return FADING_LABELS[law.distribution] + figures[law.distribution];
}

const parametersOf = (model: LineFit["model"]): readonly string[] =>
  model === "path-gain" ? GAIN_PARAMETERS : PROFILE_PARAMETERS;

/** Checks a fitted model that was stored. */
export function checkFit(stored: Record<string, unknown>): Fit {
  checkFormat("The fitted model", stored.version);
  const refuse = (name: string, expected: string): never => {
    throw new WbanError(
      `The fitted model's ${name}, ${quote(stored[name])}, is not ${expected}. Fit it again, or mend the file.`,
    );
  };
  const { model, candidates } = stored;
  if (model !== "path-gain" && model !== "delay-profile" && model !== "fading")
    return refuse("model", "path-gain, delay-profile or fading");
  if (model === "fading" && !isLaw(stored)) refuse("distribution", "a law of the fading node with its two parameters");
  if (model === "fading" && !(Array.isArray(candidates) && candidates.every(isLaw)))
    refuse("candidates", "a list of laws");
  const numbers =
    model === "fading"
      ? ["count", "meanGainDb"]
      : ["count", "confidence", ...parametersOf(model).flatMap((name) => [name, `${name}Low`, `${name}High`])];
  for (const name of numbers) if (!Number.isFinite(stored[name])) refuse(name, "a number");
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 3 && point.every(Number.isFinite);
  if (!Array.isArray(stored.points) || stored.points.length === 0 || !stored.points.every(isPoint))
    refuse("points", "a list of triples");
  return stored as unknown as Fit;
}

/** A fit that lacks its range still has a sample of its points. If the sample is complete, it gives the range. */
function rangeOf({ nearestMm, furthestMm, points, count }: GainFit): Record<keyof FitRange, number | "auto"> {
  const [least, most] = points.length === count ? extent(points.map(([distanceMm]) => distanceMm)) : [];
  return { nearestMm: nearestMm ?? least ?? "auto", furthestMm: furthestMm ?? most ?? "auto" };
}

/** The msg.params that make the custom model of a stage follow a fit. */
export function paramsOfFit(fit: Fit): {
  stage: "pathGain" | "delayProfile" | "fading";
  params: Record<string, unknown>;
} {
  if (fit.model === "fading") {
    const settings = FADING_PARAMETERS[fit.distribution].map((name, i) => [name, fit.parameters[i]] as const);
    return { stage: "fading", params: { model: fit.distribution, ...Object.fromEntries(settings) } };
  }
  const values = Object.fromEntries(
    parametersOf(fit.model).map((name) => [name, (fit as unknown as Record<string, number>)[name]]),
  );
  if (fit.model === "delay-profile") return { stage: "delayProfile", params: { model: "custom", ...values } };
  return {
    stage: "pathGain",
    params: { model: "custom", ...values, ...rangeOf(fit), ...(fit.band ? { band: fit.band } : {}) },
  };
}

export const doubtsOfFit = (fit: Fit): string[] => ("doubts" in fit ? sentencesIn(fit.doubts) : []);

export function describeFit(fit: Fit): string {
  if (fit.model === "fading") return describeLaw(fit);
  return fit.model === "path-gain"
    ? `a = ${short(fit.slopeDb)}, b = ${short(fit.interceptDb)}, σ = ${short(fit.sigmaDb)} dB${fit.places ? `; ${counted(fit.places, "place")}` : ""}${fit.censored ? `; ${fit.censored} censored` : ""}`
    : `L = ${short(fit.meanPaths)}, gap ${short(fit.meanGapNs)} ns, Γ = ${short(fit.decayNs)} ns, γ₀ = ${short(fit.riceFactorDb)}, σ = ${short(fit.sigmaDb)} dB`;
}

export const looksLikePoints = (payload: unknown): payload is unknown[] =>
  Array.isArray(payload) && isRecord(payload[0]) && "distanceMm" in payload[0] && "gainDb" in payload[0];

/** The points in a payload that is a list of {distanceMm, gainDb}, or undefined if it is something else. */
export function gainPointsIn(payload: unknown): readonly GainPoint[] | undefined {
  if (!looksLikePoints(payload)) return undefined;
  spend(100 * payload.length);
  for (const [index, point] of payload.entries()) {
    const { distanceMm, gainDb } = isRecord(point) ? point : ({} as Record<string, unknown>);
    const hasDistance = Number.isFinite(distanceMm) && (distanceMm as number) > 0;
    if (hasDistance && typeof gainDb === "number" && Math.abs(gainDb) < 1e6) continue;
    throw new WbanError(
      `Point ${index + 1} has distanceMm ${quote(distanceMm)} and gainDb ${quote(gainDb)}. Each needs a distance above 0 and a gain, as numbers.`,
    );
  }
  return payload as GainPoint[];
}
