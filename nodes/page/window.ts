// Starts a shared page: first the worker that runs the flow, and then the bench.
import type { Flow } from "../../src/flow/script";
import { withStudent } from "../../src/flow/student";
import { startFlowWorker } from "../../src/platform/browser/workers";
import { checksumOf } from "../../src/platform/bytes";
import { unpackFlow } from "../../src/report/embedded";
import type { NodeModule } from "../runtime/wrapper";
import { standInForEditor } from "./editor-stand-in";
import type { FromWorker, ToWorker } from "./messages";
import { PageStorage } from "./storage";

const TOO_OLD = "Try a recent Chrome, Edge, Firefox or Safari.";

export async function openPage(script: Blob, loadNodes: () => NodeModule[]): Promise<void> {
  const worker = startFlowWorker(script);
  const packed = document.querySelector<HTMLMetaElement>('meta[name="wban-flow"]')?.content ?? "";
  const flow = JSON.parse(unpackFlow(packed)) as Flow;
  standInForEditor(flow, worker);

  const { notifyFailure } = await import("../editor/requests.js");
  const { studentWork, warnOfNoStorage } = await import("../editor/bench/student.js");
  const { showBench } = await import("./bench.js");
  const storage = new PageStorage(checksumOf(packed), warnOfNoStorage);
  const fail = (reason: string): void =>
    notifyFailure(new Error(`This lab cannot run: ${reason}. ${TOO_OLD}`), Infinity);
  const statuses = new Map<string, string>();
  worker.addEventListener("error", ({ message }) => fail(message || "its web worker did not start"));
  worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
    if (data.kind === "file") storage.write(data.path, data.text);
    if (data.kind === "status") statuses.set(data.id, data.text);
    if (data.kind === "failure") fail(data.reason);
  });
  const named = withStudent(flow, (tab) => (tab === flow[0].id ? studentWork().name : ""));
  worker.postMessage({ kind: "start", flow: named, files: await storage.read() } satisfies ToWorker);

  async function forget(): Promise<void> {
    worker.terminate();
    await storage.clear().catch(() => undefined);
  }
  showBench({ flow, statuses, definitions: () => loadNodes().map(({ definition }) => definition) }, forget);
  document.getElementById("wban-starting")?.remove();
}
