import { spend } from "../../base/effort";
import { WbanError } from "../../base/errors";
import { counted, fromDb, short, tenths, toDb, withPrefix } from "../../base/units";
import type { Analysis, FrequencyResponse, Sections } from "../channel/types";
import { extractPaths } from "../../measurement/clean";
import { windowNote } from "../../measurement/delay-window";
import { addPath, responseOf, retuned, whyNoTransform } from "../../measurement/response";
import { BANDS, centreHz, RADIO_RANGES, rangeText } from "../../propagation/models/bands";
import { isFreeSpace, rangeOf } from "../../propagation/models/path-gain-table";
import { pathsText } from "../../propagation/models/paths";
import { choice, flag, number, numberOrAuto, orElse, type Params } from "../../params/fields";
import type { Context } from "../context";
import { flatGain, ONE_PATH } from "./convolution";
import { ROOM_KELVIN, thermalNoiseMw } from "./noise";
import { defineStage } from "../stage";

const MEASURING = { mode: ["auto", "measure"] };
const NOISY = { ...MEASURING, noise: [true] };
const TRANSFORMING = { mode: ["auto", "transform"] };

const fields = {
  mode: choice({
    label: "Does",
    help: "Auto measures S21 (the frequency response) if the channel has none yet, and then transforms S21 into paths.",
    options: { auto: "Auto (both)", measure: "Measure S21", transform: "Transform S21 to paths" },
    default: "auto",
  }),
  points: number({
    label: "Points",
    help: "The number of frequencies in the sweep. NICT used 801.",
    default: 801,
    min: 2,
    max: 65_536,
    integer: true,
    when: MEASURING,
  }),
  startHz: numberOrAuto({
    label: "From",
    help: "The lowest frequency of the sweep. Auto is the low end of the band.",
    unit: "Hz",
    min: 0,
    max: 1e12,
    when: MEASURING,
  }),
  stopHz: numberOrAuto({
    label: "To",
    help: "The highest frequency of the sweep. Auto is the high end of the band.",
    unit: "Hz",
    min: 1,
    max: 1e12,
    when: MEASURING,
  }),
  noise: flag({
    label: "Noise",
    help: "Adds the thermal noise of the IF bandwidth to each point.",
    default: true,
    when: MEASURING,
  }),
  powerDbm: number({
    label: "Power",
    help: "The power that the analyzer sends. NICT used 0 dBm.",
    unit: "dBm",
    default: 0,
    min: -150,
    max: 60,
    when: NOISY,
    rare: true,
  }),
  ifBandwidthHz: number({
    label: "IF bandwidth",
    help: "The bandwidth of the analyzer's receiver. A narrower one lets in less noise. NICT used 1 kHz.",
    unit: "Hz",
    default: 1000,
    min: 0.001,
    max: 1e9,
    when: NOISY,
    rare: true,
  }),
  noiseFigureDb: number({
    label: "Noise figure",
    help: "The noise that the analyzer itself adds. 0 dB is an ideal instrument; NICT gives no value.",
    unit: "dB",
    default: 0,
    min: 0,
    max: 100,
    when: NOISY,
    rare: true,
  }),
  window: choice({
    label: "Window",
    help: "The window applied to S21 before the transform. A smoother window has lower side lobes, but blurs close paths more.",
    options: { hann: "Hann", blackman: "Blackman", rectangular: "Rectangular" },
    default: "hann",
    when: TRANSFORMING,
  }),
  dynamicRangeDb: number({
    label: "Dynamic range",
    help: "Paths that are more than this far below the strongest path are left out. So are paths in the noise.",
    unit: "dB",
    default: 40,
    min: 3,
    max: 120,
    when: TRANSFORMING,
    rare: true,
  }),
  maxPaths: number({
    label: "Most paths",
    help: "The analyzer stops looking for paths when it has found this many.",
    default: 300,
    min: 1,
    max: 2000,
    integer: true,
    when: TRANSFORMING,
    rare: true,
  }),
};

const MEASURING_FIELDS = ["points", "startHz", "stopHz", "noise", "powerDbm", "ifBandwidthHz", "noiseFigureDb"];

type AnalyzerParams = Params<typeof fields>;

/** Roughly the mean time between paths in NICT's hospital profile. */
const USUAL_GAP_NS = 5;

/** A channel must be this far above the noise floor for the noise to add less than 0.5 dB to its mean gain. */
const ABOVE_NOISE_DB = 10;

/** Scales S21 with frequency for free space. The other models have one gain, which holds only in their own band. */
function followBand({ pathGain }: Sections, frequenciesHz: number[], parts: Float64Array[], context: Context): void {
  if (!pathGain || pathGain.model === "imported") return;
  const { model, band, frequencyHz: carrierHz } = pathGain;
  if (isFreeSpace(model, band)) {
    // The gain is capped at 0 dB. Friis's formula exceeds that in the near field, where it does not hold.
    const lowestHz = carrierHz * Math.min(1, fromDb(pathGain.gainDb / 2));
    for (const part of parts) frequenciesHz.forEach((hertz, k) => (part[k] *= carrierHz / Math.max(hertz, lowestHz)));
    return;
  }
  const range = band === "uwb" ? rangeOf(model, band) : RADIO_RANGES[band];
  if (frequenciesHz[0] >= range[0] && frequenciesHz[frequenciesHz.length - 1] <= range[1] + 1) return;
  context.doubt(
    `The sweep leaves the band of the model ${model}, ${rangeText(range)}, and takes its gain to hold outside it too.`,
  );
}

