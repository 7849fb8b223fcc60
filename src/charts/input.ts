import { adoptChannel } from "../chain/adopt";
import { isRecipe } from "../channel/steps";
import type { Channel, Step } from "../channel/types";
import type { Envelope } from "../experiment/messages";
import { type Row, looksLikeRow } from "../experiment/row";
import { type Fit, type GainPoint, checkFit, gainPointsIn, looksLikeFit } from "../measurement/fits";

/** A message, sorted by what its payload is. At most one of the last four is there. */
export interface PlotInput {
  readonly envelope: Envelope;
  readonly recipe: readonly Step[];
  readonly channel?: Channel;
  readonly row?: Row;
  readonly fit?: Fit;
  readonly points?: readonly GainPoint[];
}

export function plotInputOf(envelope: Envelope): PlotInput {
  const { payload } = envelope;
  const channel = adoptChannel(payload);
  if (channel) return { envelope, recipe: channel.recipe, channel };
  if (looksLikeRow(payload))
    return { envelope, recipe: isRecipe(envelope.recipe) ? envelope.recipe : [], row: payload };
  if (looksLikeFit(payload)) return { envelope, recipe: [], fit: checkFit(payload) };
  return { envelope, recipe: [], points: gainPointsIn(payload) };
}
