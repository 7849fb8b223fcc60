import { sentencesIn } from "../base/notes";
import type { Channel, Step } from "../link/channel/types";
import type { Envelope } from "../experiment/rows/messages";
import { provenanceOf } from "../experiment/rows/provenance";
import { looksLikeRow, type Row } from "../experiment/rows/row";
import { answerOf, isUnanswered } from "../results/numbers";
import { checkFit, doubtsOfFit, gainPointsIn, looksLikeFit, type Fit, type GainPoint } from "../measurement/fits";

/** A message, sorted by what its payload is. At most one of the last four is there. */
export interface PlotInput {
  readonly envelope: Envelope;
  readonly recipe: readonly Step[];
  /** A row that can no longer tell its settings, or its place in a sweep. */
  readonly lost?: boolean;
  readonly channel?: Channel;
  readonly row?: Row;
  readonly fit?: Fit;
  readonly points?: readonly GainPoint[];
}

/** `channel` is what adoptChannel has made of the payload. */
export function plotInputOf(envelope: Envelope, channel: Channel | undefined): PlotInput {
  const { payload } = envelope;
  if (channel) return { envelope, recipe: channel.recipe, channel };
  if (looksLikeRow(payload)) {
    const own = provenanceOf(payload, envelope);
    if (own) return { envelope: { ...own, payload }, recipe: own.recipe ?? [], row: payload };
    // A row that a program made has only what its maker put beside it. One of ours that has lost its own gets no other's.
    return envelope.rowStamp
      ? { envelope: { payload, topic: payload.label }, recipe: [], row: payload, lost: true }
      : { envelope, recipe: [], row: payload };
  }
  if (looksLikeFit(payload)) return { envelope, recipe: [], fit: checkFit(payload) };
  return { envelope, recipe: [], points: gainPointsIn(payload) };
}

/** The doubts on what a message brings. A row that has left its message still has their text. */
export function doubtsOn({ channel, row, fit, envelope }: PlotInput): readonly string[] {
  if (channel) return sentencesIn(channel.doubts);
  const beside = sentencesIn(envelope.doubts);
  if (!row) return fit ? [...beside, ...doubtsOfFit(fit)] : beside;
  const doubts = row.warning ? (beside.join(" ") === row.warning ? beside : [String(row.warning)]) : [];
  const others = doubts.filter((doubt) => doubt !== row.answer);
  return isUnanswered(row) || others.length < doubts.length ? [answerOf(row), ...others] : doubts;
}
