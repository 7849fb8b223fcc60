// The latest status of every running node, which the sidebar shows, and the notice that tells editors to fetch it.
import type { NodeAPI } from "node-red";
import { TAB_TOPIC, type RunProgress } from "./tab-state";
import { Throttle } from "../throttle";
import { Timers } from "../timers";

export interface NodeState {
  readonly title: string;
  readonly stop: () => void;
  tone?: string;
  text: string;
  doubts?: readonly string[];
  progress?: RunProgress;
}

const NOTICE_MS = 200;

/** Every running node of this package, by its id. */
export const nodeStates = new Map<string, NodeState>();

/** Errors are ignored: no node owns these notices, and a lost notice only leaves the editor's view out of date. */
const notices = new Throttle<NodeAPI>(new Timers(() => undefined), NOTICE_MS, (RED) =>
  RED.comms.publish(TAB_TOPIC, {}, false),
);

export const notifyEditors = (RED: NodeAPI): void => notices.offer(RED);
