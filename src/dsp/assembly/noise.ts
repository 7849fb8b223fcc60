// Four xoshiro128+ generators, one a lane, feed the Box–Muller transform: √(−ln u)·exp(jθ).
const STATE = memory.data(64, 16);

// The transform runs in passes over a block that stays in the first-level cache, so that each pass fits the registers.
const BLOCK_BYTES: usize = 2048;
const RADII = memory.data(2048, 16);
const ANGLES = memory.data(2048, 16);

// Vector constants are loaded from memory: V8 would rebuild a literal in every round of a loop.
const WORDS = memory.data<u32>([0x3f3504f3, 0x007fffff, 0x00008000, 0x80000000, 1], 16);
// −ln m = z·P(z²) for m in [√½, √2) and z = (1 − m)/(1 + m); then sin and cos of πx/2 on [−1, 1]. Errors are below 10⁻⁶.
const LOG = memory.data<f32>([2.00000024, 0.666522259, 0.41296316, 1, -0.69314718], 16);
const SINE = memory.data<f32>([1.57079101, -0.645892849, 0.0794343441, -0.00433309491, 4.656612873e-10], 16);
const COSINE = memory.data<f32>([0.999999954, -1.23369822, 0.253650746, -0.0208106297, 0.000858191558], 16);

function constant(table: usize, index: usize): v128 {
  return v128.load32_splat(table + 4 * index);
}

/** Sets one of the four state words of all four generators. */
export function seedGenerator(word: usize, first: i32, second: i32, third: i32, fourth: i32): void {
  v128.store(STATE + 16 * word, i32x4(first, second, third, fourth));
}

function rotate(words: v128): v128 {
  return v128.or(i32x4.shl(words, 11), i32x4.shr_u(words, 21));
}

function fillWords(target: usize, bytes: usize): void {
  let s0 = v128.load(STATE);
  let s1 = v128.load(STATE, 16);
  let s2 = v128.load(STATE, 32);
  let s3 = v128.load(STATE, 48);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(target + at, i32x4.add(s0, s3));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = rotate(s3);
  }
  v128.store(STATE, s0);
  v128.store(STATE, s1, 16);
  v128.store(STATE, s2, 32);
  v128.store(STATE, s3, 48);
}

/** One byte of 0 or 1 for each bit. It takes the top bit of each byte of a word: the lowest bits are the weak ones. */
export function randomBits(target: usize, count: usize): void {
  fillWords(target, count);
  const one = i8x16.splat(1);
  for (let at: usize = 0; at < count; at += 16) {
    v128.store(target + at, v128.and(i32x4.shr_u(v128.load(target + at), 7), one));
  }
}

const FRESH = memory.data(16, 16);

/** Turns words into u·2³¹. A u below 2⁻¹⁶ is drawn again as 2⁻¹⁶·u′, which carries the tail out to 8 σ. */
function wordsToUniforms(bytes: usize): void {
  const small = constant(WORDS, 2);
  for (let at: usize = 0; at < bytes; at += 16) {
    const whole = i32x4.shr_u(v128.load(RADII + at), 1);
    v128.store(RADII + at, f32x4.convert_i32x4_s(whole));
    if (v128.any_true(i32x4.lt_s(whole, small))) redrawSmall(RADII + at);
  }
}

function redrawSmall(address: usize): void {
  fillWords(FRESH, 16);
  const fresh = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(v128.load(FRESH), 1), constant(WORDS, 4)));
  const old = v128.load(address);
  v128.store(
    address,
    v128.bitselect(f32x4.mul(fresh, f32x4.splat(1 / 65536.0)), old, f32x4.lt(old, f32x4.splat(32768))),
  );
}

/** Turns u·2³¹ into √(−variance·ln u), from u = m·2^e. */
function uniformsToRadii(bytes: usize, variance: f32): void {
  const rootHalf = constant(WORDS, 0);
  const offset = i32x4.add(rootHalf, i32x4.splat(31 << 23));
  const mantissa = constant(WORDS, 1);
  const scale = f32x4.splat(variance);
  const p0 = f32x4.mul(constant(LOG, 0), scale);
  const p1 = f32x4.mul(constant(LOG, 1), scale);
  const p2 = f32x4.mul(constant(LOG, 2), scale);
  const one = constant(LOG, 3);
  const perOctave = f32x4.mul(constant(LOG, 4), scale);
  for (let at: usize = 0; at < bytes; at += 16) {
    const bits = i32x4.sub(v128.load(RADII + at), offset);
    const octaves = f32x4.convert_i32x4_s(i32x4.shr_s(bits, 23));
    const m = i32x4.add(v128.and(bits, mantissa), rootHalf);
    const z = f32x4.div(f32x4.sub(one, m), f32x4.add(one, m));
    const square = f32x4.mul(z, z);
    const series = f32x4.mul(z, horner(horner(p2, square, p1), square, p0));
    v128.store(RADII + at, f32x4.sqrt(horner(octaves, perOctave, series)));
  }
}

function horner(sum: v128, x: v128, coefficient: v128): v128 {
  return f32x4.add(f32x4.mul(sum, x), coefficient);
}

/** The top bit of an angle word picks the half plane, and the others an angle within ±π/2. */
function addPolar(re: usize, im: usize, outRe: usize, outIm: usize, bytes: usize): void {
  const sign = constant(WORDS, 3);
  const toUnit = constant(SINE, 4);
  const s0 = constant(SINE, 0);
  const s1 = constant(SINE, 1);
  const s2 = constant(SINE, 2);
  const s3 = constant(SINE, 3);
  const c0 = constant(COSINE, 0);
  const c1 = constant(COSINE, 1);
  const c2 = constant(COSINE, 2);
  const c3 = constant(COSINE, 3);
  const c4 = constant(COSINE, 4);
  for (let at: usize = 0; at < bytes; at += 16) {
    const word = v128.load(ANGLES + at);
    const radius = v128.xor(v128.load(RADII + at), v128.and(word, sign));
    const x = f32x4.mul(f32x4.convert_i32x4_s(i32x4.add(word, word)), toUnit);
    const square = f32x4.mul(x, x);
    const sine = f32x4.mul(x, horner(horner(horner(s3, square, s2), square, s1), square, s0));
    const cosine = horner(horner(horner(horner(c4, square, c3), square, c2), square, c1), square, c0);
    v128.store(outRe + at, horner(radius, cosine, v128.load(re + at)));
    v128.store(outIm + at, horner(radius, sine, v128.load(im + at)));
  }
}

/** out = signal + circular Gaussian noise, whose two parts each carry half of `variance`. */
export function addNoise(re: usize, im: usize, outRe: usize, outIm: usize, count: usize, variance: f32): void {
  for (let at: usize = 0; at < 4 * count; at += BLOCK_BYTES) {
    const bytes = min(BLOCK_BYTES, 4 * count - at);
    fillWords(RADII, bytes);
    fillWords(ANGLES, bytes);
    wordsToUniforms(bytes);
    uniformsToRadii(bytes, variance);
    addPolar(re + at, im + at, outRe + at, outIm + at, bytes);
  }
}
