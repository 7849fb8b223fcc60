import type { EventEmitter } from "node:events";
import { existsSync, lstatSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, unlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WbanError } from "../base/errors";
import { PACKAGE_ROOT } from "../platform/package";
import type { Reporting } from "../report/report";
import { findNodeRed } from "./find-node-red";
import type { FlowNode } from "./flow-file";

export interface LiveNode extends Reporting {
  readonly id: string;
  readonly type: string;
  readonly name?: string;
  receive(msg?: object): void;
  /** Stops the node's heavy work. Only this package's nodes have this method. */
  cancel?(): void;
}

export interface LogEntry {
  readonly level: number;
  readonly id?: string;
  readonly type?: string;
  readonly name?: string;
  readonly msg: unknown;
}

/** The part of Node-RED's embedding interface that the command uses. */
export interface NodeRed {
  init(server: unknown, settings: object): void;
  start(): Promise<void>;
  stop(): Promise<void>;
  readonly events: EventEmitter;
  readonly nodes: { getNode(id: string): LiveNode | null };
  readonly runtime: { flows: { setFlows(options: object): Promise<unknown> } };
  readonly hooks: {
    add(
      name: "onReceive",
      hook: (event: { msg: Record<string, unknown>; destination: { node: LiveNode } }) => void,
    ): void;
    add(name: "onComplete", hook: (event: { msg: object; node: { node: LiveNode }; error?: unknown }) => void): void;
  };
}

export const ERROR_LEVEL = 20;

/** Links this package into a Node-RED user folder, so that Node-RED sees it as installed. */
export function linkPackage(userDir: string): void {
  const link = join(userDir, "node_modules", "@wban", "node-red-wban");
  mkdirSync(join(link, ".."), { recursive: true });
  // The checkout may have moved since the link was made.
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) unlinkSync(link);
  if (!existsSync(link)) symlinkSync(PACKAGE_ROOT, link, "junction");
  if (!existsSync(join(userDir, "package.json"))) writeFileSync(join(userDir, "package.json"), '{ "private": true }\n');
}

/** The real runtime with one flow, no editor and no open port. It stores nothing. */
export class HeadlessRuntime {
  readonly red: NodeRed = createRequire(__filename)(findNodeRed()) as NodeRed;
  private readonly userDir = mkdtempSync(join(tmpdir(), "wban-"));

  constructor(flow: readonly FlowNode[], credentials: object, onLog: (entry: LogEntry) => void) {
    linkPackage(this.userDir);
    const given = (value?: unknown) => (): Promise<unknown> => Promise.resolve(value);
    const storageModule = {
      init: given(),
      getFlows: given(flow),
      getCredentials: given(credentials),
      getSettings: given({}),
      saveFlows: given(),
      saveCredentials: given(),
      saveSettings: given(),
    };
    this.red.init(createServer(), {
      userDir: this.userDir,
      storageModule,
      credentialSecret: false,
      httpAdminRoot: false,
      disableEditor: true,
      telemetry: { enabled: false, updateNotification: false },
      externalModules: { autoInstall: false, palette: { allowInstall: false } },
      logging: { console: { level: "off" }, wban: { level: "warn", handler: () => onLog } },
    });
  }

  start(): Promise<void> {
    return this.started(() => this.red.start());
  }

  /** Restarts only the nodes that differ. */
  deploy(flows: readonly FlowNode[]): Promise<void> {
    return this.started(() => this.red.runtime.flows.setFlows({ flows: { flows }, deploymentType: "nodes" }));
  }

  async stop(): Promise<void> {
    await this.red.stop();
    rmSync(this.userDir, { recursive: true, force: true, maxRetries: 5 });
  }

  private started(begin: () => Promise<unknown>): Promise<void> {
    let onEvent: (event: { id: string; payload?: { error?: string; types?: string[] } }) => void;
    return new Promise<void>((resolve, reject) => {
      this.red.events.once("flows:started", resolve);
      onEvent = ({ id, payload }) => {
        if (id !== "runtime-state" || !payload?.error) return;
        const problem = payload.types
          ? `uses nodes that are neither Node-RED's nor this package's: ${payload.types.join(", ")}`
          : `cannot start (${payload.error})`;
        reject(new WbanError(`The flow ${problem}. Run it in the editor instead.`));
      };
      this.red.events.on("runtime-event", onEvent);
      begin().catch(reject);
    }).finally(() => this.red.events.off("runtime-event", onEvent));
  }
}
