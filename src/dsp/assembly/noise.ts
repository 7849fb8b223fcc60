// Four xoshiro128+ generators, one a lane, feed the Box–Muller transform: √(−ln u)·exp(jθ).
//
// The generator's step is written out in each loop that uses it. Its state then stays in registers, and its long chain
// of dependent steps runs beside the arithmetic, which takes a quarter off the time.
const STATE = memory.data(64, 16);

// The transform runs in four passes over a block that stays in the first-level cache. Each fits the registers, and is
// short enough for the processor to overlap several rounds.
const BLOCK_BYTES: usize = 2048;
const RADII = memory.data(2048, 16);
const WORK = memory.data(2048, 16);
const FRESH = memory.data(16, 16);
const VARIANCE = memory.data(4, 16);

// Vector constants are loaded from memory: V8 would rebuild a literal in every round of a loop.
const WORDS = memory.data<u32>([0x3f3504f3, 0x007fffff, 0x00008000, 0x80000000, 0x3f3504f3 + (31 << 23)], 16);
// −ln m = z·P(z²) for m in [√½, √2) and z = (1 − m)/(1 + m), and √2·sin(πx/4) = x·Q(x²) on [−1, 1], to within 10⁻⁶.
const LOG = memory.data<f32>([2.00000024, 0.666522259, 0.41296316, 1, -0.69314718], 16);
const SINE = memory.data<f32>([1.11071518, -0.114146832, 0.00343244616, 4.656612873e-10, 1], 16);

function constant(table: usize, index: usize): v128 {
  return v128.load32_splat(table + 4 * index);
}

function horner(sum: v128, x: v128, coefficient: v128): v128 {
  return f32x4.add(f32x4.mul(sum, x), coefficient);
}

function rotate(words: v128): v128 {
  return v128.or(i32x4.shl(words, 11), i32x4.shr_u(words, 21));
}

/** Sets one of the four state words of all four generators. */
export function seedGenerator(word: usize, first: i32, second: i32, third: i32, fourth: i32): void {
  v128.store(STATE + 16 * word, i32x4(first, second, third, fourth));
}

function saveState(s0: v128, s1: v128, s2: v128, s3: v128): void {
  v128.store(STATE, s0);
  v128.store(STATE, s1, 16);
  v128.store(STATE, s2, 32);
  v128.store(STATE, s3, 48);
}

function fillWords(target: usize, bytes: usize): void {
  let s0 = v128.load(STATE);
  let s1 = v128.load(STATE, 16);
  let s2 = v128.load(STATE, 32);
  let s3 = v128.load(STATE, 48);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(target + at, i32x4.add(s0, s3));
    const mixed = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(mixed, i32x4.shl(s1, 9));
    s1 = v128.xor(s1, mixed);
    s3 = rotate(s3);
  }
  saveState(s0, s1, s2, s3);
}

/** One byte of 0 or 1 for each bit. It takes the top bit of each byte of a word: the lowest bits are the weak ones. */
export function randomBits(target: usize, count: usize): void {
  fillWords(target, count);
  const one = i8x16.splat(1);
  for (let at: usize = 0; at < count; at += 16) {
    v128.store(target + at, v128.and(i32x4.shr_u(v128.load(target + at), 7), one));
  }
}

/** Draws u = m·2^e, and leaves e in RADII and z in WORK. Returns whether any u is below 2⁻¹⁶. */
function drawUniforms(bytes: usize): bool {
  const rootHalf = constant(WORDS, 0);
  const offset = constant(WORDS, 4);
  const mantissa = constant(WORDS, 1);
  const one = constant(LOG, 3);
  let least = i32x4.splat(i32.MAX_VALUE);
  let s0 = v128.load(STATE);
  let s1 = v128.load(STATE, 16);
  let s2 = v128.load(STATE, 32);
  let s3 = v128.load(STATE, 48);
  for (let at: usize = 0; at < bytes; at += 16) {
    const whole = i32x4.shr_u(i32x4.add(s0, s3), 1);
    const mixed = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(mixed, i32x4.shl(s1, 9));
    s1 = v128.xor(s1, mixed);
    s3 = rotate(s3);
    least = i32x4.min_s(least, whole);
    const bits = i32x4.sub(f32x4.convert_i32x4_s(whole), offset);
    const m = i32x4.add(v128.and(bits, mantissa), rootHalf);
    v128.store(at, f32x4.div(f32x4.sub(one, m), f32x4.add(one, m)), WORK);
    v128.store(at, f32x4.convert_i32x4_s(i32x4.shr_s(bits, 23)), RADII);
  }
  saveState(s0, s1, s2, s3);
  return v128.any_true(i32x4.lt_s(least, constant(WORDS, 2)));
}

