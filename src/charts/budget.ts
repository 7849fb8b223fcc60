import { doubt, routine, sentencesIn, type Note } from "../base/notes";
import { toFiniteDb } from "../base/units";
import type { Channel } from "../link/channel/types";
import { receiverStage } from "../link/stages/receiver/receiver";
import { disturbedEbN0Db, isLikeNoise } from "../link/channel/disturbance";

export interface LinkBudget {
  readonly lines: readonly { label: string; value: number; unit: string; total?: boolean }[];
  readonly notes: readonly Note[];
  readonly marginDb?: number;
  /** What happened to the packet. */
  readonly outcome?: string;
}

/** The link budget from the transmit power to the margin, with lines only for the stages that have run. */
export function linkBudget(channel: Channel): LinkBudget {
  const { signal, packet, pathGain, taps, interference, noise, reception, warnings, doubts } = channel;
  // The interference line shows only the loss that comes on top of the receiver's implementation loss.
  const lossDb = reception?.implementationLossDb ?? 0;
  const leftDb = interference && disturbedEbN0Db(channel, lossDb);
  const disturbed = isLikeNoise(interference) ? "Interference" : "Interference, as steady noise";
  const rest = taps && toFiniteDb(taps.gain) - (pathGain?.gainDb ?? 0);
  const lost =
    reception && toFiniteDb(reception.capturedShare) - (noise?.varianceMw === 0 && interference ? 0 : lossDb);
  const shown = (level: number | undefined): number | undefined => (Math.abs(level ?? 0) < 0.05 ? undefined : level);
  const perBit =
    noise?.ebN0Db === undefined ? undefined : noise.receivedPowerDbm - (noise.densityDbmPerHz ?? 0) - noise.ebN0Db;
  const lines: [string, number | undefined, string, boolean?][] = [
    ["Transmit power", signal && toFiniteDb(signal.sentPowerMw), "dBm"],
    ["Path gain", pathGain && pathGain.gainDb - (pathGain.extraGainDb ?? 0), "dB"],
    ["Antennas and clothing", pathGain?.extraGainDb, "dB"],
    ["Multipath and fading", shown(rest), "dB"],
    ["SIR", !noise && interference?.powerMw ? interference.sirDb : undefined, "dB", true],
    ["Received power", noise?.receivedPowerDbm, "dBm", true],
    ["Noise density", noise?.densityDbmPerHz, "dBm/Hz"],
    ["Bit rate", perBit, "dB·Hz"],
    packet ? ["Eb/N0", noise?.ebN0Db, "dB", true] : ["SNR", noise?.snrDb, "dB", true],
    noise?.ebN0Db === undefined
      ? [packet ? "Eb over the interference" : "SINR", interference && (packet ? leftDb : noise?.sinrDb), "dB", true]
      : [disturbed, leftDb === undefined ? leftDb : leftDb + lossDb - noise.ebN0Db, "dB"],
    ["Lost in the receiver", shown(lost), "dB"],
    ["Eb/N0 for 10% PER", reception?.requiredEbN0Db, "dB"],
    ["Margin", reception?.marginDb, "dB", true],
  ];
  return {
    marginDb: reception?.marginDb,
    outcome: reception && receiverStage.summary({ reception }),
    lines: lines.flatMap(([label, value, unit, total]) =>
      Number.isFinite(value) ? [{ label, value: value as number, unit, total }] : [],
    ),
    notes: [
      ...sentencesIn(doubts).map(doubt),
      ...sentencesIn(warnings).flatMap((text) => (doubts.includes(text) ? [] : routine(text))),
    ].slice(0, 10),
  };
}
