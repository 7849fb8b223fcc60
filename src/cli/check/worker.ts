// The program of the processes in which `wban check` opens reports. A report that hangs or fills the memory ends only this.
import { readFileSync } from "node:fs";
import { messageOf, quote, WbanError } from "../../base/errors";
import { unlessAborted } from "../../experiment/run/pipeline";
import type { Flow, Script } from "../../flow/script";
import { seedOf, studentOn } from "../../flow/student";
import { instructionsOf } from "../../flow/tabs";
import { checkFileSize, textOf } from "../../formats/text";
import { PACKAGE_VERSION } from "../../platform/package";
import { serveTasks } from "../../platform/processes/serve";
import { ThreadPool } from "../../platform/threads";
import { changesFrom } from "../../report/check/changes";
import { budgetsShown, differences } from "../../report/check/compare";
import { shownIn, type Shown } from "../../report/check/shown";
import { flowIn, flowInPage } from "../../report/embedded";
import { flowInFile } from "../../report/flow-text";
import { reportHtml } from "../../report/html";
import { questionsIn } from "../../report/questions";
import type { Report } from "../../report/report";
import { oneClick } from "../player";
import { checkRunnable, fieldsOf, newRuntime, reportAgain } from "./rerun";
import { tooLate, UNREAD, type CheckRequest, type Verdict } from "./verdict";

/** Holding the pool keeps its threads warm from one report to the next. */
let pool: ThreadPool | undefined;

function readReport(path: string): string {
  const bytes = readFileSync(path);
  checkFileSize(bytes.length);
  const html = textOf(bytes);
  if (flowInPage(html) !== undefined)
    throw new WbanError("This is the lab's page, which holds no results. Ask for the file that Save report gives.");
  if (flowIn(html) === undefined) throw new WbanError("This is not a report. Ask for the file that Save report gives.");
  return html;
}

const firstTab = (flow: Flow): string => flow.find(({ type, disabled }) => type === "tab" && !disabled)?.id ?? "";

/** A figure repeats whatever its seed is, so runs that are not this student's own are named here. */
function foreignRuns(flow: Flow, script: Script): string[] {
  const [tab, student] = [firstTab(flow), studentOn(flow, firstTab(flow))];
  const sentences = script.flatMap(({ flow: then, seed, plots }) => {
    const other = studentOn(then, tab);
    if (plots?.length === 0 || !then.some(({ id }) => id === tab) || !(student || other)) return [];
    if (seed !== undefined) return `Seed: a figure was run with the seed ${seed}, which is not the student's`;
    if (student && other && seedOf(other) === seedOf(student)) return [];
    return `Seed: a figure was run ${other ? `under the name ${quote(other)}` : "before the name was typed"}`;
  });
  return [...new Set(sentences)];
}

function compared(shown: Shown, again: Report): string[] {
  const tabs = again.tabs.map((tab) => ({ ...tab, budgets: budgetsShown(shown, tab.budgets) }));
  const found = differences(shown, shownIn(reportHtml({ ...again, tabs, date: shown.date })));
  const older = found.length > 0 && shown.version && shown.version !== PACKAGE_VERSION;
  return older ? [`The report was made with version ${shown.version}, so check it with that version`, ...found] : found;
}

async function checkReport({ path, handedOut, limitS, workers }: CheckRequest): Promise<Verdict> {
  const timeUp = AbortSignal.timeout(1000 * limitS);
  pool ??= ThreadPool.acquire(workers);
  const runtime = newRuntime();
  let verdict = UNREAD;
  try {
    const html = readReport(path);
    const shown = shownIn(html);
    verdict = { ...verdict, student: shown.student };
    const { flow, script } = flowInFile(() => html, "The flow in it");
    const questions = questionsIn(instructionsOf(flow, firstTab(flow)));
    verdict = { ...verdict, answers: questions.map((question, i) => [question, shown.answers.get(i + 1) ?? ""]) };
    if (handedOut)
      verdict = { ...verdict, changes: changesFrom(handedOut, [flow, ...script.map((click) => click.flow)], fieldsOf) };
    checkRunnable(flow, script);
    if (!shown.places.has("Figure 1") && !shown.places.has("Link budget"))
      throw new WbanError("It shows no results. The student must click Run before Save report.");

    verdict = { ...verdict, abandoned: true };
    const again = await unlessAborted(
      reportAgain(runtime, flow, script.length ? script : oneClick(flow), workers),
      timeUp,
    );
    if (!again) throw new WbanError(tooLate(limitS));
    const asSaved = { script, seed: script[0]?.seed, answers: Object.fromEntries(verdict.answers) };
    const found = [...foreignRuns(flow, script), ...compared(shown, { ...again, ...asSaved })];
    return { ...verdict, differences: found, abandoned: false };
  } catch (error) {
    const reason = messageOf(error);
    return { ...verdict, refusal: error instanceof WbanError ? reason : `It cannot be read (${reason}).` };
  } finally {
    await runtime.deploy([]);
  }
}

serveTasks({ checkReport });
