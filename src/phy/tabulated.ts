/** A chance below this is 0. */
const LEAST_LOG = -690;

/** The value a share `t` of the way from the second to the third of four logarithms at even steps. */
function between(a: number, b: number, c: number, d: number, t: number): number {
  if (Math.min(a, b, c, d) === LEAST_LOG) return Math.min(b, c) === LEAST_LOG ? 0 : Math.exp(b + t * (c - b));
  return Math.exp(((t + 1) * (t - 2) * ((t - 1) * b - t * c)) / 2 + (t * (t - 1) * ((t + 1) * d - (t - 2) * a)) / 6);
}

/**
 * Positive functions of a level in dB that are costly and smooth. Each is worked out at even steps as these are first
 * needed, and its logarithm follows a cubic between them.
 */
export function tabulated(
  exact: (levelDb: number) => readonly number[],
  stepDb: number,
): (levelDb: number) => number[] {
  const nodes = new Map<number, number[]>();
  function node(index: number): number[] {
    let logs = nodes.get(index);
    if (!logs) nodes.set(index, (logs = exact(index * stepDb).map((value) => Math.max(LEAST_LOG, Math.log(value)))));
    return logs;
  }
  return (levelDb) => {
    const index = Math.floor(levelDb / stepDb);
    const t = levelDb / stepDb - index;
    const a = node(index - 1);
    const b = node(index);
    const c = node(index + 1);
    const d = node(index + 2);
    const values: number[] = [];
    for (let i = 0; i < b.length; i++) values.push(between(a[i], b[i], c[i], d[i], t));
    return values;
  };
}
