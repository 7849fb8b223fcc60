// What stands in the way of a report's check, and is known without a second run.
import type { Figure, Report } from "../report";

const byFigure = ({ tabs }: Report, reasonsOf: (figure: Figure) => readonly string[]): string[] =>
  tabs
    .flatMap(({ figures }) => figures)
    .flatMap((figure, i) => reasonsOf(figure).map((why) => `Figure ${i + 1}: ${why}`));

/** A figure repeats whatever its seed is, so a run that is not the student's own must be named apart. */
export const runsNotOwn = (report: Report): string[] => byFigure(report, ({ notOwn }) => notOwn);

export const hasResults = ({ tabs }: Report): boolean =>
  tabs.some(({ figures, budgets }) => budgets.length > 0 || figures.some(({ chart }) => chart.kind !== "note"));

/** The sentences for a student who is about to hand the report in. */
export const warningsOn = (report: Report): string[] =>
  hasResults(report)
    ? byFigure(report, ({ notOwn, caveats }) => [...notOwn, ...caveats]).map((sentence) => `${sentence}.`)
    : ["It has no results."];
