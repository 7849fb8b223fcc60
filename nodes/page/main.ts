// The shared page's one script runs in the page and in each of its workers. Each loads only its own part.
import type { Role } from "../../src/platform/browser/workers";
import type { NodeModule } from "../runtime/wrapper";

/** The build calls this, with a function that loads all the nodes. */
export async function start(loadNodes: () => NodeModule[]): Promise<void> {
  if (typeof document !== "undefined") {
    const script = new Blob([document.currentScript?.textContent ?? ""], { type: "text/javascript" });
    return (await import("./window.js")).openPage(script, loadNodes);
  }
  if ((self.name as Role) === "flow") return (await import("./flow-worker.js")).serveFlow(loadNodes());
  await import("./task-worker.js");
}
