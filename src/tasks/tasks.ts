import { spend } from "../base/effort";
import { adoptChannel, checkReplayable } from "../link/chain/adopt";
import { runStep } from "../link/chain/apply";
import { replayChannel } from "../link/chain/recipe";
import type { Chart } from "../charts/chart";
import { drawChart, thinnedPoints } from "../charts/plotter";
import { proposeValues } from "../experiment/sweep/proposal";
import { resultOf } from "../experiment/rows/row";
import { sampleOf } from "../experiment/run/sample";
import type { Flow } from "../flow/script";
import { writeFile } from "../formats/files";
import { storedFit } from "../formats/json";
import { joinRecording, readSteps } from "../formats/import-steps";
import { fit } from "../measurement/fitter";
import type { Report } from "../report/report";

/** Always sends a task to a worker. Its size does not tell its cost: a small file may unpack to 1,000 times as much. */
function alwaysHeavy<Args extends unknown[], Result>(task: (...args: Args) => Result): (...args: Args) => Result {
  return (...args) => {
    spend(Infinity);
    return task(...args);
  };
}

/** The tasks that may take long. Each is pure, and takes and returns only data, so that it can run in a worker. */
export const TASKS = {
  adoptChannel,
  checkReplayable,
  drawChart,
  fit,
  joinRecording: alwaysHeavy(joinRecording),
  pageHtml: alwaysHeavy(async (flow: Flow, tab: string) => (await import("../report/page.js")).pageHtml(flow, tab)),
  previewFile: alwaysHeavy(async (file: string | Uint8Array, name: string, settings: object, whole: boolean) =>
    (await import("../charts/preview.js")).previewFile(file, name, settings, whole),
  ),
  proposeValues,
  readSteps: alwaysHeavy(readSteps),
  reportHtml: alwaysHeavy(async (report: Report) => (await import("../report/html.js")).reportHtml(report)),
  replayChannel,
  resultOf,
  runStep,
  sampleOf,
  storedFit,
  svgOf: alwaysHeavy(async (chart: Chart) => (await import("../charts/draw/picture.js")).chartSvg(chart)),
  thinnedPoints,
  writeFile,
};

export type TaskName = keyof typeof TASKS;

/** What the status says while a task runs, until the task itself says more. */
export const DOING: Readonly<Record<TaskName, string>> = {
  adoptChannel: "checking the channel",
  checkReplayable: "checking the recipe",
  drawChart: "drawing",
  fit: "fitting",
  joinRecording: "reading the recording",
  pageHtml: "writing the page",
  previewFile: "reading the file",
  proposeValues: "finding the range",
  reportHtml: "writing the report",
  svgOf: "drawing",
  readSteps: "reading the file",
  replayChannel: "drawing the channel",
  resultOf: "working out theory",
  runStep: "computing",
  sampleOf: "starting",
  storedFit: "reading the fit",
  thinnedPoints: "drawing",
  writeFile: "writing the file",
};
