// The library: the same stages and experiments as the nodes, without Node-RED.
import { stageFunction } from "./link/chain/library";
import type { Chart } from "./charts/chart";
import { STAGES } from "./link/registry";

export { topology } from "./link/chain/library";
export const pathGain = stageFunction(STAGES.pathGain);
export const delayProfile = stageFunction(STAGES.delayProfile);
export const fading = stageFunction(STAGES.fading);
export const analyzer = stageFunction(STAGES.analyzer);
export const transmitter = stageFunction(STAGES.transmitter);
export const convolution = stageFunction(STAGES.convolution);
export const interference = stageFunction(STAGES.interference);
export const noise = stageFunction(STAGES.noise);
export const receiver = stageFunction(STAGES.receiver);
export const traffic = stageFunction(STAGES.traffic);

/** A chart as SVG. The charting library loads on the first call. */
export const toSvg = async (chart: Chart): Promise<string> =>
  (await import("./charts/draw/picture.js")).chartSvg(chart);

export { WbanError } from "./base/errors";
export { PACKAGE_VERSION } from "./platform/package";
export { FORMAT_VERSION } from "./base/version";
export { newChannel } from "./link/chain/apply";
export { simulate, simulateNetwork, type ChainOptions, type ChainSettings } from "./link/chain/library";
export { replayChannel, type Experiment } from "./link/chain/recipe";
export type * from "./link/channel/types";
export type { Chart } from "./charts/chart";
export { chartOf } from "./charts/plotter";
export type { Progress, RunHooks } from "./experiment/run/monte-carlo";
export type { Result, Row } from "./experiment/rows/row";
export { monteCarlo } from "./experiment/run/experiment";
export { statistics } from "./experiment/rows/counter";
export { rowsCsv as toCsv } from "./formats/csv";
export { wholeJson as toJson } from "./formats/json";
export { importFile, type ImportedFile } from "./formats/library";
export { toMat, toSigmf, toTouchstone } from "./formats/write";
export { countFades } from "./measurement/fades";
export type { FadingFit, Fit, GainFit, GainPoint, ProfileFit } from "./measurement/fits";
export { fit } from "./measurement/fitter";
export { battery, mac } from "./network/library";
export type { SensorResult } from "./network/run/rows";
