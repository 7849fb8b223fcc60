export interface FadeStatistics {
  readonly fades: number;
  readonly levelCrossingRateHz: number;
  /** Absent when there was no fade. */
  readonly meanFadeMs?: number;
}

/** How often a sampled level falls below a threshold, and how long it stays there. */
export function countFades(
  timesS: readonly number[],
  levelsDb: readonly number[],
  thresholdDb: number,
): FadeStatistics {
  let [fades, belowS, totalS] = [0, 0, 0];
  for (let i = 1; i < timesS.length; i++) {
    const stepS = Math.abs(timesS[i] - timesS[i - 1]);
    totalS += stepS;
    if (levelsDb[i] >= thresholdDb) continue;
    belowS += stepS;
    if (levelsDb[i - 1] >= thresholdDb) fades++;
  }
  return {
    fades,
    levelCrossingRateHz: totalS > 0 ? fades / totalS : 0,
    meanFadeMs: fades ? (1000 * belowS) / fades : undefined,
  };
}
