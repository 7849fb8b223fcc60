import type { NodeAPI } from "node-red";
import { TAB_TOPIC, type RunProgress } from "./tab-state";
import { Throttle } from "../throttle";
import { Timers } from "../timers";

/** What a running node last said of itself. */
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

/** No node owns the notices, and a fault in one costs only a picture. */
const notices = new Throttle<NodeAPI>(new Timers(() => undefined), NOTICE_MS, (RED) =>
  RED.comms.publish(TAB_TOPIC, {}, false),
);

export const notifyEditors = (RED: NodeAPI): void => notices.offer(RED);
