// Wraps every node of this package with the same input queue, status line, error handling and clean-up at close.
import type { Node, NodeAPI, NodeDef, NodeMessage } from "node-red";
import { messageOf, WbanError } from "../../src/base/errors";
import { mapValues } from "../../src/base/objects";
import { RUN } from "../../src/flow/script";
import type { Fields } from "../../src/params/fields";
import { inPlainWords } from "../../src/params/words";
import { RESULT_CATALOG } from "../../src/results/fields";
import { nodeStates, notifyEditors, type NodeState } from "./results/node-states";
import type { Definition } from "./definition";
import { followDeploys, forgetDeployed } from "./deployed";
import { copyInSlices, hasLongList, sendForked } from "./messages/forks";
import { Inbox, type Job } from "./scheduling/inbox";
import { Load } from "./scheduling/load";
import { isReset, type Message } from "./messages/message";
import { addRoutes, instancesOf, type Actions } from "./routes";
import { Revisions } from "./messages/cancellation";
import { gapListeners, noteArrival, refuse, runOf } from "./results/run";
import { NodeSettings } from "./settings";
import { StatusLine } from "./status";
import { factsOf } from "./results/tab";
import { Timers } from "./timers";
import { inboxes, MessageTracker } from "./messages/tracker";
import type { Deliver, Done, Work } from "./scheduling/work";

/** The services that a node's own code uses. After the node has closed, its messages and statuses are dropped. */
export interface Host<F extends Fields = Fields> {
  readonly RED: NodeAPI;
  readonly node: Node;
  readonly config: Readonly<Record<string, unknown>>;
  readonly settings: NodeSettings<F>;
  readonly status: StatusLine;
  readonly timers: Timers;
  readonly tracker: MessageTracker;
  /** A deep copy, with a new `_msgid`. */
  clone(msg: Message): Message;
  /** Like `clone`, but copies a long table in time slices. */
  copy(msg: Message, signal?: AbortSignal): Message | Promise<Message>;
  /** Adds work to the input queue that belongs to no single input. `about` gives the sequences of that work. */
  schedule(about: Message, job: Job, done: Done): void;
  /** Ends the heavy work under way, and drops the queued messages. */
  cancel(): void;
  /** Logs a warning, unless it has been logged since the deploy. */
  warnOnce(sentence: string): void;
}

export interface Behaviour extends Actions {
  /** Called for one message at a time. A thrown error or a rejection goes to catch nodes and to the status. */
  input?(msg: Message, work: Work): void | Promise<void>;
  close?(removed: boolean): void | Promise<void>;
  /** Called at deploy, for checks of the saved settings that go beyond single fields. */
  check?(): void;
}

export type NodeModule = ((RED: NodeAPI) => void) & { readonly definition: Definition };

const MAX_WARNINGS = 50;

