// The program of the processes in which `wban check` opens reports. A report that hangs or fills the memory ends only this.
import { existsSync, readFileSync } from "node:fs";
import { messageOf, WbanError } from "../../base/errors";
import { unlessAborted } from "../../experiment/run/pipeline";
import type { Flow } from "../../flow/script";
import { instructionsOf } from "../../flow/tabs";
import { checkFileSize, textOf } from "../../formats/text";
import { PACKAGE_VERSION } from "../../platform/package";
import { serveTasks } from "../../platform/processes/serve";
import { ThreadPool } from "../../platform/threads";
import { changesFrom } from "../../report/check/changes";
import { budgetsShown, differences } from "../../report/check/compare";
import { shownIn, type Shown } from "../../report/check/shown";
import { hasResults, runsNotOwn } from "../../report/check/warnings";
import { flowIn, flowInPage } from "../../report/embedded";
import { flowInFile } from "../../report/flow-text";
import { reportHtml } from "../../report/html";
import { questionsIn } from "../../report/questions";
import type { Report } from "../../report/report";
import { oneClick } from "../player";
import { fieldsOf, newRuntime } from "../standalone";
import { checkRunnable, reportAgain } from "./rerun";
import { tooLate, UNREAD, type CheckRequest, type Verdict } from "./verdict";

/** Holding the pool keeps its threads warm from one report to the next. */
let pool: ThreadPool | undefined;

function readReport(path: string): string {
  if (!existsSync(path)) throw new WbanError("There is no such file or folder. Check its name.");
  const bytes = readFileSync(path);
  checkFileSize(bytes.length);
  const html = textOf(bytes);
  if (flowInPage(html) !== undefined)
    throw new WbanError("This is the lab's page, which holds no results. Ask for the file that Save report gives.");
  if (flowIn(html) === undefined)
    throw new WbanError("This is not a report, or its end is missing. Ask for the file that Save report gives.");
  return html;
}

const firstTab = (flow: Flow): string => flow.find(({ type, disabled }) => type === "tab" && !disabled)?.id ?? "";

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
    const changes = handedOut ? changesFrom(handedOut, [flow, ...script.map((click) => click.flow)], fieldsOf) : [];
    verdict = {
      ...verdict,
      changes,
      answers: questions.map((question, i) => [question, shown.answers.get(i + 1) ?? ""]),
    };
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
    const found = [...runsNotOwn(again), ...compared(shown, { ...again, ...asSaved })];
    if (found.length === 0 && !hasResults(again)) throw new WbanError("It shows no results, because its run failed.");
    return { ...verdict, differences: found, abandoned: false };
  } catch (error) {
    const reason = messageOf(error);
    return { ...verdict, refusal: error instanceof WbanError ? reason : `It cannot be read (${reason}).` };
  } finally {
    await runtime.deploy([]);
  }
}

serveTasks({ checkReport });
