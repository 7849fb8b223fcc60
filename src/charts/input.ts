import { sentencesIn } from "../base/notes";
import type { Channel, Step } from "../link/channel/types";
import type { Envelope } from "../experiment/rows/messages";
import { provenanceOf } from "../experiment/rows/provenance";
import { looksLikeRow, type Row } from "../experiment/rows/row";
import { answerOf, isUnanswered } from "../results/numbers";
import { checkFit, doubtsOfFit, gainPointsIn, looksLikeFit, type Fit, type GainPoint } from "../measurement/fits";

/** A message, classified by its payload. At most one of the last four properties is set. */
export interface PlotInput {
  readonly envelope: Envelope;
  readonly recipe: readonly Step[];
  /** The row has lost its settings and its position in a sweep. */
  readonly lost?: boolean;
  readonly channel?: Channel;
  readonly row?: Row;
  readonly fit?: Fit;
  readonly points?: readonly GainPoint[];
}

/** `channel` is the result of adoptChannel for the payload. */
export function plotInputOf(envelope: Envelope, channel: Channel | undefined): PlotInput {
  const { payload } = envelope;
  if (channel) return { envelope, recipe: channel.recipe, channel };
  if (looksLikeRow(payload)) {
    const own = provenanceOf(payload, envelope);
    if (own) return { envelope: { ...own, payload }, recipe: own.recipe ?? [], row: payload };
    // A program's own row takes its message's settings. A stamped row that lost its provenance must not borrow them.
    return envelope.rowStamp
      ? { envelope: { payload, topic: payload.label }, recipe: [], row: payload, lost: true }
      : { envelope, recipe: [], row: payload };
  }
  if (looksLikeFit(payload)) return { envelope, recipe: [], fit: checkFit(payload) };
  return { envelope, recipe: [], points: gainPointsIn(payload) };
}

/** The doubts about a message's payload. A row that was separated from its message has them in `warning`. */
export function doubtsOn({ channel, row, fit, envelope }: PlotInput): readonly string[] {
  if (channel) return sentencesIn(channel.doubts);
  const beside = sentencesIn(envelope.doubts);
  if (!row) return fit ? [...beside, ...doubtsOfFit(fit)] : beside;
  const doubts = row.warning ? (beside.join(" ") === row.warning ? beside : [String(row.warning)]) : [];
  const others = doubts.filter((doubt) => doubt !== row.answer);
  return isUnanswered(row) || others.length < doubts.length ? [answerOf(row), ...others] : doubts;
}