/** S21(f) = g·Σ a_l·exp(−j2π(f − fc)·t_l) + noise, for carrier fc. The noise power is kT·F·B ÷ the source's power. */
function measure(channel: Sections, params: AnalyzerParams, context: Context): FrequencyResponse {
  if (!channel.pathGain && !channel.profile) {
    throw new WbanError(
      "The analyzer node has no channel to measure. Add a path gain or a delay profile node before it.",
    );
  }
  const band = BANDS[channel.pathGain?.band ?? "uwb"];
  const [startHz, stopHz] = [orElse(params.startHz, band.lowHz), orElse(params.stopHz, band.highHz)];
  if (stopHz <= startHz)
    throw new WbanError(
      `stopHz: ${withPrefix(stopHz, "Hz")} is not above startHz, ${withPrefix(startHz, "Hz")}. Type both ends of the sweep, the lower first.`,
    );
  spend(params.points * (500 + 5 * (channel.profile?.delaysNs.length ?? 1)));
  const stepHz = (stopHz - startHz) / (params.points - 1);
  const frequenciesHz = Array.from({ length: params.points }, (_, k) => startHz + k * stepHz);
  const [re, im] = [new Float64Array(params.points), new Float64Array(params.points)];

  const gain = flatGain(channel);
  const carrierHz = channel.pathGain?.frequencyHz ?? centreHz("uwb");
  const paths = retuned(channel.profile ?? ONE_PATH, (startHz + stopHz) / 2 - carrierHz);
  paths.delaysNs.forEach((delayNs, l) => {
    const cycles = (delayNs * stepHz) / 1e9;
    addPath(
      re,
      im,
      paths.re[l] * gain.re - paths.im[l] * gain.im,
      paths.re[l] * gain.im + paths.im[l] * gain.re,
      cycles,
    );
    if (cycles > 1 - Math.min(1 / 8, 8 / params.points)) {
      context.doubt(
        `Delays beyond about ${short(1e9 / stepHz)} ns alias to earlier ones in this sweep. Use more points or a narrower band.`,
      );
    }
  });
  followBand(channel, frequenciesHz, [re, im], context);
  const response = (): FrequencyResponse => responseOf({ frequenciesHz, re: Array.from(re), im: Array.from(im) });
  if (!params.noise) return response();

  const noiseFloor = thermalNoiseMw(ROOM_KELVIN, params.noiseFigureDb, params.ifBandwidthHz) / fromDb(params.powerDbm);
  if (response().meanGainDb < toDb(noiseFloor) + ABOVE_NOISE_DB) {
    context.doubt(
      `The channel is near or under the analyzer's noise floor, ${tenths(toDb(noiseFloor))} dB, so the gain measured is largely noise. Raise the power, or narrow the IF bandwidth.`,
    );
  }
  const random = context.channelRandom();
  for (let k = 0; k < re.length; k++) {
    re[k] += Math.sqrt(noiseFloor / 2) * random.normal();
    im[k] += Math.sqrt(noiseFloor / 2) * random.normal();
  }
  return { ...response(), noiseFloorDb: toDb(noiseFloor) };
}

function transform(
  response: FrequencyResponse,
  { profile }: Sections,
  params: AnalyzerParams,
  context: Context,
): Analysis | undefined {
  const obstacle = whyNoTransform(response);
  if (obstacle) {
    const sentence = `The sweep gives no impulse response, because ${obstacle}.`;
    if (params.mode === "transform") throw new WbanError(`${sentence} Use an even sweep of more points.`);
    context.doubt(sentence);
    return undefined;
  }
  const { analysis } = extractPaths(response, params);
  const { resolutionNs, delaysNs } = analysis;
  const modelled =
    profile && profile.model !== "measured" && profile.delaysNs.length > 2 ? profile.delaysNs : undefined;
  if (
    resolutionNs > Math.min(USUAL_GAP_NS, modelled ? modelled[modelled.length - 1] / (modelled.length - 1) : Infinity)
  ) {
    context.doubt(
      `The band is too narrow to resolve the paths: those closer than ${short(resolutionNs)} ns merge. Sweep a wider band.`,
    );
  }
  if (!modelled) context.note([windowNote(analysis, response)]);
  if (delaysNs.length >= params.maxPaths)
    context.doubt(
      `The extraction stopped at ${counted(params.maxPaths, "path")}. Raise maxPaths, or lower the dynamic range.`,
    );
  return analysis;
}

export const analyzerStage = defineStage({
  name: "analyzer",
  title: "analyzer",
  fields,
  fastMethod: true,

  run(channel, params, context) {
    const { mode } = params;
    if (mode === "measure" ? channel.response : channel.analysis) {
      throw new WbanError(
        "The analyzer node would run twice: this channel has been measured already. Remove one of the two, or put them on separate branches.",
      );
    }
    if (mode === "transform" && !channel.response) {
      throw new WbanError(
        'The analyzer node needs a response to transform. Add an import node before it, or set mode to "auto".',
      );
    }
    if (channel.response)
      for (const name of MEASURING_FIELDS) context.ignores(name, "this channel has its S21 already");
    const response = channel.response ?? measure(channel, params, context);
    const analysis = mode === "measure" ? undefined : transform(response, channel, params, context);
    return analysis ? { response, analysis } : { response };
  },

  summary({ response, analysis }) {
    if (!response) return "";
    const { frequenciesHz, meanGainDb } = response;
    const gain = `${tenths(meanGainDb)} dB, the mean over ${rangeText([frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]])}`;
    return analysis ? `${gain}; ${pathsText(analysis)}` : gain;
  },
});
