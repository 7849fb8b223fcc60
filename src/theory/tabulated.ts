/** A chance below this is 0. */
const LEAST_LOG = -690;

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
    const [a, b, c, d] = [node(index - 1), node(index), node(index + 1), node(index + 2)];
    return b.map((_, i) => {
      if (Math.min(a[i], b[i], c[i], d[i]) === LEAST_LOG)
        return Math.min(b[i], c[i]) === LEAST_LOG ? 0 : Math.exp(b[i] + t * (c[i] - b[i]));
      return Math.exp(
        ((t + 1) * (t - 2) * ((t - 1) * b[i] - t * c[i])) / 2 + (t * (t - 1) * ((t + 1) * d[i] - (t - 2) * a[i])) / 6,
      );
    });
  };
}
