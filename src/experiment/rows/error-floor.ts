import { doubt, Notes, routine, type Noted } from "../../base/notes";
import { short } from "../../base/units";
import { LOST_TO_OVERLAP, OVERLAP_REMEDY } from "../../link/channel/error-floor";
import { MARGIN_PER } from "../../phy/margin";
import type { TallyData } from "../statistics/tally";

/** An error floor begins to matter at a tenth of the PER that defines the margin. */
const NOTABLE = MARGIN_PER / 10;
/** The highest PER that noise alone can give when 95% of the packets have a margin above 0 dB. */
const MOST_WITH_MARGIN = 0.05 + 0.95 * MARGIN_PER;

/** The fast method finds a small probability of such losses on nearly every link. Below this, there is no note. */
const LEAST_PROBABILITY = 1e-4;

const percent = (share: unknown): string => `${short(100 * Number(share), 2)}%`;

/** The notes of a run. One note on the error floor replaces those on single packets lost to overlapping symbols. */
export function notesWithErrorFloor(
  { warnings, doubts, overlapLosses, packets, fast, trials }: TallyData,
  row: Readonly<Record<string, unknown>>,
): Noted {
  const others = (sentences: readonly string[]): string[] => sentences.filter((text) => text !== LOST_TO_OVERLAP);
  const notes = new Notes().addAll({ warnings: others(warnings), doubts: others(doubts) });
  const share = overlapLosses / (fast ? trials : packets.tries);
  const cause = "Overlapping symbols make an error floor, which the margin does not show";
  if (share >= NOTABLE) {
    notes.add(doubt(`${cause}: ${percent(share)} of the packets were lost with margin to spare. ${OVERLAP_REMEDY}`));
  } else if (
    !("sinrDbMean" in row) &&
    Number(row.rmsDelaySpreadNsMean) > 0 &&
    Number(row.marginDbP5) > 0 &&
    Number(row.perLow) > MOST_WITH_MARGIN
  ) {
    notes.add(
      doubt(`${cause}: ${percent(row.per)} of the packets were lost at a margin above 0 dB. ${OVERLAP_REMEDY}`),
    );
  } else if (share > (fast ? LEAST_PROBABILITY : 0)) {
    notes.add(
      routine(`${percent(share)} of the packets were lost with margin to spare, as overlapping symbols can make them.`),
    );
  }
  return notes.toData();
}
