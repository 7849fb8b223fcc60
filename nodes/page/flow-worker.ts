// The worker that runs a shared page's flow, and answers the bench's requests.
import { messageOf } from "../../src/base/errors";
import { COMMS_EVENT, StandaloneRuntime } from "../../src/flow/standalone/runtime";
import { typeOfName } from "../../src/params/names";
import { mountFiles } from "../../src/platform/browser/files";
import { answer, type Answer } from "../runtime/routes";
import type { NodeModule } from "../runtime/wrapper";
import type { FromWorker, ToWorker } from "./messages";

const tell = (message: FromWorker): void => self.postMessage(message);

export function serveFlow(modules: readonly NodeModule[]): void {
  const runtime = new StandaloneRuntime(modules, { userDir: "page" });
  const { events, nodes } = runtime.red;
  events.on(COMMS_EVENT, (topic: string, data: unknown) => tell({ kind: "notice", topic, data }));
  events.on("node-status", ({ id, status }: { id: string; status: { text?: string } }) =>
    tell({ kind: "status", id, text: status.text ?? "" }),
  );

  function route(url: string, json?: string): Answer | Promise<Answer> {
    const [root, name, id, action] = url.split("?")[0].split("/").map(decodeURIComponent);
    if (root !== "inject")
      return answer(typeOfName(name), json ? "writes" : "reads", id, action, json && JSON.parse(json));
    nodes.getNode(name)?.receive();
    return { status: 200 };
  }

  let started: Promise<void> | undefined;
  async function hear(message: ToWorker): Promise<void> {
    if (message.kind === "start") {
      mountFiles(message.files, (path, text) => tell({ kind: "file", path, text }));
      return (started = runtime.deploy(message.flow));
    }
    await started;
    const { status, body } = await route(message.url, message.json);
    tell({ kind: "answer", number: message.number, status, json: JSON.stringify(body) });
  }
  self.onmessage = ({ data }: MessageEvent<ToWorker>) =>
    void hear(data).catch((error: unknown) => tell({ kind: "failure", reason: messageOf(error) }));
}
