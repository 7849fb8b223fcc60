import { doubt, routine, type Note } from "../base/notes";
import { short } from "../base/units";
import { powerAt } from "../dsp/samples";
import type { Paths } from "../dsp/taps";
import { delayStatistics } from "../propagation/models/paths";
import { delayWindowNs, type Sweep } from "./response";

// The delay axis of a sweep wraps around. Its length, the delay window, is 1/(frequency step).

/** Paths later than this share of the window may really have come before time zero. */
const LATE = 7 / 8;
/** Echoes in a room last about this long: NICT's hospital profile has 15.6 paths 5.17 ns apart. */
const ROOM_NS = 100;
/** Paths fill the window when this share of their energy comes over half a window after the first path. */
const FILLED = 0.02;

/**
 * Moves late paths to before time zero, if that more than halves the RMS delay spread. A reference plane beyond the
 * antennas gives such negative delays. Phases refer to the middle of the sweep. With an even number of points the
 * middle lies between two points, so a shift by one window changes the sign.
 */
export function unwrapped(paths: Paths, sweep: Sweep): Paths {
  const windowNs = delayWindowNs(sweep);
  const first = paths.delaysNs.findIndex((delayNs) => delayNs > LATE * windowNs);
  if (first < 0) return paths;
  const sign = sweep.re.length % 2 ? 1 : -1;
  const moved = (values: readonly number[], change: (value: number) => number): number[] => [
    ...values.slice(first).map(change),
    ...values.slice(0, first),
  ];
  const early = {
    delaysNs: moved(paths.delaysNs, (delayNs) => delayNs - windowNs),
    re: moved(paths.re, (part) => sign * part),
    im: moved(paths.im, (part) => sign * part),
  };
  return delayStatistics(early).rmsDelaySpreadNs < delayStatistics(paths).rmsDelaySpreadNs / 2 ? early : paths;
}

/** A note that gives the sweep's delay window. It is a doubt if later echoes have probably aliased into it. */
export function windowNote(paths: Paths, sweep: Sweep): Note {
  const windowNs = delayWindowNs(sweep);
  const { energy, rmsDelaySpreadNs } = delayStatistics(paths);
  const late = paths.delaysNs.reduce(
    (sum, delayNs, path) => sum + (delayNs - paths.delaysNs[0] > windowNs / 2 ? powerAt(paths, path) : 0),
    0,
  );
  const echoes = rmsDelaySpreadNs > windowNs / (sweep.re.length - 1);
  const window = `The sweep's delay window is ${short(windowNs)} ns`;
  return echoes && (windowNs < ROOM_NS || late > FILLED * energy)
    ? doubt(`${window}. Later echoes alias into it, so the delay spread may be far too small. Sweep with more points.`)
    : routine(`${window}: a later echo would alias into it.`);
}
