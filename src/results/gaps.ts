import { columnOf, type Axis } from "../experiment/sweep/grid";
import type { SweepMark } from "../experiment/rows/messages";
import type { Row } from "../experiment/rows/row";
import { failureInWords } from "../params/words";
import { RESULT_CATALOG, namedSetting } from "./fields";

/** A sweep point that has no row. A gap is plain data, and is never sent along a wire. */
export interface Gap {
  /** The id and the title of the node at which the point ended. */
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

/** A sweep that was stopped before its end. Each of its points that has no row is a gap. */
export interface Stopped {
  readonly node: string;
  readonly id: string;
  readonly axes: readonly Axis[];
  readonly reason: string;
}

/** Everything that is missing from a run. */
export interface Missing {
  readonly gaps: readonly Gap[];
  readonly stopped: readonly Stopped[];
}

export const NOTHING_MISSING: Missing = { gaps: [], stopped: [] };

export const allMissing = (each: readonly Missing[]): Missing => ({
  gaps: each.flatMap(({ gaps }) => gaps),
  stopped: each.flatMap(({ stopped }) => stopped),
});

/** Values as columns of a row, which holds only numbers and text. */
export const asColumns = (values: readonly (readonly [string, unknown])[]): Row =>
  Object.fromEntries(values.map(([name, value]) => [name, typeof value === "number" ? value : String(value)]));

/** The first columns of a sweep's row, which hold the swept values. */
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

/** One text for each distinct reason, which lists the points that have no row for that reason. */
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

/** Like gapSentences, with the dialogs' labels. A gap read from a file has its node's name inside its reason. */
export const gapsInWords = (gaps: readonly Gap[]): string[] =>
  gapSentences(gaps.map((gap) => ({ ...gap, reason: gap.words ?? failureInWords(gap.reason, RESULT_CATALOG) })));
