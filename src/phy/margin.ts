import { memoize } from "../base/memo";
import { bisect } from "../base/solve";
import type { FlatLink } from "./flat";

/** The PER at which a link has a margin of 0 dB: the usual design target (assumed). */
export const MARGIN_PER = 0.1;

/** The Eb/N0 at which a link loses MARGIN_PER of its packets. */
export const requirementDb = memoize((link: FlatLink): number =>
  bisect((ebN0Db) => link.at(ebN0Db)[1] <= MARGIN_PER, -10, 30, 20),
);
