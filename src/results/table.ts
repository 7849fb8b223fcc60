import { PACKAGE_VERSION } from "../platform/package";
import { snapshot } from "../base/objects";
import type { Step } from "../link/channel/types";
import { settingsOf } from "../experiment/rows/branch";
import { gridPoint, pointCount } from "../experiment/sweep/grid";
import type { Envelope } from "../experiment/rows/messages";
import { LOST_SETTINGS } from "../experiment/rows/provenance";
import type { Row } from "../experiment/rows/row";
import { sweptAs } from "../params/names";
import {
  byItems,
  coordinatesOf,
  replaces,
  resolvedIfAny,
  type Coordinates,
  type Keyed,
  type PathOf,
} from "./coordinates";
import { asColumns, gapRow, NOTHING_MISSING, type Gap, type Missing } from "./gaps";
import { distinguish, sensorName, type Identity, type SettingValues } from "./names";

/** The position of a row or a gap in its run, beyond what its columns say. It is plain data. */
export interface Place {
  /** The name of the row's branch; blank if the run has only one branch. */
  readonly branch: string;
  readonly swept: Coordinates["swept"];
  /** The values that "auto" settings resolved to, and the settings of the node that made the row. */
  readonly more: SettingValues;
  /** A key that the sensors of one network share. */
  readonly network?: string;
}

export interface Line extends Place {
  /** The row as it is written to a file. */
  readonly row: Row;
}

interface Entry extends Pick<Coordinates, "index" | "swept" | "link"> {
  readonly id: number | undefined;
  readonly row: Row;
  readonly branch: Branch;
  readonly arrival: number;
  readonly sweepId: string | undefined;
  readonly more: SettingValues;
}

interface Branch extends Keyed, Identity, Pick<Coordinates, "route"> {
  /** Numbers the branches of one run that are otherwise identical. */
  readonly nth: number;
  readonly entries: Map<string, Entry>;
}

/** The index of a row in its branch. Each sweep point has two places, because each method may give a row. */
export const placeOfRow = ({ method }: Row, index = 0): number => 2 * index + Number(method === "fast");

/** Adds everything that is needed to run a row again: every setting in force, and the package's version. */
function documented(row: Row, beside: Envelope | undefined): Row {
  if (!beside) return { ...row, warning: [row.warning, LOST_SETTINGS].filter(Boolean).join(" ") };
  const { recipe = [], version } = beside;
  const settings = asColumns([...settingsOf(recipe, ["topology.seed"])]);
  return { ...row, ...settings, version: typeof version === "string" ? version : PACKAGE_VERSION };
}

/** The identity of a row's branch. All the sensors of a network belong to one branch. */
function identityOf({ names, settings, swept }: Coordinates, row: Row): Identity {
  const ofSensor = "sensor" in row;
  const own = [...settings].filter(([param]) => !(sweptAs(param) in swept) && !(ofSensor && param === "topology.tx"));
  return { names: names.filter((name) => !ofSensor || name !== sensorName(row)), settings: Object.fromEntries(own) };
}

interface TableOptions {
  /** The table keeps this many rows, and only counts the rest. */
  readonly limit?: number;
  /** If this is given, the lines are for people to read: in the order of the flow, and with "auto" resolved. */
  readonly pathOf?: PathOf;
  /** Whether a row that arrives along two wires is kept twice. */
  readonly repeats?: boolean;
}

/** The rows of a run, each exactly once, with its coordinates. A plot, an export and `wban run` each keep one. */
export class RunTable {
  /** The number of rows that the table holds, and the number that arrived beyond its limit. */
  size = 0;
  beyond = 0;
  private readonly branches = new Map<string, Branch>();
  private readonly runs = new Set<number>();
  private arrivals = 0;

  constructor(private readonly options: TableOptions = {}) {}

  /** The numbers of the runs from which the table holds rows. */
  get runsHeld(): number[] {
    return [...this.branches.values()].map(({ run }) => run);
  }

  get sweepIds(): Set<string | undefined> {
    return new Set(this.entries().map(({ sweepId }) => sweepId));
  }

  /**
   * Adds a row. `beside` is its provenance, if the row still has one. A rough row is not kept. Returns the number of
   * earlier rows of this run that had exactly the same coordinates.
   */
  add(row: Row, beside: Envelope | undefined, run = 0): number {
    const recipe: readonly Step[] = beside?.recipe ?? [];
    const at = coordinatesOf(beside ?? {}, recipe, run, row);
    const { names, settings } = identityOf(at, row);
    const { source, route, index, swept, link } = at;
    const own = { run, source, key: JSON.stringify([source, route, names, settings]) };
    this.makeRoom(own);

    const id = this.options.repeats ? undefined : beside?.rowStamp?.id;
    const place = `${placeOfRow(row, index)} ${row.sensor}`;
    const other = (nth: number): Entry | undefined => this.branches.get(`${own.key}${nth}`)?.entries.get(place);
    let nth = 0;
    while (other(nth) && (id === undefined || other(nth)?.id !== id)) nth++;
    if (row.stop === "rough") return nth;
    if (this.size >= (this.options.limit ?? Infinity)) {
      this.beyond++;
      return nth;
    }
    const branch = this.branches.get(`${own.key}${nth}`) ?? {
      ...own,
      route,
      nth,
      names,
      settings: { ...settings, ...at.others },
      resolved: resolvedIfAny(recipe),
      entries: new Map(),
    };
    const more = this.options.pathOf ? { ...snapshot(beside?.branch?.rules), ...resolvedIfAny(recipe) } : {};
    if (!other(nth)) this.size++;
    const [arrival, sweepId] = [this.arrivals++, beside?.sweep?.id];
    branch.entries.set(place, { id, row: documented(row, beside), branch, arrival, sweepId, index, swept, link, more });
    this.branches.set(`${own.key}${nth}`, branch);
    return nth;
  }