function startNode<F extends Fields>(
  RED: NodeAPI,
  node: Node,
  config: Host["config"],
  definition: Definition<F>,
  start: (host: Host<F>) => Behaviour,
): Behaviour {
  let closed = false;
  const timers = new Timers((error) => node.error(shown(error)));
  const state: NodeState = {
    title: node.name || definition.title,
    text: "",
    stop: () => void (behaviour.writes?.cancel ?? host.cancel)(undefined),
  };
  const status = new StatusLine(node, timers, (tone, text, more) => {
    state.tone = tone;
    state.text = text;
    state.doubts = more?.doubts;
    state.progress = more?.progress ?? state.progress;
    notifyEditors(RED);
  });
  forgetDeployed();
  nodeStates.set(node.id, state);
  const inbox = new Inbox({ type: definition.type, status, timers, load: new Load(), madeBytes: 0 });
  const warned = new Set<string>();
  const guarded =
    (send: (msg: NodeMessage) => void): Deliver =>
    (msg, signal) =>
      sendForked(RED, node, msg, (ready) => void (closed || send(ready as NodeMessage)), signal);
  const sendUnprompted = guarded((msg) => node.send(msg));
  const inWords = (reason: string): string => inPlainWords(reason, RESULT_CATALOG, definition.fields);
  const shown = (error: unknown): Error => {
    status.show("error", inWords(messageOf(error)));
    // Node-RED prints an error's name before its message; a refusal reads better without.
    return (error instanceof WbanError ? error.message : error) as Error;
  };
  const inItsRun =
    (msg: Message, job: Job): Job =>
    (work) => {
      if (msg[RUN]) status.follow(runOf(RED, msg));
      return job(work);
    };
  const host: Host<F> = {
    RED,
    node,
    config,
    status,
    timers,
    tracker: MessageTracker.acquire(RED),
    settings: new NodeSettings(definition, config),
    clone: (msg) => RED.util.cloneMessage(Object.assign({}, msg, { _msgid: RED.util.generateId() }) as NodeMessage),
    copy: (msg, signal) =>
      hasLongList(msg.payload) ? copyInSlices(RED, { ...msg, _msgid: RED.util.generateId() }, signal) : host.clone(msg),
    schedule: (about, job, done) => inbox.add(about, inItsRun(about, job), sendUnprompted, done, false),
    cancel: () => inbox.cancel("cancelled"),
    warnOnce(sentence) {
      if (warned.has(sentence) || warned.size >= MAX_WARNINGS) return;
      warned.add(sentence);
      node.warn(sentence);
    },
  };
  const behaviour: Behaviour = start(host);
  const revisions = new Revisions(host.cancel);
  inboxes.set(node.id, inbox);
  gapListeners.add(status.onGap);
  // `wban run` cancels when it is interrupted, and a report asks any one node about its tab.
  Object.assign(node, { cancel: host.cancel, factsOf: (tab: string) => factsOf(RED, tab) });

  try {
    host.settings.paramsFor();
    behaviour.check?.();
  } catch (error) {
    shown(error);
    // A tab is not shared while one of its nodes has this property.
    Object.assign(node, { fault: `${state.title}: ${state.text}` });
  }

  node.on("input", (given, send, done) => {
    const msg = given as Message;
    const itsRun = isReset(msg) ? undefined : runOf(RED, msg);
    if (itsRun) noteArrival(node, itsRun);
    const finish: Done = (error) => {
      try {
        if (itsRun && error !== undefined && !closed)
          refuse(RED, itsRun, node, definition.title, msg, error, "refused", inWords);
        done(error === undefined || closed ? undefined : shown(error));
      } catch (failure) {
        // Node-RED copies the message for catch and complete nodes, and cannot copy everything.
        node.warn(messageOf(failure));
      }
    };
    try {
      if (isReset(msg)) host.cancel();
      else revisions.admit(msg);
      const job: Job = (work) => (closed ? undefined : behaviour.input?.(msg, work));
      inbox.add(msg, inItsRun(msg, job), guarded(send), finish);
    } catch (error) {
      finish(error);
    }
  });

  node.on("close", (removed: boolean, done: () => void) => {
    closed = true;
    if (nodeStates.get(node.id) === state) nodeStates.delete(node.id);
    forgetDeployed();
    notifyEditors(RED);
    if (inboxes.get(node.id) === inbox) inboxes.delete(node.id);
    inbox.cancel("deployed");
    gapListeners.delete(status.onGap);
    status.close();
    timers.close();
    void (async () => behaviour.close?.(removed))()
      .catch((error: unknown) => node.warn(messageOf(error)))
      .finally(() => {
        host.tracker.release();
        done();
      });
  });
  return behaviour;
}

/** Returns the module that Node-RED loads for a node, with the definition from which its editor part is built. */
export function defineNode<F extends Fields>(
  definition: Definition<F>,
  start: (host: Host<F>) => Behaviour,
  addOwnRoutes?: (RED: NodeAPI) => void,
): NodeModule {
  function register(RED: NodeAPI): void {
    const running = new Map<string, Behaviour>();
    function WbanNode(this: Node, config: NodeDef): void {
      RED.nodes.createNode(this, config);
      running.set(this.id, startNode(RED, this, { ...config }, definition, start));
      this.on("close", () => running.delete(this.id));
    }
    const credentials = mapValues(definition.secrets ?? {}, () => ({ type: "password" as const }));
    const settings = mapValues(definition.editorSettings ?? {}, ({ from, otherwise }) => ({
      value: (RED.settings as unknown as Record<string, unknown> | undefined)?.[from] ?? otherwise,
      exportable: true,
    }));
    RED.nodes.registerType(definition.type, WbanNode, {
      ...(definition.secrets && { credentials }),
      ...(definition.editorSettings && { settings }),
    });
    followDeploys(RED, definition.type, definition.fields);
    addRoutes(RED, definition.type, (id) => instancesOf(running, id));
    addOwnRoutes?.(RED);
  }
  return Object.assign(register, { definition });
}
