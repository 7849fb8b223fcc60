import { quote } from "../base/errors";
import { PACKAGE_VERSION } from "../platform/package";
import type { LinkBudget } from "../charts/budget";
import type { Chart } from "../charts/chart";
import type { DrawnRun } from "../charts/held";
import type { Details, Picture } from "../charts/picture";
import { scriptFor, type Origin, type Start, type Script } from "../flow/script";
import { seedOf, studentOn } from "../flow/student";
import { flowOfTabs, labelOfTab, instructionsOf } from "../flow/tabs";
import { inReadingOrder, tabOf, Wiring, type SavedNode } from "../flow/wiring";

export type Figure = Picture &
  Omit<Details, "rows"> & {
    readonly name: string;
    /** The reasons why the figure may differ when it is made again. */
    readonly caveats: readonly string[];
    /** One sentence for each of the figure's runs whose seed is not the student's own. */
    readonly notOwn: readonly string[];
  };

/** What the sidebar shows about a tab, and the latest runs of the tab's nodes. */
export interface TabFacts {
  readonly errors: readonly string[];
  readonly doubts: readonly string[];
  readonly budgets: readonly (LinkBudget & { readonly name: string })[];
  readonly origins: readonly Origin[];
}

export interface TabReport extends Omit<TabFacts, "origins"> {
  readonly label: string;
  readonly instructions: string;
  /** The student's name or number. Empty if there is none. */
  readonly student: string;
  readonly figures: readonly Figure[];
}

/** The contents of a report, as plain data. */
export interface Report {
  readonly version: string;
  readonly date: string;
  /** The seed that the command line gave, which the flow does not hold. */
  readonly seed?: number;
  /** The editor had changes that were not deployed. */
  readonly undeployed?: boolean;
  /** The student's answers, by the text of their questions. */
  readonly answers?: Readonly<Record<string, unknown>>;
  readonly tabs: readonly TabReport[];
  readonly flow: readonly SavedNode[];
  /** The clicks that started the report's runs. */
  readonly script: Script;
}

type MadeRun = DrawnRun & { readonly starts?: readonly Start[]; readonly caveats?: readonly string[] };
type PlotState = Picture & Details & { readonly made: readonly MadeRun[] };

/** The methods that a running node offers to a report and to `wban run`. Only a plot has the first four. */
export interface Reporting {
  chart?(): Chart | undefined;
  figure?(): Promise<PlotState | undefined>;
  clear?(): void;
  hold?(colours: readonly number[]): Promise<void>;
  factsOf?(tab: string): TabFacts;
}

const NO_FACTS: TabFacts = { errors: [], doubts: [], budgets: [], origins: [] };
const UNRECORDED = "an earlier release stored it, with no record of its run";

function whyNotOwn({ flow, seed }: Start, tab: string, student: string): string | undefined {
  const other = studentOn(flow, tab);
  if (!student && !other) return undefined;
  if (seed !== undefined) return `with the seed ${seed}, which is not the student's`;
  if (student && other && seedOf(other) === seedOf(student)) return undefined;
  return other ? `under the name ${quote(other)}` : "before the name was typed";
}

function figureOf({ made, rows: _rows, ...shown }: PlotState, name: string, tab: string, student: string): Figure {
  const notOwn = made.flatMap(({ starts = [], colours }) =>
    starts
      .flatMap((start) => whyNotOwn(start, tab, student) ?? [])
      .map((why) => `${colours ? "a held" : "its"} run was made ${why}`),
  );
  const caveats = made.flatMap((run) => run.caveats ?? (run.chart.kind === "note" ? [] : UNRECORDED));
  return { ...shown, name, caveats: [...new Set(caveats)], notOwn: [...new Set(notOwn)] };
}

/** The report on some tabs of a running flow. `running` finds a node by its runtime id. */
export async function gatherReport(
  flow: readonly SavedNode[],
  tabs: readonly string[],
  running: (id: string) => Reporting | null | undefined,
): Promise<Report> {
  const nodes = [...new Wiring(flow).nodes.values()].sort(inReadingOrder);
  const origins: Origin[] = [];
  async function reportOn(tab: string): Promise<TabReport> {
    const [label, instructions, student] = [labelOfTab, instructionsOf, studentOn].map((find) => find(flow, tab));
    const own = nodes.filter((placed) => tabOf(placed) === tab);
    const figures: Figure[] = [];
    for (const { id, saved, within } of own) {
      const figure = await running(id)?.figure?.();
      if (!figure) continue;
      const name = [...within, saved].flatMap((node) => node.name || []).join(" › ");
      figures.push(figureOf(figure, name, tab, student));
      for (const { starts = [], rows, colours } of figure.made)
        origins.push({ plot: id, starts, hasRows: rows.length > 0, colours });
    }
    const asked = own.map(({ id }) => running(id)).find((node) => node?.factsOf);
    const { origins: latest, ...facts } = asked?.factsOf?.(tab) ?? NO_FACTS;
    origins.push(...latest);
    return { label, instructions, student, figures, ...facts };
  }
  return {
    version: PACKAGE_VERSION,
    date: new Date().toISOString().slice(0, 10),
    tabs: await Promise.all(tabs.map(reportOn)),
    flow: flowOfTabs(flow, tabs),
    script: scriptFor(origins).filter(({ injects }) => injects.length),
  };
}
