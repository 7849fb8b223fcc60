import type { Noted } from "../../base/notes";
import type { Site } from "../../propagation/body/sites";
import type { Paths } from "../../dsp/taps";
import type { Samples } from "../../dsp/workspace";
import type { Band, Direction, Environment } from "../../propagation/models/bands";
import type { FadingModel } from "../../propagation/models/fading";
import type { Radio } from "../../phy/radio";
import type { Posture } from "../../propagation/motion/postures";

export interface Link {
  readonly distanceMm: number;
  /** The instant of a trial's first packet. */
  readonly timeS: number;
  readonly tx?: Site;
  readonly rx?: Site;
  readonly heightCm?: number;
  readonly posture?: Posture;
  /** Present where the pair of sites selects the random draws. */
  readonly draws?: "per-link";
}

export interface PathGain {
  readonly model: string;
  readonly band: Band;
  readonly environment: Environment;
  readonly direction?: Direction;
  /** The carrier: the frequency at which a signal sees the channel, and to which the paths' phases refer. */
  readonly frequencyHz: number;
  /** What of the mean is not the model's. */
  readonly extraGainDb?: number;
  readonly meanDb: number;
  /** The deviation of the shadowing in force: 0 when it is switched off. */
  readonly sigmaDb: number;
  readonly gainDb: number;
}

export interface Profile extends Paths {
  readonly model: string;
  readonly environment: Environment;
  readonly meanDelayNs: number;
  readonly rmsDelaySpreadNs: number;
  /** Σ|a|², which multiplies the path gain. */
  readonly energy: number;
}

export interface Fading {
  readonly model: FadingModel | "trace";
  /** K in dB; m; the mean and deviation of ln a; or shape and scale. */
  readonly parameters: readonly [number, number];
  readonly re: number;
  readonly im: number;
  readonly gainDb: number;
  readonly timeS: number;
  readonly coherenceMs?: number;
  readonly thresholdDb?: number;
  readonly levelCrossingRateHz?: number;
  readonly meanFadeMs?: number;
}

export interface Packet extends Radio {
  /** One element for each information bit. */
  readonly bits: Uint8Array;
  readonly content: "random" | "text" | "bytes";
}

export interface Signal extends Samples {
  readonly sampleRateHz: number;
  readonly length: number;
  /** The mean power as it left the transmitter. */
  readonly sentPowerMw: number;
}

export interface Taps extends Samples {
  /** The taps before time zero, and so the delay that the convolution adds. */
  readonly delaySamples: number;
  /** The mean path gain, and the gain that this signal really had, as power ratios. */
  readonly meanGain: number;
  readonly gain: number;
}

/** One source of interference, as it was drawn for a packet. Its powers are at our antenna, while it is on. */
export interface Interferer {
  readonly kind: "noise" | "tone" | "same-radio" | "wifi" | "bluetooth";
  /** What it is within the sample rate: Gaussian noise, white or not; or a waveform, on one carrier or many. */
  readonly form: "white" | "shaped" | "tone" | "radio" | "hopping";
  readonly powerDbm: number;
  readonly offsetHz: number;
  readonly phaseRad: number;
  readonly dutyCycle: number;
  readonly faded: boolean;
  /** The law of its own fading, and the power gain that was drawn from it. Absent in channels that 0.2.0 saved. */
  readonly fade?: Pick<Fading, "model" | "parameters"> & { readonly gain: number };
  /** The part within the sample rate. For one that hops, this and the next are of its nearest channel. */
  readonly inBandMw: number;
  /** The variance of the white noise that would put as much through the receiver's filter. */
  readonly asNoiseMw: number;
  /** The length of each burst. Absent for one that is always on, and in channels that 0.2.0 saved. */
  readonly burstS?: number;
  /** When it is on, from the signal's start. Absent for one that always is. */
  readonly burstsS?: readonly (readonly [start: number, end: number])[];
}

/** The sums over all sources, as if all were on. */
export interface Interference {
  /** Within the sample rate. */
  readonly powerMw: number;
  /** The mean received power over that. */
  readonly sirDb: number;
  readonly asNoiseMw: number;
  /** The part that is steady white noise, which a receiver cannot tell from its own. */
  readonly whiteMw: number;
  readonly sources: readonly Interferer[];
}

