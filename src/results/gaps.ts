import { columnOf, type Axis } from "../experiment/sweep/grid";
import type { SweepMark } from "../experiment/rows/messages";
import type { Row } from "../experiment/rows/row";
import { failureInWords } from "../params/words";
import { DECIDING, namedSetting } from "./fields";

/** A point of a run that has no result. It is plain data, and travels on no wire. */
export interface Gap {
  /** The node at which the point ended, and what that node is called. */
  readonly node: string;
  readonly title: string;
  readonly stop: "refused" | "not run";
  readonly reason: string;
  /** The reason with its fields named as the node's dialog names them. */
  readonly words?: string;
  readonly route: number;
  readonly names: readonly string[];
  readonly sweep?: Pick<SweepMark, "id" | "index" | "values">;
}

/** A sweep that was stopped before its end. Its points that have no row are gaps. */
export interface Stopped {
  readonly node: string;
  readonly id: string;
  readonly axes: readonly Axis[];
  readonly reason: string;
}

/** All that a run lacks. */
export interface Losses {
  readonly gaps: readonly Gap[];
  readonly stopped: readonly Stopped[];
}

export const NO_LOSSES: Losses = { gaps: [], stopped: [] };

export const allLosses = (each: readonly Losses[]): Losses => ({
  gaps: each.flatMap(({ gaps }) => gaps),
  stopped: each.flatMap(({ stopped }) => stopped),
});

/** Values as columns of a row, which holds only numbers and text. */
export const asColumns = (values: readonly (readonly [string, unknown])[]): Row =>
  Object.fromEntries(values.map(([name, value]) => [name, typeof value === "number" ? value : String(value)]));

/** The columns that open a row of a sweep. */
export const sweptColumns = (values: SweepMark["values"] = {}): Row =>
  asColumns(Object.entries(values).map(([param, value]) => [columnOf(param, Object.keys(values)), value]));

const reasonOf = ({ title, reason }: Gap): string => (title ? `${title}: ${reason}` : reason);

/** A gap as a line of a file: its swept values, no trials, and its reason. */
export function gapRow(gap: Gap): Row {
  const { stop, names, sweep } = gap;
  const label = names.join(", ") || "default";
  return {
    ...sweptColumns(sweep?.values),
    label,
    trials: 0,
    stop,
    warning: reasonOf(gap),
    ...asColumns(Object.entries(sweep?.values ?? {})),
  };
}

const MOST_POINTS_NAMED = 3;

/** One text for each reason, with the points that it has cost. */
export function gapSentences(gaps: readonly Gap[]): string[] {
  const points = new Map<string, Set<string>>();
  for (const gap of gaps) {
    const values = Object.entries(gap.sweep?.values ?? {}).map(([param, value]) => namedSetting(param, value));
    points.set(
      reasonOf(gap),
      (points.get(reasonOf(gap)) ?? new Set<string>()).add([...gap.names, ...values].join(", ")),
    );
  }
  return [...points].map(([reason, places]) => {
    const named = [...places].filter(Boolean);
    const more = named.length > MOST_POINTS_NAMED ? ["and others"] : [];
    const where = [...named.slice(0, MOST_POINTS_NAMED), ...more].join("; ");
    return where ? `${reason.replace(/[^.!?]$/, "$&.")} No result for ${where}.` : reason;
  });
}

/** The same with the fields named as their dialogs name them. A gap from a file has its node's name in its reason. */
export const gapsInWords = (gaps: readonly Gap[]): string[] =>
  gapSentences(gaps.map((gap) => ({ ...gap, reason: gap.words ?? failureInWords(gap.reason, DECIDING) })));
