import { bisect } from "../../base/solve";
import { simulate, type ChainSettings } from "../../link/chain/library";
import { findTarget } from "../../params/catalog";
import { CATALOG, STAGES } from "../../link/registry";

/** The range to search for each field that changes the margin. */
const SEARCHED: Readonly<Record<string, readonly [number, number]>> = {
  "noise.levelDb": [-20, 80],
  "noise.noiseFigureDb": [0, 100],
  "transmitter.powerDbm": [-150, 60],
  "pathGain.extraGainDb": [-150, 100],
  "interference.sirDb": [-100, 100],
  "interference.powerDbm": [-150, 60],
  "interference.distanceMm": [100, 1e6],
  "receiver.implementationLossDb": [0, 60],
  "topology.distanceMm": [50, 2000],
};

/** At the first margin the BER is a few percent. At the second, a usual run on a steady link barely sees errors. */
const [WORST_MARGIN_DB, BEST_MARGIN_DB] = [-7, 2];
/** The extra margin that Rayleigh fading needs to bring the BER down to 1e-4. */
const FADING_DB = 22;
const ABOUT_POINTS = 7;

/**
 * Proposes sweep values for a field, over which the link goes from many errors to few. They come from the link budget
 * at the mean gain, with room for shadowing and fading. Undefined if the field cannot cover that range of errors.
 */
export function proposeValues(given: ChainSettings, param: string): string | undefined {
  const settings: ChainSettings = Object.fromEntries(Object.entries(given).filter(([stage]) => stage in STAGES));
  const { stage, name } = findTarget(CATALOG, "param", param);
  if (!Object.hasOwn(SEARCHED, param) || !(stage in settings)) return undefined;
  const { pathGain, noise } = simulate(settings);
  const spareDb = noise?.reference === "packet" ? 0 : 2 * (pathGain?.sigmaDb ?? 0) + (settings.fading ? FADING_DB : 0);
  const steady = {
    ...settings,
    fading: undefined,
    pathGain: settings.pathGain && { ...settings.pathGain, shadowing: false },
  };
  const marginAt = (value: number): number =>
    simulate({ ...steady, [stage]: { ...steady[stage as "noise"], [name]: value } }).reception?.marginDb ?? NaN;

  const [low, high] = SEARCHED[param];
  const [atLow, atHigh] = [marginAt(low), marginAt(high)];
  // A range of several decades is bisected on a logarithmic scale.
  const [to, from] = low > 0 && high > 1000 * low ? [Math.log, Math.exp] : [Number, Number];
  const [first, last] = [WORST_MARGIN_DB, BEST_MARGIN_DB + spareDb]
    // Interference may cap the margin below the wanted value.
    .map((marginDb) => (settings.interference ? Math.min(marginDb, Math.max(atLow, atHigh) - 1) : marginDb))
    .map((marginDb) =>
      from(bisect((place) => marginAt(from(place)) > marginDb === atHigh > atLow, to(low), to(high), 9)),
    )
    .sort((a, b) => a - b);
  if (!(Math.abs(atHigh - atLow) > 1 && to(last) - to(first) > (to(high) - to(low)) / 100)) return undefined;
  if (name === "distanceMm")
    return `log:${Number(first.toPrecision(2))}:${Number(last.toPrecision(2))}:${ABOUT_POINTS}`;
  const step = Math.max(1, Math.round((last - first) / (ABOUT_POINTS - 1)));
  return `${Math.max(low, step * Math.floor(first / step))}:${step}:${Math.min(high, step * Math.round(last / step))}`;
}
