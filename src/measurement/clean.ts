import { reportProgress, spend } from "../base/effort";
import { fromDb, toFiniteDb } from "../base/units";
import type { Analysis } from "../link/channel/types";
import { delayStatistics } from "../propagation/models/paths";
import { fourier } from "../vendor/fft";
import { unwrapped } from "./delay-window";
import { addPath, delayWindowNs, type Sweep } from "./response";

/** Each window as the coefficients of its cosine series. */
const WINDOWS = { hann: [0.5, 0.5], blackman: [0.42, 0.5, 0.08], rectangular: [1] } as const;

interface CleanOptions {
  readonly window: keyof typeof WINDOWS;
  readonly dynamicRangeDb: number;
  readonly maxPaths: number;
  /** Keeps weak paths beside strong ones (ghosts). They improve the fit to the sweep, but are seldom real. */
  readonly keepGhosts?: boolean;
}

/** A path. Its delay is given as the cycles of phase per frequency step: cycles = delay × step. */
interface Path {
  cycles: number;
  re: number;
  im: number;
}

const OVERSAMPLING = 4;
/** In resolution cells: the least spacing of two paths, and the range in which a new path disturbs earlier ones. */
const NEAREST = 0.7;
const NEIGHBOURHOOD = 4;
const RELAX_ROUNDS = 8;
/** Merged paths leave ghosts: peaks within GHOST_CELLS of a path that has GHOST_RATIO times their power. */
const GHOST_CELLS = 3;
const GHOST_RATIO = 40;
/** All paths are refitted each time the highest peak has fallen by this factor, to clear their mutual leakage. */
const REFIT_FALL = 10;
/** Noise exceeds this multiple of its median power in about one cell of a million. */
const OVER_NOISE = 20;

/** What is left of a sweep once the paths found so far are taken out. */
class Residual {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly weights: Float64Array;
  readonly size: number;
  /** The resolution, in cycles per frequency step. */
  readonly cell: number;

  constructor(sweep: Sweep, window: CleanOptions["window"]) {
    const count = sweep.re.length;
    spend(2000 * count);
    this.re = Float64Array.from(sweep.re);
    this.im = Float64Array.from(sweep.im);
    const weights = this.re.map((_, k) => {
      const angle = (2 * Math.PI * (k - (count - 1) / 2)) / (count + 1);
      return WINDOWS[window].reduce((sum: number, term, order) => sum + term * Math.cos(order * angle), 0);
    });
    const total = weights.reduce((sum, weight) => sum + weight);
    this.weights = weights.map((weight) => weight / total);
    this.size = 2 ** Math.ceil(Math.log2(OVERSAMPLING * count));
    this.cell = 1 / count;
  }

  /** The power of the windowed impulse response at each delay of n/size cycles per step. */
  powers(): Float64Array {
    spend(10 * this.size * Math.log2(this.size));
    const padded = new Float64Array(2 * this.size);
    for (let k = 0; k < this.re.length; k++) {
      padded[2 * k] = this.weights[k] * this.re[k] * this.size;
      padded[2 * k + 1] = this.weights[k] * this.im[k] * this.size;
    }
    const response = fourier(padded, "inverse");
    const powers = new Float64Array(this.size);
    for (let n = 0; n < this.size; n++) powers[n] = response[2 * n] ** 2 + response[2 * n + 1] ** 2;
    return powers;
  }

  /**
   * The impulse response h at a delay, and Newton's step from there towards the peak of |h|². No window is applied:
   * without one this is the least-squares fit, which resolves close paths best.
   */
  probe(cycles: number): Path & { step: number } {
    const { re, im, cell } = this;
    const middle = (re.length - 1) / 2;
    const [turnRe, turnIm] = [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)];
    let [phaseRe, phaseIm] = [Math.cos(2 * Math.PI * cycles * middle), -Math.sin(2 * Math.PI * cycles * middle)];
    let [hRe, hIm, firstRe, firstIm, secondRe, secondIm] = [0, 0, 0, 0, 0, 0];
    for (let k = 0; k < re.length; k++) {
      const termRe = cell * (re[k] * phaseRe - im[k] * phaseIm);
      const termIm = cell * (re[k] * phaseIm + im[k] * phaseRe);
      const offset = k - middle;
      hRe += termRe;
      hIm += termIm;
      firstRe -= offset * termIm;
      firstIm += offset * termRe;
      secondRe -= offset * offset * termRe;
      secondIm -= offset * offset * termIm;
      const next = phaseRe * turnRe - phaseIm * turnIm;
      phaseIm = phaseRe * turnIm + phaseIm * turnRe;
      phaseRe = next;
    }
    const slope = hRe * firstRe + hIm * firstIm;
    const curvature = firstRe ** 2 + firstIm ** 2 + hRe * secondRe + hIm * secondIm;
    const step = curvature < 0 ? -slope / curvature / (2 * Math.PI) : 0;
    return { cycles, re: hRe, im: hIm, step: Math.max(-this.cell / 4, Math.min(this.cell / 4, step)) };
  }

  add({ cycles, re, im }: Path, sign: number): void {
    addPath(this.re, this.im, sign * re, sign * im, cycles);
  }

  /** Puts a path back, moves it towards the peak if `isFree` allows, and takes it out again at its best amplitude. */
  refit(path: Path, isFree: (cycles: number) => boolean): void {
    spend(30 * this.re.length);
    this.add(path, 1);
    const here = this.probe(path.cycles);
    const { cycles, re, im } = isFree(here.cycles + here.step) ? this.probe(here.cycles + here.step) : here;
    this.add(Object.assign(path, { cycles, re, im }), -1);
  }
}

