import { extent } from "../../base/lists";
import type { ImportOptions } from "../../measurement/import-fields";
import type { Warn } from "../text";
import type { Settled } from "./levels";
import type { Meaning } from "./meaning";
import type { Rows } from "./rows";
import { choose, nameOf, refuse } from "./wording";

// Decides from its numbers whether a second measured column is a phase or an imaginary part, and in which unit.

/** The largest phase in radians: π, with room for rounding in a file. */
const HALF_TURN = 3.145;
/** A constant phase at least this large, such as −999, is a filler. */
const FILLER_PHASE = 999;

/** Two untitled columns are a level and a phase, or real and imaginary parts. A column of zeros may be a filler. */
export function settledPair(meaning: Meaning, rows: Rows, warn: Warn): Meaning {
  const { key, first, second } = meaning;
  if (!second) return meaning;
  const [[least, most], [low, high]] = [extent(rows.firsts), extent(rows.seconds)];
  if (first.role !== "re" && low === high && Math.abs(low) >= FILLER_PHASE) {
    warn(`${nameOf(second)} is the filler ${low} in every row, so the file has no phase.`);
    return { ...meaning, second: undefined };
  }
  // Zeros are no filler beside real parts of both signs, or where a table of paths gives them as phases.
  const filler =
    low === 0 && high === 0 && (first.role !== "re" || (key.role === "frequency" ? least >= 0 || most < 0 : most < -1));
  if (filler && (key.role === "frequency" || second.role !== "phase") && !second.chosen) {
    if (second.role !== "ignore") warn(`${nameOf(second)} is all zeros, so the file has no phase.`);
    return { ...meaning, first: first.role === "re" ? { ...first, role: "amplitude" } : first, second: undefined };
  }
  if (filler && key.role === "delay" && rows.lines.length > 1 && !second.chosen)
    warn(`${nameOf(second)} is all zeros, so the paths' phases may not have been measured.`);
  if (second.role === "phase" && key.role === "frequency" && low === high && rows.lines.length > 2 && !second.chosen)
    warn(`${nameOf(second)} is ${low} at every frequency, so it may be a setting and not the phase.`);
  if (second.role !== "ignore") return meaning;

  const parts = `${first.index + 1}=re, ${second.index + 1}=im`;
  if (Math.max(-least, most, -low, high) <= 1) {
    if (least >= 0)
      refuse(
        `${nameOf(first)} and ${nameOf(second)} could be a real and an imaginary part, or an amplitude and a phase.`,
        choose(parts),
      );
    warn(
      `${nameOf(first)} and ${nameOf(second)} are too small for dB and degrees, so they were read as a real and an imaginary part.`,
    );
    return { ...meaning, first: { ...first, role: "re" }, second: { ...second, role: "im" } };
  }
  if (high <= 0 && low >= -150 && low < -HALF_TURN)
    warn(
      `${nameOf(second)} was read as a phase, but it could be another level. ${choose(`${second.index + 1}=ignore`)}`,
    );
  return {
    ...meaning,
    first: least >= 0 && most <= 1 ? { ...first, role: "amplitude" } : first,
    second: { ...second, role: "phase" },
  };
}

/** Settles the phase's unit. If none is named, a phase that spans over π, within ±π or 0 to 2π, is in radians. */
export function settledPhase(phase: Settled, rows: Rows, { phaseUnit }: ImportOptions, warn: Warn): Settled {
  if (phase.chosen && phase.unit) return phase;
  if (phaseUnit !== "auto") return { ...phase, unit: phaseUnit };
  const [low, high] = extent(rows.seconds);
  const centred = Math.max(-low, high) <= HALF_TURN;
  const small = high > low && (centred || (low >= 0 && high <= 2 * HALF_TURN && high - low > 1.5 * Math.PI));
  if (!small || phase.unit === "rad") return { ...phase, unit: phase.unit ?? "deg" };
  const unit = phase.unit ?? (high - low > Math.PI ? "rad" : "deg");
  const reading = unit === "rad" ? "so it was read in radians" : "as if in radians, but it was read in degrees";
  warn(
    `Every phase in ${nameOf(phase)} lies within ${centred ? "±π" : "0 to 2π"}, ${reading}. Choose phaseUnit in the import node to settle it.`,
  );
  return { ...phase, unit };
}