/** With the noise off there are no ratios. Eb and Es need a packet. */
export interface Noise {
  readonly mode: string;
  readonly reference: "mean" | "packet";
  readonly varianceMw: number;
  readonly receivedPowerDbm: number;
  readonly densityDbmPerHz?: number;
  readonly snrDb?: number;
  /** Where there is interference: over the whole sample rate, as the SNR is, and while all sources are on. */
  readonly sinrDb?: number;
  readonly esN0Db?: number;
  readonly ebN0Db?: number;
}

export interface Reception {
  readonly detector: string;
  readonly knowledge: string;
  /** The samples that the energy detector sums; 0 for the other detectors. */
  readonly windowSamples: number;
  readonly implementationLossDb: number;
  readonly capturedShare: number;
  readonly bits: number;
  readonly bitErrors: number;
  readonly packetError: boolean;
  readonly decidedBits: Uint8Array;
  readonly decisionsRe: Float32Array;
  readonly decisionsIm: Float32Array;
  readonly text?: string;
  readonly bytes?: Buffer;
  readonly requiredEbN0Db?: number;
  readonly marginDb?: number;
  /** What theory predicts for this one multipath channel. */
  readonly berTheory?: number;
}

/** What one sensor has to send, and how. */
export interface Traffic {
  readonly application: string;
  readonly arrivals: "periodic" | "poisson" | "saturated";
  readonly bitRateBps: number;
  /** Where it was typed. The bit rate then follows from it. */
  readonly periodS?: number;
  readonly payloadBytes: number;
  readonly priority: number;
  readonly deadlineMs: number;
  readonly copies: number;
  readonly startMs?: number;
  /** Where they differ from the transmitter's. */
  readonly powerDbm?: number;
  readonly preset?: string;
}

/** S21 */
export interface FrequencyResponse {
  readonly frequenciesHz: readonly number[];
  readonly re: readonly number[];
  readonly im: readonly number[];
  /** The mean of |S21|² over the sweep. */
  readonly meanGainDb: number;
  readonly noiseFloorDb?: number;
}

/** What the analyzer finds in a response. Its paths carry the path gain. */
export interface Analysis extends Paths {
  readonly meanDelayNs: number;
  readonly rmsDelaySpreadNs: number;
  readonly resolutionNs: number;
  /** Paths below this level were not looked for. */
  readonly thresholdDb: number;
  /** The windowed impulse response: levelsDb[i] lies at startNs + i·stepNs. */
  readonly startNs: number;
  readonly stepNs: number;
  readonly levelsDb: readonly number[];
}

/** A measured gain against time, with its fades below `thresholdDb` against the mean power. */
export interface GainTrace {
  readonly timesS: readonly number[];
  readonly gainsDb: readonly number[];
  readonly band: Band;
  readonly frequencyHz: number;
  readonly meanGainDb: number;
  readonly thresholdDb: number;
  readonly fades: number;
  readonly levelCrossingRateHz: number;
  readonly meanFadeMs?: number;
  /** Absent where the readings are too far apart to show it. */
  readonly coherenceMs?: number;
  /** The law that fits best, where there are readings enough, with parameters as in `Fading`. */
  readonly distribution?: FadingModel;
  readonly parameters?: readonly [number, number];
}

export interface Sections {
  link?: Link;
  pathGain?: PathGain;
  profile?: Profile;
  fading?: Fading;
  packet?: Packet;
  signal?: Signal;
  taps?: Taps;
  interference?: Interference;
  noise?: Noise;
  reception?: Reception;
  traffic?: Traffic;
  response?: FrequencyResponse;
  analysis?: Analysis;
  trace?: GainTrace;
}

export interface Step {
  readonly version: number;
  readonly stage: string;
  readonly params: Readonly<Record<string, unknown>>;
  /** What the stage took from outside, as JSON text: the message to send, or an imported measurement. */
  readonly data?: string;
  /** Doubts that a replay could not find again, about how the settings were given or a file was read. */
  readonly doubts?: readonly string[];
}

/** With the name of a stage, these select its random stream. */
export interface Origin {
  readonly seed: number;
  readonly trial: number;
  /** The place in a sweep, leaving out time: the instants of one point share their channel, but not their noise. */
  readonly point: number;
  readonly instant: number;
  /** 0, or the number of a sensor's site in a network. */
  readonly linkIndex: number;
}

export type Message = { readonly text: string } | { readonly base64: string };

export interface Channel extends Origin, Readonly<Sections>, Noted {
  readonly version: number;
  readonly recipe: readonly Step[];
  /** Set on a channel that release 0.1.0 made, whose recipe may since have been corrected. */
  readonly madeBy?: "0.1.0";
  /** The text or bytes that started the channel. */
  readonly message?: Message;
}
