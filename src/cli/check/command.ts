// `wban check`: runs students' reports again, several at a time, and prints what it finds.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { messageOf, WbanError } from "../../base/errors";
import { printable } from "../../base/printable";
import { Semaphore } from "../../base/semaphore";
import { counted } from "../../base/units";
import { cleanName } from "../../flow/student";
import { csvOf } from "../../formats/csv";
import { number } from "../../params/fields";
import { parseField } from "../../params/parse";
import { usableCores } from "../../platform/machine";
import { WorkerProcess } from "../../platform/processes/worker-process";
import { readFlow } from "../flow-file";
import { onInterrupt } from "../interrupt";
import { DEFAULT_LIMIT_S, type Options } from "../options";
import { print, say } from "../output";
import { tooLate, UNREAD, type CheckRequest, type Verdict } from "./verdict";

const LIMIT = number({ label: "Limit", help: "", unit: "s", default: DEFAULT_LIMIT_S, min: 1, max: 1e6 });
/** A worker gets this long after the limit to end its own work. Then it is killed. */
const GRACE_S = 5;
const MOST_WORKERS = 8;
/** How many differences or changes are named in a line, and in a cell of the CSV. */
const MOST_NAMED = { line: 6, cell: 50 };

const isHtml = (file: string): boolean => /\.html?$/i.test(file);

/** A folder stands for the HTML files in it and in its subfolders, which is how learning platforms hand reports over. */
function reportsAt(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const files = readdirSync(path, { recursive: true, encoding: "utf8" })
    .filter((name) => !/(^|[\\/])\./.test(name))
    .sort()
    .map((name) => join(path, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  const reports = files.filter(isHtml);
  const others = files.filter((file) => !isHtml(file));
  if (reports.length === 0) throw new WbanError(`${path} has no HTML files. Give the folder with the reports.`);
  if (others.length > 0) say(`note: These are not HTML files, and were skipped: ${listed(others, MOST_NAMED.cell)}`);
  return reports;
}

/** Starts all the checks. At most `count` run at once, each in a process that serves the next report too. */
function checkAll(requests: readonly CheckRequest[], count: number): Promise<Verdict>[] {
  const [places, idle] = [new Semaphore(count), [] as WorkerProcess[]];
  const started = new Set<WorkerProcess>();
  // A worker that hangs would outlive this process.
  process.once("exit", () => started.forEach((worker) => worker.stop()));
  onInterrupt(() => process.exit(130));
  async function check(request: CheckRequest): Promise<Verdict> {
    const worker = idle.pop() ?? new WorkerProcess(join(__dirname, "worker.js"));
    started.add(worker);
    const timeUp = AbortSignal.timeout(1000 * (request.limitS + GRACE_S));
    try {
      const verdict = (await worker.run({ name: "checkReport", args: [request] }, timeUp)) as Verdict;
      if (verdict.abandoned) worker.stop();
      if (worker.alive) idle.push(worker);
      return verdict;
    } catch (error) {
      worker.stop();
      return { ...UNREAD, refusal: timeUp.aborted ? tooLate(request.limitS) : messageOf(error) };
    }
  }
  return requests.map((request) => places.holding(1, new AbortController().signal, () => check(request)));
}

const resultOf = ({ refusal, differences }: Verdict): string =>
  refusal ? "not checked" : differences.length ? "differs" : "repeats";

/** A report's text must not break the line, nor send codes to the terminal, nor turn the writing direction round. */
const safe = (text: string, longest = 600): string =>
  printable(text, longest).replace(/[\u202a-\u202e\u2066-\u2069]/g, "");

function listed(items: readonly string[], most: number): string {
  const more = items.length > most ? [`and ${items.length - most} more`] : [];
  return [...items.slice(0, most).map((item) => safe(item)), ...more].join("; ");
}

function lineOf(path: string, verdict: Verdict, withChanges: boolean): string {
  const { student, refusal, differences, changes } = verdict;
  return [
    `${safe(cleanName(student)) || "No name"} (${safe(path)}): ${resultOf(verdict)}.`,
    refusal ? safe(refusal) : differences.length > 0 && `${listed(differences, MOST_NAMED.line)}.`,
    changes.length > 0
      ? `Changed: ${listed(changes, MOST_NAMED.line)}.`
      : withChanges && !refusal && "Changed nothing.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** A negative number stays a number, where any other text that starts with a minus sign is escaped. */
const answerCell = (answer: string): string | number =>
  /^\s*-\d{1,12}(\.\d{1,12})?\s*$/.test(answer) ? Number(answer) : answer.replace(/[^\P{Cc}\n]/gu, " ");

/** One line for each report, and one column for each question. */
function tableOf(paths: readonly string[], verdicts: readonly Verdict[], withChanges: boolean): string {
  const questions = [...new Set(verdicts.flatMap(({ answers }) => answers.map(([question]) => question)))];
  const lines = verdicts.map((verdict, i) => {
    const { student, refusal, differences, changes } = verdict;
    const answers = new Map(verdict.answers);
    return [
      safe(cleanName(student)),
      safe(paths[i]),
      resultOf(verdict),
      refusal ? safe(refusal) : listed(differences, MOST_NAMED.cell),
      ...(withChanges ? [listed(changes, MOST_NAMED.cell)] : []),
      ...questions.map((question) => answerCell(answers.get(question) ?? "")),
    ];
  });
  const titles = ["student", "file", "result", "differences", ...(withChanges ? ["changes"] : [])];
  const csv = csvOf([[...titles, ...questions.map((question) => safe(question))], ...lines]);
  // Excel reads UTF-8 only after a byte order mark.
  return /\P{ASCII}/u.test(csv) ? `\uFEFF${csv}` : csv;
}

export async function checkCommand(given: readonly string[], options: Options): Promise<number> {
  const paths = given.flatMap(reportsAt);
  const limitS = parseField("--limit", LIMIT, options.limit ?? LIMIT.default) as number;
  const handedOut = options.flow === undefined ? undefined : readFlow(options.flow).flow;
  const count = Math.min(paths.length, usableCores(), MOST_WORKERS);
  const workers = Math.floor(usableCores() / count);
  const verdicts: Verdict[] = [];
  for (const [i, pending] of checkAll(
    paths.map((path) => ({ path, handedOut, limitS, workers })),
    count,
  ).entries()) {
    verdicts.push(await pending);
    if (!options.csv) print(`${lineOf(paths[i], verdicts[i], handedOut !== undefined)}\n`);
  }
  if (options.csv) print(tableOf(paths, verdicts, handedOut !== undefined));
  const repeated = verdicts.filter((verdict) => resultOf(verdict) === "repeats").length;
  const names = verdicts.map(({ student }) => cleanName(student).toLowerCase());
  const twice = new Set(names.filter((name, i) => name && names.indexOf(name) < i));
  if (twice.size > 0) say(`note: These names are on more than one report: ${listed([...twice], MOST_NAMED.cell)}`);
  say(`${repeated} of ${counted(paths.length, "report")} repeated`);
  return repeated === paths.length ? 0 : 1;
}
