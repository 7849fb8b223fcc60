import type { Sections } from "./types";

/** Whether this trial's channel has echoes: its paths fill more than one tap. */
export const hasEchoes = ({ taps }: Sections): boolean => (taps?.re.length ?? 1) > 1;

/** Whether the link has a multipath profile. A trial of it may still draw one path only, and so have no echoes. */
export const isMultipath = (channel: Sections): boolean =>
  (channel.profile !== undefined && channel.profile.model !== "flat") || hasEchoes(channel);

/** Whether every trial draws paths of its own. A measured profile is the same in all trials. */
export const pathsAreDrawn = ({ profile }: Sections): boolean =>
  profile !== undefined && profile.model !== "flat" && profile.model !== "measured";
