/** The taps on each side of a path that lies between two samples, as in ../taps.ts. */
const HALF_WIDTH: i32 = 16;

const SINC = memory.data(2 * HALF_WIDTH * 8, 16);

/** Two taps += weight·sinc, in double precision until they are stored. */
function addPair(taps: usize, weight: v128, sinc: v128): void {
  const sum = f64x2.add(f64x2.promote_low_f32x4(v128.load64_zero(taps)), f64x2.mul(weight, sinc));
  v128.store64_lane(taps, f32x4.demote_f64x2_zero(sum), 0);
}

/**
 * Adds (re + j·im)·sinc(x)·(1 − (x/16)²)³ to 32 taps, for a path `fraction` of a sample after the sixteenth. `sine` is
 * sin(π·fraction)/π. With `unitEnergy`, the tapered sinc is first scaled to unit energy.
 */
export function addPath(
  re: f64,
  im: f64,
  fraction: f64,
  sine: f64,
  unitEnergy: bool,
  tapsRe: usize,
  tapsIm: usize,
): void {
  const sines = f64x2(sine, -sine);
  let places = f64x2(1 - HALF_WIDTH, 2 - HALF_WIDTH);
  let energy: f64 = 0;
  for (let pair = 0; pair < HALF_WIDTH; pair++) {
    const x = f64x2.sub(places, f64x2.splat(fraction));
    const taper = f64x2.sub(f64x2.splat(1), f64x2.mul(f64x2.mul(x, x), f64x2.splat(1.0 / (HALF_WIDTH * HALF_WIDTH))));
    const sinc = f64x2.mul(f64x2.mul(f64x2.mul(f64x2.div(sines, x), taper), taper), taper);
    v128.store(SINC + 16 * pair, sinc);
    const squares = f64x2.mul(sinc, sinc);
    energy = energy + f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
    places = f64x2.add(places, f64x2.splat(2));
  }
  const scale = unitEnergy ? 1 / sqrt(energy) : 1;
  const weightRe = f64x2.splat(re * scale);
  const weightIm = f64x2.splat(im * scale);
  for (let pair = 0; pair < HALF_WIDTH; pair++) {
    const sinc = v128.load(SINC + 16 * pair);
    addPair(tapsRe + 8 * pair, weightRe, sinc);
    addPair(tapsIm + 8 * pair, weightIm, sinc);
  }
}