  /** The refused points, plus the points of a stopped sweep for which a route has no row. */
  gaps({ gaps, stopped }: Missing): Gap[] {
    const entries = stopped.length ? this.entries() : [];
    const unfinished = stopped.flatMap(({ node, id, axes, reason }) => {
      const refused = gaps.flatMap(({ sweep }) => (sweep?.id === id ? sweep.index : []));
      const routes = new Map<number, { names: readonly string[]; came: Set<number> }>();
      for (const { branch, index } of entries.filter(({ sweepId }) => sweepId === id)) {
        const known = routes.get(branch.route) ?? { names: branch.names, came: new Set(refused) };
        routes.set(branch.route, known);
        known.came.add(index);
      }
      const points = pointCount(axes);
      return [...routes].flatMap(([route, { names, came }]) => {
        const left = Array.from({ length: points }, (_, index) => index).filter((index) => !came.has(index));
        const why = `${reason} It had ${left.length} of ${points} points left.`;
        return left.slice(0, this.options.limit).map((index): Gap => {
          const sweep = { id, index, values: gridPoint(axes, index).values };
          return { node, title: "", stop: "not run", reason: why, route, names, sweep };
        });
      });
    });
    return [...gaps, ...unfinished];
  }

  /** The rows, with each gap inserted at its position in its sweep. */
  lines(missing = NOTHING_MISSING): Line[] {
    const entries = this.entries();
    const branches = [...new Set(entries.map(({ branch }) => branch))];
    const names = new Map(distinguish(branches).map((name, i) => [branches[i], name]));
    const waiting = new Map<string | undefined, Gap[]>();
    const latestFirst = this.gaps(missing).sort(
      (a, b) => (b.sweep?.index ?? 0) - (a.sweep?.index ?? 0) || b.route - a.route,
    );
    for (const gap of latestFirst) if (!waiting.get(gap.sweep?.id)?.push(gap)) waiting.set(gap.sweep?.id, [gap]);
    const lines: Line[] = [];
    function addGaps(gaps: Gap[] = [], before = Infinity): void {
      for (let gap = gaps.at(-1); gap && (gap.sweep?.index ?? 0) < before; gap = gaps.pop() && gaps.at(-1)) {
        const own = branches.length > 1 ? branches.find(({ route }) => route === gap.route) : undefined;
        const branch = branches.length > 1 ? ((own && names.get(own)) ?? gap.names.join(", ")) : "";
        lines.push({ row: gapRow(gap), branch, swept: gap.sweep?.values ?? {}, more: {} });
      }
    }
    for (const { row, branch, sweepId, index, swept, more } of entries) {
      addGaps(waiting.get(sweepId), index);
      const network =
        "networkThroughputBps" in row && [branch.route, branch.nth, index, row.networkThroughputBps].join();
      lines.push({ row, branch: names.get(branch) ?? "", swept, more, ...(network && { network }) });
    }
    for (const gaps of waiting.values()) addGaps(gaps);
    return lines;
  }

  private entries(): Entry[] {
    const { pathOf } = this.options;
    const all = [...this.branches.values()].flatMap(({ entries }) => [...entries.values()]);
    all.sort((a, b) => a.arrival - b.arrival);
    if (!pathOf) return all;
    const routes = [...new Set(all.map(({ branch }) => branch.route))].sort((a, b) => byItems(pathOf(a), pathOf(b)));
    const rank = ({ branch, index, link }: Entry): number[] => [routes.indexOf(branch.route), branch.nth, index, link];
    return all.sort((a, b) => byItems(rank(a), rank(b)));
  }

  /** Drops the branches that `own` replaces. A full table also drops the branches of earlier runs, oldest first. */
  private makeRoom(own: Keyed): void {
    if (!this.runs.has(own.run)) this.beyond = 0;
    if (this.runs.add(own.run).size === 1) return;
    this.runs.clear();
    for (const [key, branch] of this.branches) {
      const full = this.size >= (this.options.limit ?? Infinity) && branch.run < own.run;
      if ((full || replaces(own, branch)) && this.branches.delete(key)) this.size -= branch.entries.size;
      else this.runs.add(branch.run);
    }
    this.runs.add(own.run);
  }
}

/** The rows for a file. The column `branch` is added if the labels do not distinguish the branches. */
export function fileRows(lines: readonly Line[]): Row[] {
  const branchOfLabel = new Map<unknown, string>();
  const alike = lines.some(({ row, branch }) => {
    if (!branchOfLabel.has(row.label) && row.trials) branchOfLabel.set(row.label, branch);
    return row.trials && branchOfLabel.get(row.label) !== branch;
  });
  return lines.map(({ row, branch }) => (alike ? { ...row, branch } : row));
}
