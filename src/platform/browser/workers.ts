// Every web worker runs the page's own script, so the page needs no second file. A worker's name says what it is for.
// Only the page starts workers. Firefox can hang when a worker starts another while a debugger is attached.

export type Role = "flow" | "tasks";

const WANTS_WORKER = "wants a worker";

/** The tasks' workers. Holding them here keeps a browser from collecting one that is idle. */
const running = new Map<Worker, MessagePort>();

/** In the page: starts the flow's worker, and later every worker that this one asks for. */
export function startFlowWorker(script: Blob): Worker {
  const address = URL.createObjectURL(script);
  const start = (role: Role): Worker => new Worker(address, { name: role });
  const flow = start("flow");
  flow.addEventListener("message", ({ data, ports: [work, control] }) => {
    if (data !== WANTS_WORKER) return;
    const worker = start("tasks");
    running.set(worker, control);
    worker.postMessage(undefined, [work]);
    worker.onerror = () => control.postMessage("failed");
    control.onmessage = () => {
      worker.terminate();
      running.delete(worker);
    };
  });
  return flow;
}

export interface TaskWorker {
  /** The worker gets the other end of this port with its first message. */
  readonly port: MessagePort;
  end(): void;
}

/** In the flow's worker: has the page start a worker for tasks. */
export function askForWorker(onFailure: () => void): TaskWorker {
  const [work, control] = [new MessageChannel(), new MessageChannel()];
  self.postMessage(WANTS_WORKER, { transfer: [work.port2, control.port2] });
  control.port1.onmessage = work.port1.onmessageerror = onFailure;
  return {
    port: work.port1,
    end() {
      control.port1.postMessage("end");
      work.port1.close();
    },
  };
}
