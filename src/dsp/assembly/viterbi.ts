// The convolutional code of Bluetooth LE: rate 1/2, G0 = 1 + x + x² + x³ and G1 = 1 + x² + x³.
// A state is the last three bits, the newest lowest.

/** Two coded bits for each bit, and for each of the three zeros that follow them. */
export function convolutionalEncode(bits: usize, count: usize, out: usize): void {
  for (let k: usize = 0, register: u32 = 0; k < count + 3; k++) {
    register = (register << 1) | (k < count ? <u32>load<u8>(bits + k) : 0);
    store<u8>(out + 2 * k, popcnt(register & 15) & 1);
    store<u8>(out + 2 * k, popcnt(register & 13) & 1, 1);
  }
}

/**
 * The likeliest `count` bits, from a soft value for each coded bit that is positive for a 1. `choices` needs count + 3
 * bytes. States i and i + 4 lead to 2i and 2i + 1, so the four butterflies of a step are the four lanes.
 */
export function viterbiDecode(soft: usize, count: usize, choices: usize, out: usize): void {
  // The two coded bits, as ±1, that leave state i with a 0. The butterfly's other branches have the same or opposite.
  const firstSigns = f32x4(-1, 1, 1, -1);
  const secondSigns = f32x4(-1, -1, 1, 1);
  let low = f32x4(0, -1e30, -1e30, -1e30);
  let high = f32x4.splat(-1e30);
  for (let k: usize = 0; k < count + 3; k++) {
    const branch = f32x4.add(
      f32x4.mul(v128.load32_splat(soft + 8 * k), firstSigns),
      f32x4.mul(v128.load32_splat(soft + 8 * k, 4), secondSigns),
    );
    const zeroFromLow = f32x4.add(low, branch);
    const zeroFromHigh = f32x4.sub(high, branch);
    const oneFromLow = f32x4.sub(low, branch);
    const oneFromHigh = f32x4.add(high, branch);
    const zeroChoices = i32x4.bitmask(f32x4.gt(zeroFromHigh, zeroFromLow));
    store<u8>(choices + k, zeroChoices | (i32x4.bitmask(f32x4.gt(oneFromHigh, oneFromLow)) << 4));
    // Only differences between states matter, and small sums keep their precision.
    const base = v128.shuffle<f32>(low, low, 0, 0, 0, 0);
    const even = f32x4.sub(f32x4.pmax(zeroFromLow, zeroFromHigh), base);
    const odd = f32x4.sub(f32x4.pmax(oneFromLow, oneFromHigh), base);
    low = v128.shuffle<f32>(even, odd, 0, 4, 1, 5);
    high = v128.shuffle<f32>(even, odd, 2, 6, 3, 7);
  }
  for (let k = count + 3, state: u32 = 0; k > 0; k--) {
    const bit = state & 1;
    store<u8>(out + k - 1, bit);
    state >>= 1;
    state |= (((<u32>load<u8>(choices + k - 1)) >> (state + 4 * bit)) & 1) << 2;
  }
}
