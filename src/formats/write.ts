import { WbanError } from "../base/errors";
import { PACKAGE_VERSION } from "../platform/package";
import { applyStage } from "../link/chain/apply";
import type { Channel } from "../link/channel/types";
import { labelOf } from "../experiment/rows/branch";
import type { Measurement } from "../measurement/imported";
import { parseParams } from "../params/parse";
import { analyzerStage } from "../link/stages/analyzer";
import { type Ensemble, addToEnsemble, emptyEnsemble, variablesOf } from "./ensemble";
import { writeMat } from "./mat";
import { writeSigmfArchive } from "./sigmf";
import { writeTouchstone } from "./touchstone";

const CREATOR = `@wban/node-red-wban ${PACKAGE_VERSION}`;

const describe = ({ seed, trial, point, recipe }: Channel): string =>
  `seed ${seed}, trial ${trial}, point ${point}; settings: ${labelOf(recipe, [], [])}`;

/** The channel's S21 as a Touchstone file. If no analyzer has measured S21, it is computed, with no noise. */
export function toTouchstone(channel: Channel): Buffer {
  if (!channel.response && !channel.pathGain && !channel.profile) {
    throw new WbanError(
      "Touchstone holds a channel's response, and this channel has none. Add a path gain or a delay profile node.",
    );
  }
  const { response } = channel.response
    ? channel
    : applyStage(analyzerStage, channel, parseParams(analyzerStage.fields, { mode: "measure", noise: false }));
  const comments = [
    CREATOR,
    describe(channel),
    "S12 equals S21. S11 and S22 are not modelled, and are written as 0.",
    ...channel.warnings.map(String),
  ];
  return Buffer.from(writeTouchstone(response as NonNullable<typeof response>, comments));
}

/** The carrier of the recording that a signal was imported from, if its file gave one. */
function recordedFrequencyHz({ recipe }: Channel): number | undefined {
  const read = recipe.flatMap(({ stage, data }) =>
    stage === "import" && data ? (JSON.parse(data) as Measurement) : [],
  );
  return read.find((measurement) => measurement.kind === "signal")?.frequencyHz;
}

export function toSigmf(channel: Channel): Buffer {
  if (!channel.signal) throw new WbanError("SigMF holds a signal, and this channel has none. Add a transmitter node.");
  const about = {
    recorder: CREATOR,
    description: `Complex baseband, |x|^2 in mW; ${describe(channel)}`,
    frequencyHz: channel.pathGain?.frequencyHz ?? recordedFrequencyHz(channel),
  };
  const archive = writeSigmfArchive(channel.signal, "signal", about);
  return Buffer.from(archive.buffer, archive.byteOffset, archive.length);
}

export const ensembleToMat = (ensemble: Ensemble): Buffer =>
  writeMat({ ...variablesOf(ensemble), version: PACKAGE_VERSION }, CREATOR);

export function toMat(channels: Iterable<Channel>): Buffer {
  const ensemble = emptyEnsemble();
  const all = [...channels];
  if (all.length === 0) throw new WbanError("There are no channels to write. Give at least one.");
  for (const channel of all) addToEnsemble(ensemble, channel);
  return ensembleToMat(ensemble);
}
