import type { Sections } from "../../link/channel/types";

export interface Metric {
  readonly label: string;
  readonly unit: string;
  /** Whether the metric may differ between the packets that cross one channel. */
  readonly perPacket?: boolean;
  read(channel: Sections): number | undefined;
}

/** The quantities of a channel whose distributions a run keeps. */
export const METRICS = {
  distanceMm: { label: "Distance", unit: "mm", read: ({ link }) => link?.distanceMm },
  gainDb: { label: "Path gain", unit: "dB", read: ({ pathGain }) => pathGain?.gainDb },
  pathCount: { label: "Paths", unit: "", read: ({ profile }) => profile?.delaysNs.length },
  meanDelayNs: { label: "Mean delay", unit: "ns", read: ({ profile }) => profile?.meanDelayNs },
  rmsDelaySpreadNs: { label: "RMS delay spread", unit: "ns", read: ({ profile }) => profile?.rmsDelaySpreadNs },
  measuredGainDb: { label: "Measured gain", unit: "dB", read: ({ response }) => response?.meanGainDb },
  measuredSpreadNs: {
    label: "Measured RMS delay spread",
    unit: "ns",
    read: ({ analysis }) => analysis?.rmsDelaySpreadNs,
  },
  fadingDb: { label: "Fading", unit: "dB", perPacket: true, read: ({ fading }) => fading?.gainDb },
  snrDb: { label: "SNR", unit: "dB", perPacket: true, read: ({ noise }) => noise?.snrDb },
  sinrDb: { label: "SINR", unit: "dB", perPacket: true, read: ({ noise }) => noise?.sinrDb },
  ebN0Db: { label: "Eb/N0", unit: "dB", perPacket: true, read: ({ noise }) => noise?.ebN0Db },
  marginDb: { label: "Link margin", unit: "dB", perPacket: true, read: ({ reception }) => reception?.marginDb },
  // The tally computes this metric from all the packets of a channel.
  channelPer: { label: "PER of a channel", unit: "", read: () => undefined },
} satisfies Record<string, Metric>;

export type MetricName = keyof typeof METRICS;
