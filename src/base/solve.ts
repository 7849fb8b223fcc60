/** Finds by bisection where a condition turns from false to true, between `low` and `high`. */
export function bisect(holds: (x: number) => boolean, low: number, high: number, steps = 40): number {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** ∫ f from `low` to `high`, by Simpson's rule. */
export function integrate(f: (x: number) => number, low: number, high: number, panels = 48): number {
  const step = (high - low) / panels;
  let sum = f(low) + f(high);
  for (let i = 1; i < panels; i++) sum += (i % 2 ? 4 : 2) * f(low + i * step);
  return (sum * step) / 3;
}
