export const SITES = {
  head: "Head",
  "left-ear": "Left ear",
  "right-ear": "Right ear",
  chest: "Chest",
  back: "Back",
  "left-shoulder": "Left shoulder",
  "right-shoulder": "Right shoulder",
  "left-upper-arm": "Left upper arm",
  "right-upper-arm": "Right upper arm",
  "left-wrist": "Left wrist",
  "right-wrist": "Right wrist",
  waist: "Waist",
  "left-hip": "Left hip",
  "right-hip": "Right hip",
  "left-thigh": "Left thigh",
  "right-thigh": "Right thigh",
  "left-ankle": "Left ankle",
  "right-ankle": "Right ankle",
  "left-pocket": "Left pocket",
  "right-pocket": "Right pocket",
  "left-back-pocket": "Left back pocket",
  "right-back-pocket": "Right back pocket",
} as const;

export type Site = keyof typeof SITES;

/** A sweep of `all` sites leaves out the pockets, so that saved sweeps keep their points. */
export const POCKETS: readonly Site[] = ["left-pocket", "right-pocket", "left-back-pocket", "right-back-pocket"];

const MIDLINE = { head: SITES.head, chest: SITES.chest, back: SITES.back, waist: SITES.waist };
/** The sites in a dialog's order: those on the midline first, so that the others form left and right pairs. */
export const SITES_IN_PAIRS = { ...MIDLINE, ...SITES };
