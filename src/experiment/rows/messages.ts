import type { Step } from "../../link/channel/types";
import type { Branch } from "./branch";
import type { GridPoint } from "../sweep/grid";
import type { Result } from "./row";
import type { DistributionData } from "../statistics/distribution";

/** msg.sweep: where a message stands in its sweep. */
export interface SweepMark extends GridPoint {
  /** The run, and the node that made it. */
  readonly id: string;
  readonly source: string;
  readonly index: number;
  readonly points: number;
  /** The number of values on each axis. */
  readonly sizes: Readonly<Record<string, number>>;
  /** Which of the point's `trials` messages this is. */
  readonly repeat: number;
  readonly trials: number;
}

/** What travels beside the row of a network's sensor. */
export interface Activity {
  readonly log2LatenciesMs?: DistributionData;
  /** The start of its first run: what it did, and the hub's frames for it. Each span is a kind, a start and an end in ms. */
  readonly timeline?: {
    readonly endMs: number;
    readonly spans: readonly number[];
    readonly hubSpans: readonly number[];
  };
  /** The covariance of txShare, rxShare and wakeupsPerS over the runs, scaled so that a root of it is a 95% half-width. */
  readonly spread?: readonly (readonly number[])[];
}

/** msg.rowStamp: a row's id, the message that it was sent in, and two of its columns. */
export interface RowStamp {
  readonly id?: number;
  readonly msgid?: string;
  readonly seconds?: unknown;
  readonly sensor?: unknown;
}

/** The properties that this package's nodes put on a message beside its payload. */
export interface Envelope {
  _msgid?: string;
  payload?: unknown;
  topic?: unknown;
  sweep?: SweepMark;
  branch?: Branch;
  /** Which of a network's links this is. */
  network?: { index: number; count: number };
  /** Rises with every move of a control; work for an older one is dropped. */
  revision?: number;
  /** These six travel beside a row. */
  recipe?: readonly Step[];
  version?: string;
  distributions?: Result["distributions"];
  activity?: Activity;
  warnings?: readonly string[];
  doubts?: readonly string[];
  /** Which row they travel beside. */
  rowStamp?: RowStamp;
}

export const sweptParams = ({ sweep }: Envelope): string[] => Object.keys(sweep?.values ?? {});

/** The words that the user gave a message's branch: its topic and the names of its stage nodes. */
export const namesOf = ({ topic, branch }: Envelope): string[] => [
  ...(typeof topic === "string" && topic !== "" ? [topic] : []),
  ...(branch?.names ?? []),
];