/** Fills RADII with −ln u. */
function takeLogarithms(bytes: usize): void {
  const p0 = constant(LOG, 0);
  const p1 = constant(LOG, 1);
  const p2 = constant(LOG, 2);
  const perOctave = constant(LOG, 4);
  for (let at: usize = 0; at < bytes; at += 16) {
    const z = v128.load(at, WORK);
    const square = f32x4.mul(z, z);
    const ofMantissa = f32x4.mul(z, horner(horner(p2, square, p1), square, p0));
    v128.store(at, horner(v128.load(at, RADII), perOctave, ofMantissa), RADII);
  }
}

/**
 * Below 2⁻¹⁶ a 31-bit u is too coarse. The exponential has no memory, so such a value is drawn again as 16·ln 2 plus a
 * fresh one, which carries the tail out to 8 σ.
 */
function refineTail(bytes: usize): void {
  const edge: f32 = 16 * Mathf.LN2;
  for (let at: usize = 0; at < bytes; at += 4) {
    if (load<f32>(RADII + at) <= edge) continue;
    fillWords(FRESH, 16);
    store<f32>(RADII + at, edge - Mathf.log(f32(load<u32>(FRESH) | 1) / 4294967296.0));
  }
}

/**
 * The top bit of a word picks the half plane, and the others an angle θ within ±π/2. Leaves the signed radius in RADII,
 * and s = √2·sin(θ/2) in WORK.
 */
function drawAngles(bytes: usize): void {
  const scale = constant(VARIANCE, 0);
  const sign = constant(WORDS, 3);
  const q0 = constant(SINE, 0);
  const q1 = constant(SINE, 1);
  const q2 = constant(SINE, 2);
  const toUnit = constant(SINE, 3);
  let s0 = v128.load(STATE);
  let s1 = v128.load(STATE, 16);
  let s2 = v128.load(STATE, 32);
  let s3 = v128.load(STATE, 48);
  for (let at: usize = 0; at < bytes; at += 16) {
    const word = i32x4.add(s0, s3);
    const mixed = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(mixed, i32x4.shl(s1, 9));
    s1 = v128.xor(s1, mixed);
    s3 = rotate(s3);
    const radius = v128.xor(f32x4.sqrt(f32x4.mul(v128.load(at, RADII), scale)), v128.and(word, sign));
    const x = f32x4.mul(f32x4.convert_i32x4_s(i32x4.add(word, word)), toUnit);
    const square = f32x4.mul(x, x);
    v128.store(at, f32x4.mul(x, horner(horner(q2, square, q1), square, q0)), WORK);
    v128.store(at, radius, RADII);
  }
  saveState(s0, s1, s2, s3);
}

/** cos θ = 1 − s² and sin θ = s·√(2 − s²), which lie on the unit circle whatever the error of s. */
function addPolar(re: usize, im: usize, bytes: usize, fresh: bool): void {
  const one = constant(SINE, 4);
  for (let at: usize = 0; at < bytes; at += 16) {
    const s = v128.load(at, WORK);
    const radius = v128.load(at, RADII);
    const cosine = f32x4.sub(one, f32x4.mul(s, s));
    const sine = f32x4.mul(s, f32x4.sqrt(f32x4.add(one, cosine)));
    v128.store(re + at, fresh ? f32x4.mul(radius, cosine) : horner(radius, cosine, v128.load(re + at)));
    v128.store(im + at, fresh ? f32x4.mul(radius, sine) : horner(radius, sine, v128.load(im + at)));
  }
}

/** Adds circular Gaussian noise in place, or fills `fresh` arrays with it. Each part has half of `variance`. */
export function addNoise(re: usize, im: usize, count: usize, variance: f32, fresh: bool): void {
  store<f32>(VARIANCE, variance);
  for (let at: usize = 0; at < 4 * count; at += BLOCK_BYTES) {
    const bytes = min(BLOCK_BYTES, (4 * count - at + 15) & ~15);
    const rare = drawUniforms(bytes);
    takeLogarithms(bytes);
    if (rare) refineTail(bytes);
    drawAngles(bytes);
    if (fresh) addPolar(re + at, im + at, bytes, true);
    else addPolar(re + at, im + at, bytes, false);
  }
}
