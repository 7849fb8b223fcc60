/** The logarithm below which a probability counts as 0. */
const LEAST_LOG = -690;

/** Interpolates four evenly spaced logarithms by a cubic, a share `t` of the way from the second to the third. */
function between(a: number, b: number, c: number, d: number, t: number): number {
  if (Math.min(a, b, c, d) === LEAST_LOG) return Math.min(b, c) === LEAST_LOG ? 0 : Math.exp(b + t * (c - b));
  return Math.exp(((t + 1) * (t - 2) * ((t - 1) * b - t * c)) / 2 + (t * (t - 1) * ((t + 1) * d - (t - 2) * a)) / 6);
}

/**
 * A table of positive functions of a level in dB, which are smooth but costly. The table has even steps, and each entry
 * is worked out when it is first needed. Between the entries, the logarithm follows a cubic.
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