const powerOf = ({ re, im }: Path): number => re * re + im * im;

function strongestCell(powers: Float64Array, isFree: (index: number) => boolean): number {
  let best = -1;
  for (let n = 0; n < powers.length; n++) if ((best < 0 || powers[n] > powers[best]) && isFree(n)) best = n;
  return best;
}

/**
 * CLEAN with relaxation. It takes the strongest peak of the windowed impulse response as a path, subtracts that path
 * from the sweep, and fits its neighbours again, until no peak stands above the threshold. Delays are not tied to a
 * grid, and phases are those at the middle of the sweep. `explained` is the share of the energy that the paths hold.
 */
export function extractPaths(
  sweep: Sweep,
  { window, dynamicRangeDb, maxPaths, keepGhosts }: CleanOptions,
): { analysis: Analysis; explained: number } {
  const { frequenciesHz } = sweep;
  const periodNs = delayWindowNs(sweep);
  const residual = new Residual(sweep, window);
  const { size, cell } = residual;
  // The delay axis wraps around. It is cut a little before zero, so that a path at zero keeps its whole peak.
  const early = Math.ceil(size * Math.min(1 / 8, 8 * cell));
  const cyclesAt = (index: number): number => (index >= size - early ? index - size : index) / size;

  const measured = residual.powers();
  const sorted = measured.toSorted();
  const peak = sorted[size - 1];
  // The 10th percentile gives the noise even where paths fill most of the axis. It is 0.152 of the noise's median.
  const threshold = Math.min(
    peak / 2,
    Math.max(peak / fromDb(dynamicRangeDb), (OVER_NOISE * sorted[Math.floor(size / 10)]) / 0.152),
  );

  const paths: Path[] = [];
  const isFree = (cycles: number, moving?: Path): boolean =>
    paths.every((path) => path === moving || Math.abs(path.cycles - cycles) >= NEAREST * cell);
  const relax = (some: readonly Path[], rounds: number): void => {
    for (let round = 0; round < rounds; round++)
      for (const path of some) residual.refit(path, (cycles) => isFree(cycles, path));
  };
  let powers = measured;
  let refittedAt = peak;
  while (paths.length < maxPaths) {
    const index = strongestCell(powers, (n) => isFree(cyclesAt(n)));
    if (index < 0 || powers[index] < threshold) break;
    if (powers[index] < refittedAt / REFIT_FALL) {
      refittedAt = powers[index];
      relax(paths, 3);
      powers = residual.powers();
      continue;
    }
    const found: Path = { cycles: cyclesAt(index), re: 0, im: 0 };
    paths.push(found);
    reportProgress(() => `finding paths: ${paths.length} of at most ${maxPaths}`);
    const near = paths.filter(({ cycles }) => Math.abs(cycles - found.cycles) < NEIGHBOURHOOD * cell).reverse();
    relax(near, near.length > 1 ? RELAX_ROUNDS : 2);
    powers = residual.powers();
  }
  relax(paths, 2);

  const strongest = paths.reduce((best, path) => (powerOf(path) > powerOf(best) ? path : best));
  const isGhost = (path: Path): boolean =>
    !keepGhosts &&
    paths.some(
      (other) =>
        Math.abs(other.cycles - path.cycles) < GHOST_CELLS * cell && powerOf(other) > GHOST_RATIO * powerOf(path),
    );
  const kept = paths
    .filter((path) => path === strongest || (powerOf(path) >= threshold && !isGhost(path)))
    .sort((a, b) => a.cycles - b.cycles);
  const delaysNs = kept.map(({ cycles }) => cycles * periodNs);
  const extracted = unwrapped({ delaysNs, re: kept.map(({ re }) => re), im: kept.map(({ im }) => im) }, sweep);
  const { meanDelayNs, rmsDelaySpreadNs } = delayStatistics(extracted);
  const levelsDb = Array.from(
    { length: size / 2 },
    (_, i) => Math.round(100 * toFiniteDb(measured[(2 * i - early + size) % size])) / 100,
  );
  const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value);
  return {
    analysis: {
      ...extracted,
      meanDelayNs,
      rmsDelaySpreadNs,
      resolutionNs: periodNs / (frequenciesHz.length - 1),
      thresholdDb: toFiniteDb(threshold),
      startNs: (-early / size) * periodNs,
      stepNs: (2 * periodNs) / size,
      levelsDb,
    },
    explained: 1 - total(residual.powers()) / total(measured),
  };
}
