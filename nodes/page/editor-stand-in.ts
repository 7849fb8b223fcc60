// The bench was written for Node-RED's editor. This file gives it what it uses of that editor: jQuery, a few functions of
// `RED`, and a server, which here is the flow's worker.
import jQuery from "jquery";
import type { Flow } from "../../src/flow/script";
import { labelOfTab } from "../../src/flow/tabs";
import { EventEmitter } from "../../src/platform/event-loop";
import type { Editor } from "../editor/red";
import type { FromWorker, ToWorker } from "./messages";

type Used = { [Part in keyof Editor]?: Partial<Editor[Part]> };

/** Sends jQuery's requests to the worker, so that none reaches the network. */
function routeRequests(worker: Worker): void {
  const waiting = new Map<number, JQuery.Transport.SuccessCallback>();
  let asked = 0;
  jQuery.ajaxTransport("+*", ({ url = "", data }) => ({
    send(_headers, complete) {
      waiting.set(++asked, complete);
      worker.postMessage({ kind: "request", number: asked, url, json: data as string | undefined } satisfies ToWorker);
    },
    abort: () => undefined,
  }));
  worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
    if (data.kind !== "answer") return;
    const { number, status, json = "" } = data;
    waiting.get(number)?.(status, "success", { text: json }, json && "Content-Type: application/json");
    waiting.delete(number);
  });
}

/** Call this before any file of the bench is loaded. The flow's first node is the tab that the page shows. */
export function standInForEditor(flow: Flow, worker: Worker): void {
  const [events, comms] = [new EventEmitter(), new EventEmitter()].map((emitter) => emitter.setMaxListeners(0));
  const RED: Used = {
    nodes: {
      createCompleteNodeSet: () => [...flow],
      workspace: (id) => ({ label: labelOfTab(flow, id) }),
      filterNodes: ({ type }) => flow.filter((node) => node.type === type),
      dirty: () => false,
    },
    workspaces: { active: () => flow[0].id, count: () => 1 },
    runtime: { started: true },
    user: { hasPermission: () => true },
    events,
    comms: { subscribe: (topic, listener) => void comms.on(topic, listener) },
  };
  Object.assign(window, { RED, $: jQuery });
  routeRequests(worker);
  worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
    if (data.kind === "notice") comms.emit(data.topic, data.topic, data.data);
  });
}
