import { spend } from "../../../base/effort";
import { WbanError } from "../../../base/errors";
import { memoize } from "../../../base/memo";
import { fromDb } from "../../../base/units";
import type { GainTrace, Sections } from "../../channel/types";
import { countFades } from "../../../measurement/fades";
import { measuredGain } from "../../../measurement/imported";
import { levelsOf, readingAfter } from "../../../measurement/trace";
import { lateBandDoubts } from "../../../phy/band-limits";
import { type RandomStream } from "../../../random/stream";
import type { Context } from "../../context";

const fadesOf = memoize((trace: GainTrace, thresholdDb: number) => {
  spend(30 * trace.timesS.length);
  const { levelCrossingRateHz, meanFadeMs } = countFades(trace.timesS, levelsOf(trace), thresholdDb);
  return { coherenceMs: trace.coherenceMs, thresholdDb, levelCrossingRateHz, meanFadeMs };
}, 2);

/**
 * The fading is one reading of the trace, relative to its mean power. That mean becomes the path gain if there is none
 * yet. With correlated timing, the first trial plays the trace from its start, and the others from a random reading.
 */
export function replayTrace(
  { trace, pathGain, packet }: Sections,
  { timing, thresholdDb }: { timing: string; thresholdDb: number },
  timeS: number,
  context: Context,
): Sections {
  if (!trace) {
    throw new WbanError(
      'model: "trace" needs a measured level against time. Put an import node that reads such a log before this node.',
    );
  }
  const anyReading = (random: RandomStream): number => Math.floor(random.uniform() * trace.timesS.length);
  const reading =
    timing === "independent"
      ? anyReading(context.fadingRandom())
      : readingAfter(trace, context.isFirstTrial ? 0 : anyReading(context.channelRandom()), timeS);
  const gainDb = trace.gainsDb[reading] - trace.meanGainDb;
  const fades = timing === "independent" ? undefined : fadesOf(trace, thresholdDb);
  const fading = {
    model: "trace",
    parameters: [0, 0],
    re: fromDb(gainDb / 2),
    im: 0,
    gainDb,
    timeS,
    ...fades,
  } as const;
  context.routine("A trace has no phase, so the fading's is 0.");
  if (pathGain) {
    context.routine("The trace gives only the variation about its mean; the path gain is the one before it.");
    return { fading };
  }
  const mean = measuredGain(trace.meanGainDb, { band: trace.band, carrierHz: trace.frequencyHz });
  if (packet) context.note(lateBandDoubts(packet, mean));
  return { pathGain: mean, fading };
}
