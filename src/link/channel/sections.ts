import type { Sections } from "./types";

export type SectionName = keyof Sections;

/** The node that adds each section, as users know it. */
export const SECTION_NODES: Readonly<Record<SectionName, string>> = {
  link: "topology",
  pathGain: "path gain",
  profile: "delay profile",
  fading: "fading",
  packet: "transmitter",
  signal: "transmitter",
  taps: "convolution",
  interference: "interference",
  noise: "noise",
  reception: "receiver",
  traffic: "traffic",
  response: "analyzer",
  analysis: "analyzer",
  trace: "import",
  motion: "import",
  lossMap: "import",
};

export const sectionInWords = (name: SectionName): string =>
  name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
